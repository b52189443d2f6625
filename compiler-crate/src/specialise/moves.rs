//! Giving a local away at its last use, where it would be counted once more and then released.
//!
//! Each body is gone over backwards, with the locals that may yet be read.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use crate::infer::{Cell, Facts};
use crate::ir::{Jump, Label, VarId};
use crate::operations::{Operand, Spelling};
use crate::typed::{Block, Expr, Kind, Operation, Passing, Program, Storage};

pub fn mark(program: &mut Program, facts: &Facts) {
    for id in Vec::from_iter(program.functions().map(|(id, _)| id)) {
        let mut body = std::mem::take(&mut program[id].body);
        let mut owned = HashSet::default();
        body.parts().for_each(|part| part.walk(&mut |it| owned.extend(it.declared())));
        owned.retain(|&it| program[it].storage == Storage::Local && !program[it].repr.is_copy());
        if !owned.is_empty() {
            let (live, frozen, targets) = Default::default();
            Mover { program, facts, owned, live, frozen, targets }.block(&mut body);
        }
        program[id].body = body;
    }
}

type Locals = BTreeSet<VarId>;

struct Mover<'a> {
    program: &'a Program<'a>,
    facts: &'a Facts<'a>,
    /// The locals of the function that hold a count.
    owned: HashSet<VarId>,
    /// Those that may be read after the point being looked at.
    live: Locals,
    /// Those that something around that point may have borrowed.
    frozen: Vec<VarId>,
    /// What is live where each jump would land.
    targets: Vec<(Jump, Locals)>,
}

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Lent,
    Taken,
    /// It is taken just as its variable's scope ends.
    Leaving,
}

