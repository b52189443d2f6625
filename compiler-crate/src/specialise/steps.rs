//! Taking away the steps that make no difference, since each clutters the Rust.
//!
//! Without its step, an operand is released at the end of the Rust statement. That is as good if
//! nothing in between could notice.

use super::conversions::discard;
use crate::ir::{self};
use crate::operations::{Operand, Repr, Spelling};
use crate::typed::{Block, Expr, Kind, Operation, Program, Variable};

pub fn prune(program: &mut Program, observers: ir::Observers) {
    let pruner = Pruner {
        variables: &program.variables,
        is_order_seen: observers.can_act(),
        is_hosted: program.source.interface.is_some(),
    };
    for function in program.functions.iter_mut().flatten().filter(|_| observers.any()) {
        pruner.block(&mut function.body);
    }
}

struct Pruner<'a> {
    variables: &'a [Variable],
    /// Whether a release can run code. If not, only reading a weak reference can notice one.
    is_order_seen: bool,
    /// Before Rust 2024, which a host may not use, the temporaries of a block's value outlive it.
    is_hosted: bool,
}

impl Pruner<'_> {
    fn block(&self, block: &mut Block) {
        for mut statement in std::mem::take(&mut block.statements) {
            // A result that is not used is released after the operands.
            let is_released = self.is_order_seen && !statement.repr.is_scalar();
            let is_followed = is_released && !lends(&statement);
            if let Kind::Apply(step @ Operation::Step, inner) = &mut statement.kind
                && is_followed
                && matches!(inner[0].kind, Kind::Block(_))
            {
                // The block's own variables are its operands, and its value must outlive them.
                *step = Operation::Hold;
            }
            let was_step = matches!(statement.kind, Kind::Apply(Operation::Step, _));
            self.expr(&mut statement, is_followed);
            match was_step {
                true => discard(statement, &mut block.statements),
                false => block.statements.push(statement),
            }
        }
        block.value.iter_mut().for_each(|value| self.expr(value, self.is_hosted));
    }

    /// `is_followed` says whether anything that could notice comes later in the statement.
    fn expr(&self, expr: &mut Expr, is_followed: bool) {
        let notices = self.notices(expr);
        match &mut expr.kind {
            Kind::Apply(Operation::Step, inner) => {
                self.expr(&mut inner[0], false);
                if !is_followed || !has_held_operand(&inner[0]) {
                    *expr = inner.remove(0);
                }
                return;
            }
            Kind::Apply(Operation::And | Operation::Or, sides) => {
                sides.iter_mut().for_each(|side| self.expr(side, false));
            }
            Kind::Apply(operation, operands) => {
                // These store what they are given, and cannot fail to.
                if let Operation::Form(
                    form @ crate::operations::Form { spelling: Spelling::Lending(_), .. },
                ) = operation
                {
                    let stored = operands
                        .iter_mut()
                        .zip(form.operands)
                        .filter(|it| matches!(it.1, Operand::Own | Operand::Item));
                    stored.for_each(|(operand, _)| unhold(operand));
                }
                if let Operation::Library(call) = operation {
                    let stored = operands.iter_mut().zip(call.stores()).filter(|it| it.1);
                    stored.for_each(|(operand, _)| unhold(operand));
                }
                let mut is_followed = is_followed || notices;
                for operand in operands.iter_mut().rev() {
                    self.expr(operand, is_followed);
                    is_followed = is_followed || operand.contains(&|part| self.notices(part));
                }
            }
            Kind::Let(_, value) => {
                unhold(value);
                self.expr(value, false);
            }
            Kind::Assign(_, value) | Kind::For(_, _, value, _) => self.expr(value, notices),
            Kind::Return(Some(value)) => self.expr(value, self.is_hosted && self.is_order_seen),
            Kind::Throw(only) | Kind::While(_, only, _) => self.expr(only, false),
            Kind::If(branches, _) => branches.iter_mut().for_each(|it| self.expr(&mut it.0, false)),
            _ => {}
        }
        match &mut expr.kind {
            Kind::While(_, _, body) | Kind::For(_, _, _, body) | Kind::Labelled(_, body) => {
                self.block(body)
            }
            _ => expr.outcomes_mut().into_iter().for_each(|block| self.block(block)),
        }
    }

    /// Whether the expression itself, apart from those in it, could tell if a value is still held.
    fn notices(&self, expr: &Expr) -> bool {
        let is_local = |variable: ir::VarId| !self.variables[variable.0].storage.is_cell();
        match &expr.kind {
            Kind::Literal(_) | Kind::Note(_) | Kind::If(..) | Kind::Block(_) => false,
            Kind::Var(variable) => {
                !is_local(*variable) && (self.is_order_seen || !expr.repr.is_scalar())
            }
            Kind::Assign(variable, value) => {
                self.is_order_seen && !(is_local(*variable) && value.repr.is_scalar())
            }
            Kind::Apply(
                Operation::Convert | Operation::And | Operation::Or | Operation::Step,
                _,
            ) => false,
            Kind::Apply(Operation::Form(form), operands) if !form.throws => {
                self.looks_into(operands, expr.repr)
            }
            Kind::Apply(Operation::Library(call), operands) if call.is_primitive() => {
                self.looks_into(operands, expr.repr)
            }
            Kind::Apply(Operation::Get(_), _) => self.is_order_seen || !expr.repr.is_scalar(),
            Kind::Apply(
                Operation::Hold
                | Operation::Set(_)
                | Operation::Array
                | Operation::Map(_)
                | Operation::Record(_),
                _,
            ) => self.is_order_seen,
            _ => true,
        }
    }

    /// The same, for an operation that runs no other code.
    fn looks_into(&self, operands: &[Expr], result: Repr) -> bool {
        let values = || operands.iter().filter(|it| !matches!(it.kind, Kind::Literal(_)));
        let is_shallow = result.is_copy() && values().count() == 1;
        let is_of_scalars = values().all(|it| it.repr.is_scalar());
        let acts = self.is_order_seen && (result == Repr::Null || !is_of_scalars);
        acts || !(is_of_scalars || is_shallow)
    }
}

fn lends(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Apply(Operation::Step, inner) => lends(&inner[0]),
        Kind::Apply(Operation::Library(call), _) => call.lends(),
        _ => matches!(expr.as_form(), Some((Spelling::Lending(_), _))),
    }
}

fn unhold(operand: &mut Expr) {
    match &mut operand.kind {
        Kind::Apply(Operation::Convert, inner) => unhold(&mut inner[0]),
        Kind::Apply(Operation::Hold, inner) => *operand = inner.remove(0),
        _ => {}
    }
}

/// Whether anything in it is held that no step or statement of its own releases.
fn has_held_operand(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Apply(Operation::Hold, _) => true,
        Kind::Apply(Operation::Step, _) => false,
        Kind::Apply(_, operands) => operands.iter().any(has_held_operand),
        _ => expr.blocks().iter().filter_map(|block| block.value.as_deref()).any(has_held_operand),
    }
}
