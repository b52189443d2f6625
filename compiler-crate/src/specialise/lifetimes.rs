//! Releasing operands when the language says to, in programs that could tell.
//!
//! An operand is released as the operation that takes it ends. Rust would release one that is moved
//! sooner, and one that is lent at the end of the whole statement.

use super::{Known, Specialiser};
use crate::ir::{self, Op};
use crate::operations::Repr;
use crate::typed::{Expr, Kind, Operation};

/// The operation whose operands are being made.
#[derive(Clone, Copy, Default)]
pub struct Consumer<'a> {
    /// It has none where no operand needs holding.
    expr: Option<&'a ir::Expr>,
    holds: bool,
    /// Whether the whole statement only reads, so that nothing in it is ever the last reference.
    is_calm: bool,
}

impl<'a> Specialiser<'a> {
    /// What `make` gives for the operation `whole`, as a step if any operand is held.
    pub(super) fn step(
        &mut self,
        whole: &'a ir::Expr,
        make: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let is_calm = self.consumer.is_calm;
        let expr = Some(whole).filter(|_| self.facts.observers.any() && !is_calm);
        let outer = std::mem::replace(&mut self.consumer, Consumer { expr, holds: false, is_calm });
        let made = make(self);
        match std::mem::replace(&mut self.consumer, outer).holds {
            true => made.inside(Operation::Step),
            false => made,
        }
    }

    /// An expression that is the whole of a statement or a condition.
    pub(super) fn whole_as(&mut self, source: &'a ir::Expr, wanted: Repr) -> Expr {
        let releases = |part: &ir::Expr| matches!(part.kind, ir::Kind::Op(Op::Weaken, _));
        let is_calm =
            self.facts.observers.any() && self.only_reads(source) && !source.contains(&releases);
        let outer = std::mem::replace(&mut self.consumer.is_calm, is_calm);
        let expr = self.value_as(source, wanted);
        self.consumer.is_calm = outer;
        expr
    }

    /// An operand of the present step.
    pub(super) fn operand(&mut self, source: &'a ir::Expr) -> Known {
        let Known { expr, ty } = self.value(source);
        let is_held = !expr.repr.is_scalar() && self.needs_holding(source);
        self.consumer.holds |= is_held;
        Known { expr: if is_held { expr.inside(Operation::Hold) } else { expr }, ty }
    }

    /// Whether an operand may be the last reference to its value, by the time that it is released.
    pub(super) fn needs_holding(&self, operand: &ir::Expr) -> bool {
        let Some(consumer) = self.consumer.expr else { return false };
        let is_anchored = match operand.kind {
            ir::Kind::Literal(_) | ir::Kind::External(_) => true,
            // What it captures is in scope.
            ir::Kind::Closure(_) => !matches!(consumer.kind, ir::Kind::Op(Op::Weaken, _)),
            ir::Kind::Var(variable) => {
                let known = &self.program[variable];
                !self.source[variable].may_be_weak
                    && !(known.is_mutable
                        && (known.storage.is_cell() || consumer.changes(variable)))
            }
            _ => false,
        };
        !is_anchored
            && !keeps(consumer, operand)
            && self.facts.shows_release(&self.facts.type_of(operand))
    }
}

/// Whether an operation stores this operand, or gives it back.
fn keeps(consumer: &ir::Expr, operand: &ir::Expr) -> bool {
    use Op::*;
    match &consumer.kind {
        ir::Kind::Op(Expect | ExpectOrNull | Spawn | LazyTask, _) | ir::Kind::Throw(..) => true,
        ir::Kind::Op(SetField | SetKey, operands) | ir::Kind::Edit(_, SetIndex, operands) => {
            operands.last().is_some_and(|last| last.id == operand.id)
        }
        _ => false,
    }
}

pub fn without_step(expr: Expr) -> Expr {
    match expr.kind {
        Kind::Apply(Operation::Step, mut operands) => operands.remove(0),
        _ => expr,
    }
}