impl Mover<'_> {
    fn block(&mut self, block: &mut Block) {
        if let Some(value) = &mut block.value {
            let is_own = |local| block.statements.iter().any(|it| it.declared().eq([local]));
            let leaves = matches!(value.unconverted().kind, Kind::Var(local) if is_own(local));
            self.whole(value, if leaves { Use::Leaving } else { Use::Taken });
        }
        block.statements.iter_mut().rev().for_each(|statement| self.whole(statement, Use::Lent));
    }

    /// An expression that is no operand of an operation.
    fn whole(&mut self, expr: &mut Expr, used: Use) {
        let outer = self.frozen.len();
        if let Kind::Apply(..) = expr.kind {
            let mut counts = HashMap::<VarId, usize>::default();
            self.mentions(expr, &mut |local| *counts.entry(local).or_default() += 1);
            self.frozen.extend(counts.into_iter().filter(|it| it.1 > 1).map(|it| it.0));
        }
        self.expr(expr, used);
        self.frozen.truncate(outer);
    }

    fn expr(&mut self, expr: &mut Expr, used: Use) {
        match &mut expr.kind {
            Kind::Literal(_) | Kind::Note(_) => {}
            &mut Kind::Var(local) => {
                let is_last = self.owned.contains(&local) && self.live.insert(local);
                let can_go = used == Use::Leaving || used == Use::Taken && self.goes_unseen(local);
                if is_last && can_go && !self.frozen.contains(&local) {
                    *expr = std::mem::replace(expr, Expr::NULL).inside(Operation::Move);
                }
            }
            Kind::Apply(Operation::Convert, operands) => self.expr(&mut operands[0], used),
            Kind::Apply(..) => self.operation(expr),
            Kind::Let(local, value) => {
                self.live.remove(local);
                self.whole(value, Use::Taken);
            }
            Kind::Assign(local, value) => {
                if self.frozen.contains(local) {
                    self.live.insert(*local);
                } else {
                    self.live.remove(local);
                }
                // Rust spells that as `+=`.
                let is_compound = matches!(value.as_form(), Some((Spelling::Infix(_), [first, _]))
                    if matches!(first.kind, Kind::Var(read) if read == *local));
                self.live.extend(is_compound.then_some(*local));
                self.whole(value, Use::Taken);
            }
            Kind::Block(body) => self.block(body),
            Kind::If(branches, otherwise) => {
                let after = self.live.clone();
                otherwise.iter_mut().for_each(|body| self.block(body));
                for (condition, body) in branches.iter_mut().rev() {
                    self.branch(body, &after);
                    // It may become the guard of a `match`, which cannot move.
                    self.frozen_in(condition, |this, it| this.whole(it, Use::Lent));
                }
            }
            Kind::Match(subject, arms, otherwise) => {
                let after = self.live.clone();
                self.block(otherwise);
                arms.iter_mut().for_each(|(_, body)| self.branch(body, &after));
                self.whole(subject, Use::Lent);
            }
            &mut (Kind::While(label, ..) | Kind::For(label, ..)) => self.repeat(expr, label),
            Kind::Labelled(label, body) => {
                self.targets.push((Jump::Break(*label), self.live.clone()));
                self.block(body);
                self.targets.pop();
            }
            Kind::Jump(jump) => {
                let target = self.targets.iter().rfind(|(known, _)| known == jump);
                self.live = target.expect("a jump is inside its target").1.clone();
            }
            Kind::Return(value) => {
                self.live.clear();
                value.iter_mut().for_each(|value| self.whole(value, Use::Leaving));
            }
            Kind::Throw(failure) => {
                self.live.clear();
                self.whole(failure, Use::Lent);
            }
            Kind::Try(..) => self.attempt(expr),
        }
    }

    /// A block that may run, with what is live `after` it.
    fn branch(&mut self, body: &mut Block, after: &Locals) {
        let otherwise = std::mem::replace(&mut self.live, after.clone());
        self.block(body);
        self.live.extend(otherwise);
    }

    /// Any operand may be skipped, as far as this knows.
    fn operation(&mut self, expr: &mut Expr) {
        let Kind::Apply(operation, operands) = &mut expr.kind else { return };
        for (position, operand) in operands.iter_mut().enumerate().rev() {
            let used = if self.takes(operation, position) { Use::Taken } else { Use::Lent };
            let has_flow = !matches!(
                operand.unconverted().kind,
                Kind::Apply(..) | Kind::Var(_) | Kind::Literal(_)
            );
            let after = has_flow.then(|| self.live.clone());
            self.expr(operand, used);
            self.live.extend(after.into_iter().flatten());
        }
        let mut named = Vec::new();
        self.own_mentions(expr, &mut |local| named.push(local));
        self.live.extend(named);
    }

    fn repeat(&mut self, expr: &mut Expr, label: Label) {
        let after = self.live.clone();
        let mut head = self.outer_locals_of(expr);
        head.extend(&after);
        self.live.clone_from(&head);
        self.targets.extend([(Jump::Break(label), after), (Jump::Continue(label), head.clone())]);
        expr.for_each_block_mut(|body| self.block(body));
        self.live.clone_from(&head);
        // A jump may stand in the condition.
        if let Kind::While(_, condition, _) = &mut expr.kind {
            self.whole(condition, Use::Lent);
            self.live.extend(head);
        }
        self.targets.truncate(self.targets.len() - 2);
        if let Kind::For(_, _, items, _) = &mut expr.kind {
            self.whole(items, Use::Lent);
        }
    }

    /// The body is a Rust closure, which borrows the locals around it and may be left at any point.
    fn attempt(&mut self, expr: &mut Expr) {
        let (after, borrowed) = (self.live.clone(), self.outer_locals_of(expr));
        self.frozen_in(expr, |this, expr| this.block(expr.outcomes_mut()[0]));
        let Kind::Try(_, catches) = &mut expr.kind else { return };
        for catch in catches {
            self.branch(&mut catch.body, &after);
            self.live.remove(&catch.variable);
        }
        self.live.extend(after.into_iter().chain(borrowed));
    }

    /// Goes over `expr` without giving away any local from outside it.
    fn frozen_in(&mut self, expr: &mut Expr, go_over: impl FnOnce(&mut Self, &mut Expr)) {
        let outer = self.frozen.len();
        self.frozen.extend(self.outer_locals_of(expr));
        go_over(self, expr);
        self.frozen.truncate(outer);
    }

    /// Those that `expr` mentions and does not declare.
    fn outer_locals_of(&self, expr: &Expr) -> Locals {
        let mut locals = Locals::new();
        self.mentions(expr, &mut |local| _ = locals.insert(local));
        expr.walk(&mut |part| part.declared().for_each(|local| _ = locals.remove(&local)));
        locals
    }

    fn mentions(&self, expr: &Expr, visit: &mut dyn FnMut(VarId)) {
        expr.walk(&mut |part| self.own_mentions(part, visit));
    }

    /// The locals that the expression itself names, or that its Rust closure borrows.
    fn own_mentions(&self, expr: &Expr, visit: &mut dyn FnMut(VarId)) {
        match expr.kind {
            Kind::Apply(Operation::Lambda(lambda), _) => {
                self.program[lambda].body.parts().for_each(|part| self.mentions(part, visit));
            }
            Kind::Var(local) if self.owned.contains(&local) => visit(local),
            _ => expr
                .changed_variable()
                .filter(|it| self.owned.contains(it))
                .into_iter()
                .for_each(visit),
        }
    }

    /// Whether an operation keeps its operand at `position`.
    fn takes(&self, operation: &Operation, position: usize) -> bool {
        use Operation::*;
        match operation {
            Array | Map(_) | Record(_) | Closure(_) | Lambda(_) | Default(_) => true,
            Set(_) | Instantiate(_) => position > 0,
            Form(form) => matches!(
                form.operands.get(position),
                Some(Operand::Own | Operand::OwnStr | Operand::Item)
            ),
            Library(call) => call.stores().nth(position) == Some(true),
            Call(callee) => {
                let callee = &self.program[*callee];
                let start = usize::from(callee.receiver.or(callee.closure).is_some());
                let param = position.checked_sub(start).and_then(|at| callee.params.get(at));
                param.is_some_and(|param| param.passing == Passing::Owned)
            }
            _ => false,
        }
    }

    /// Whether nothing could tell that a local lets go before its block ends.
    fn goes_unseen(&self, local: VarId) -> bool {
        let facts = self.facts;
        let is_seen = || match local.0 < facts.program.variables.len() {
            true => facts.shows_release(&facts.held_in(Cell::Var(local))),
            false => facts.observers.any(),
        };
        facts.specialise
            && (self.program[local].repr.is_scalar() || !facts.has_unseen_subclasses && !is_seen())
    }
}
