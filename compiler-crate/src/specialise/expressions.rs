//! Expressions whose value is used.

use super::conversions::{convert, convert_value, is_flexible};
use super::reprs::boxable;
use super::{Known, Specialiser};
use crate::infer::Ty;
use crate::ir::{self, Literal};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Kind, Operation, Storage};

impl<'a> Specialiser<'a> {
    /// An expression in the type that suits it. If inference found no value to arrive there, all
    /// that is known is that type.
    pub(super) fn value(&mut self, source: &'a ir::Expr) -> Known {
        let (ty, expr) = (self.facts.type_of(source), self.natural(source));
        if ty.is_never() { expr.into() } else { Known { expr, ty } }
    }

    /// Operands of the present step.
    pub(super) fn values(&mut self, exprs: impl IntoIterator<Item = &'a ir::Expr>) -> Vec<Known> {
        exprs.into_iter().map(|expr| self.operand(expr)).collect()
    }

    pub(super) fn value_as(&mut self, source: &'a ir::Expr, wanted: Repr) -> Expr {
        convert(self.natural(source), wanted)
    }

    fn natural(&mut self, expr: &'a ir::Expr) -> Expr {
        match &expr.kind {
            ir::Kind::Literal(literal) => self.literal(literal),
            ir::Kind::Var(variable) => {
                if let Storage::Function(function) = self.program[*variable].storage {
                    self.declared(function).has_entry = true;
                }
                self.read(*variable)
            }
            ir::Kind::Given(position, default) => {
                let given = self.source[self.function].params.positional[*position].variable;
                let repr = self.program[given].repr;
                Operation::Default(given).on([self.value_as(default, repr)], repr, 0)
            }
            ir::Kind::External(external) => {
                Operation::External(external.clone()).on([], Repr::Any, 0)
            }
            ir::Kind::Op(op, operands) => {
                self.step(expr, |this| this.operation(expr, *op, operands))
            }
            ir::Kind::Array(_) | ir::Kind::Map(..) => self.step(expr, |this| this.collection(expr)),
            ir::Kind::Closure(function) => self.closure(*function),
            ir::Kind::Class(class) => self.step(expr, |this| this.class(expr, class)),
            ir::Kind::Instantiate(class, fields) => {
                self.step(expr, |this| this.instantiation(class, fields, this.mark(expr)))
            }
            ir::Kind::Call(callee, args) => {
                self.step(expr, |this| this.call(expr, callee, args, true))
            }
            ir::Kind::And(left, right) => self.connected(Operation::And, left, right),
            ir::Kind::Or(left, right) => self.connected(Operation::Or, left, right),
            ir::Kind::Block(block) => match self.value_of(block) {
                Block { statements, value: Some(value) } => Expr::after(statements, *value),
                block => Kind::Block(block).statement(),
            },
            ir::Kind::If(branches, otherwise) => {
                let mut choice = self.choice(branches, otherwise, Self::value_of);
                if let Kind::If(_, otherwise) = &mut choice {
                    otherwise.get_or_insert_default();
                }
                self.unified(expr, choice)
            }
            ir::Kind::Try(body, catches) => {
                let attempt = self.try_catch(body, catches, Self::value_of);
                self.unified(expr, attempt)
            }
            _ => {
                let mut statements = Vec::new();
                self.effect(expr, &mut statements);
                Kind::Block(Block::of(statements)).statement()
            }
        }
    }

    pub(super) fn literal(&self, literal: &Literal) -> Expr {
        let repr = boxable(self.facts.repr_of(&Ty::of_literal(literal), self.module));
        Kind::Literal(literal.clone()).of(repr)
    }

    fn connected(
        &mut self,
        connective: Operation,
        left: &'a ir::Expr,
        right: &'a ir::Expr,
    ) -> Expr {
        let sides = [left, right].map(|side| self.value_as(side, Repr::Bool));
        connective.on(sides, Repr::Bool, 0)
    }

    /// Gives all the branches of `kind` one type.
    fn unified(&self, source: &ir::Expr, kind: Kind) -> Expr {
        let mut expr = kind.statement();
        let is_anchor = |block: &&Block| {
            block
                .value
                .as_ref()
                .is_some_and(|value| value.repr == Repr::Whole && !is_flexible(value))
        };
        let repr = match self.facts.repr_of(&self.facts.type_of(source), self.module) {
            Repr::Whole if !expr.blocks().iter().any(is_anchor) => Repr::Num,
            repr => repr,
        };
        if expr.diverges() {
            return expr;
        }
        expr.outcomes_mut().into_iter().for_each(|block| convert_value(block, repr));
        Expr { repr, ..expr }
    }
}
