//! Following values through the statements of one function.

use super::cells::Cell;
use super::narrowing::merged;
use super::solver::Solver;
use super::{Interval, Kinds, Site, Ty};
use crate::ir::{Block, Catch, Expr, Jump, Kind, Label, Op, Type, VarId};

impl<'a> Solver<'a> {
    pub fn value(&mut self, expr: &'a Expr) -> Ty {
        self.expr(expr, true)
    }

    pub fn values(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Ty> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    fn expr(&mut self, expr: &'a Expr, is_used: bool) -> Ty {
        if let Kind::Literal(literal) = &expr.kind {
            return self.world.literal(literal);
        }
        let outer = self.span;
        self.span = expr.code_span().unwrap_or(outer);
        let mut ty = self.evaluate(expr, is_used);
        self.span = outer;
        if !self.world.specialise {
            let is_scalar = [Kinds::NULL, Kinds::BOOL, Kinds::NUM, Kinds::STR, Kinds::INT]
                .into_iter()
                .any(|kind| ty.is(kind));
            ty = if is_scalar || ty.is_never() { ty.blurred() } else { self.escape(&ty).clone() };
        }
        if ty.is_never() {
            self.narrowed = None;
        }
        self.found.expressions.insert(expr.id, ty.clone());
        ty
    }

    pub fn block(&mut self, block: &'a Block, is_used: bool) -> Ty {
        block.statements.iter().for_each(|statement| _ = self.expr(statement, false));
        let ty = block.value.as_ref().map_or(Ty::NULL, |value| self.expr(value, is_used));
        if self.narrowed.is_some() { ty } else { Ty::NEVER }
    }

    fn evaluate(&mut self, expr: &'a Expr, is_used: bool) -> Ty {
        match &expr.kind {
            Kind::Literal(literal) => return self.world.literal(literal),
            Kind::Var(variable) => return self.variable(*variable),
            Kind::Given(position, default) => {
                let given = self.world.program[self.function].params.positional[*position].variable;
                let before = self.narrowed.clone();
                let default = self.value(default);
                self.narrowed = merged(before, self.narrowed.take());
                self.assign(given, &default);
                return self.read(Cell::Var(given));
            }
            Kind::External(external) => return self.external(expr, external),
            Kind::Op(op, operands) => return self.operation(expr, *op, operands),
            Kind::Array(items) => return self.array(expr, items),
            Kind::Map(kind, entries) => return self.map(expr, *kind, entries),
            Kind::Closure(function) => return Site::Function(*function).into(),
            Kind::Class(class) => return self.class(expr, class.id),
            Kind::Instantiate(class, fields) => return self.instantiation(class, fields),
            Kind::Call(callee, args) => return self.call(expr, callee, args, is_used),
            Kind::Block(block) => return self.block(block, is_used),
            Kind::If(branches, otherwise) => return self.choice(branches, otherwise, is_used),
            Kind::Try(body, catches) => return self.try_catch(expr, body, catches, is_used),
            Kind::And(..) | Kind::Or(..) => {
                let (passed, failed) = self.condition(expr);
                self.narrowed = merged(passed, failed);
                return Ty::BOOL;
            }
            Kind::Jump(_) => return Ty::NEVER,
            Kind::Return(value) => {
                let ty = self.value(value);
                self.store(Cell::Result(self.function), &ty);
                return Ty::NEVER;
            }
            Kind::Throw(_, operands) => {
                self.values(operands).iter().for_each(|thrown| _ = self.escape(thrown));
                return Ty::NEVER;
            }

            Kind::Let(variable, value) | Kind::Assign(variable, value) => {
                let ty = self.value(value);
                self.set(*variable, ty);
            }
            Kind::Edit(place, op, operands) => self.edit(place, *op, operands),
            Kind::While(label, condition, body) => {
                self.forget_changes(expr);
                let head = self.narrowed.clone();
                let (passed, failed) = self.condition(condition);
                self.narrowed = passed;
                self.block(body, false);
                self.narrowed = if leaves(expr, *label) { head } else { failed };
            }
            Kind::For(_, variable, items, body) => self.for_loop(expr, *variable, items, body),
            Kind::Labelled(_, body) => {
                let before = self.narrowed.clone();
                self.block(body, false);
                self.narrowed = before;
                self.forget_changes(expr);
            }
            Kind::Load(module) => self.enter(self.world.program[*module].body),
            Kind::EnterScope | Kind::Note(_) => {}
        }
        Ty::NULL
    }

    fn choice(
        &mut self,
        branches: &'a [(Expr, Block)],
        otherwise: &'a Option<Block>,
        is_used: bool,
    ) -> Ty {
        let (mut ty, mut after) = (Ty::NEVER, None);
        for (condition, body) in branches {
            let (passed, failed) = self.condition(condition);
            self.narrowed = passed;
            ty = ty.join(&self.block(body, is_used));
            after = merged(after, std::mem::replace(&mut self.narrowed, failed));
        }
        ty = ty.join(&otherwise.as_ref().map_or(Ty::NULL, |body| self.block(body, is_used)));
        self.narrowed = merged(after, self.narrowed.take());
        ty
    }

    fn for_loop(&mut self, whole: &Expr, variable: VarId, items: &'a Expr, body: &'a Block) {
        let item = if let Kind::Op(Op::Range, ends) = &items.kind {
            self.counted(ends)
        } else {
            let iterable = self.value(items);
            self.iterate(&iterable)
        };
        self.forget_changes(whole);
        let head = self.narrowed.clone();
        self.set(variable, item);
        self.block(body, false);
        self.narrowed = head;
    }

    /// The Numbers from one end of a range to the other.
    pub fn counted(&mut self, ends: &'a [Expr]) -> Ty {
        let [first, last] = [self.value(&ends[0]), self.value(&ends[1])];
        if first.is_never() || last.is_never() {
            return Ty::NEVER;
        }
        Ty::number(first.whole().and_then(|first| Interval::counted(first, last.whole())))
    }

    fn try_catch(
        &mut self,
        whole: &Expr,
        body: &'a Block,
        catches: &'a [Catch],
        is_used: bool,
    ) -> Ty {
        let before = self.narrowed.clone();
        let mut ty = self.block(body, is_used);
        let mut after = std::mem::replace(&mut self.narrowed, before);
        self.forget_changes(whole);
        let thrown = self.narrowed.clone();
        for catch in catches {
            self.narrowed = thrown.clone();
            let caught = self.caught(catch);
            self.set(catch.variable, caught);
            ty = ty.join(&self.block(&catch.body, is_used));
            after = merged(after, self.narrowed.take());
        }
        self.narrowed = after;
        ty
    }

    /// All that is thrown has escaped. Only a variable that keeps its object is given its class.
    fn caught(&mut self, catch: &Catch) -> Ty {
        let is_kept = self.world.specialise && !self.world.usage[catch.variable].is_mutable();
        match &catch.ty {
            Some(class @ Type::Named(_)) if is_kept => self.passing(&Ty::ANY, class),
            _ => Ty::ANY,
        }
    }
}

/// Whether a `last` can end a loop.
fn leaves(repeat: &Expr, label: Label) -> bool {
    repeat.contains(&|part| matches!(part.kind, Kind::Jump(jump) if jump == Jump::Break(label)))
}
