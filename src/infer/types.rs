//! The type of every variable, result and expression.
//!
//! A variable has one type: the join of all that is stored in it. Types start at `Never` and only
//! ever widen, so revisiting the functions that a change affects comes to an end.

use std::collections::BTreeSet;

use super::usage::Usage;
use super::{Facts, Storage};
use crate::ir::{Block, Expr, FunctionId, Kind, Literal, Op, Origin, Program, Role, Ty, VarId};

pub fn infer(program: &mut Program, usage: &Usage, facts: &mut Facts) {
    assume(program, facts);
    let mut pending: BTreeSet<FunctionId> = program.function_ids().collect();
    // What is still `Never` is never reached: a function that nothing calls or that never returns.
    let fallbacks: [fn(&mut Inference); 3] =
        [|it| it.widen_parameters(), |it| it.widen_results(), |_| {}];
    for fallback in fallbacks {
        while let Some(function) = pending.pop_first() {
            let mut body = std::mem::take(&mut program[function].body);
            Inference { program, usage, facts, pending: &mut pending, function }.block(&mut body);
            program[function].body = body;
        }
        fallback(&mut Inference {
            program,
            usage,
            facts,
            pending: &mut pending,
            function: FunctionId(0),
        });
    }
    forget_unused_results(program, usage, facts);
}

/// Sets the types that do not come from inside the program.
fn assume(program: &Program, facts: &mut Facts) {
    for (param, ty) in program.host_arguments() {
        facts[param].ty = ty;
    }
    for id in program.variable_ids() {
        if program[id].may_be_weak || !facts.specialise && program[id].origin != Origin::Temporary {
            facts[id].ty = Ty::Any;
        }
    }
    for id in program.function_ids() {
        let function = &program[id];
        if facts[id].escapes {
            function.params.fixed().iter().for_each(|&param| facts[param].ty = Ty::Any);
        }
        match function.role {
            Role::Method { receiver, .. } => facts[receiver].ty = Ty::Any,
            Role::TopLevel => facts[id].result = Ty::Null,
            Role::Named(variable) => {
                facts[variable].ty = Ty::Any;
                if facts[id].is_direct && facts.specialise {
                    facts[id].result = Ty::Never;
                }
            }
            Role::Anonymous => {}
        }
    }
}

/// A function's last expression is its result, whether or not the author meant it to be.
fn forget_unused_results(program: &Program, usage: &Usage, facts: &mut Facts) {
    for (id, used) in program.variable_ids().zip(&usage.variables) {
        if let Storage::Function(function) = facts[id].storage
            && (facts.specialise && facts[function].result == Ty::Any)
            && (used.reads > 0 && used.calls_for_effect == used.reads)
        {
            facts[function].result = Ty::Null;
        }
    }
}

struct Inference<'a> {
    program: &'a Program,
    usage: &'a Usage,
    facts: &'a mut Facts,
    pending: &'a mut BTreeSet<FunctionId>,
    function: FunctionId,
}

impl Inference<'_> {
    fn widen_parameters(&mut self) {
        for &param in self.program.functions.iter().flat_map(|function| function.params.fixed()) {
            if self.facts[param].ty == Ty::Never {
                self.store(param, Ty::Any, 0);
            }
        }
    }

    fn widen_results(&mut self) {
        for function in self.program.function_ids() {
            if self.facts[function].result == Ty::Never {
                self.give(function, Ty::Null);
            }
        }
    }

    fn store(&mut self, variable: VarId, ty: Ty, line: u32) {
        let known = &mut self.facts[variable];
        let joined = known.ty.join(if ty == Ty::Null { Ty::Any } else { ty });
        if joined != known.ty {
            known.ty = joined;
            if line > 0 && joined == Ty::Any {
                known.dynamic_since = (self.program[self.function].module, line);
            }
            self.pending.extend(&self.usage.variables[variable.0].users);
        }
    }

    fn give(&mut self, function: FunctionId, ty: Ty) {
        let joined = self.facts[function].result.join(ty);
        if let Role::Named(variable) = self.program[function].role
            && joined != self.facts[function].result
        {
            self.facts[function].result = joined;
            self.pending.extend(&self.usage.variables[variable.0].users);
        }
    }

    fn block(&mut self, block: &mut Block) {
        block.parts_mut().for_each(|part| self.expr(part));
    }

    fn expr(&mut self, expr: &mut Expr) {
        expr.operands_mut().into_iter().for_each(|operand| self.expr(operand));
        self.flow(expr);
        expr.blocks_mut().into_iter().for_each(|block| self.block(block));
        expr.ty = self.type_of(expr);
    }

    /// Follows the values that `expr` puts in variables, parameters and results.
    fn flow(&mut self, expr: &Expr) {
        let line = expr.line;
        match &expr.kind {
            Kind::Let(variable, value) | Kind::Assign(variable, value) => {
                self.store(*variable, value.ty, line)
            }
            // Editing a String gives a String. Editing a Number does not give a Number.
            Kind::Edit(..) => {
                if let Some(variable) =
                    expr.changed_variable().filter(|&variable| self.facts[variable].ty != Ty::Never)
                {
                    self.store(variable, Ty::Str, line);
                }
            }
            Kind::For(_, variable, items, _) => {
                let item = match (&items.kind, items.ty) {
                    (Kind::Op(Op::Range, _), _) => Ty::Num,
                    (_, ty @ (Ty::Never | Ty::Str)) => ty,
                    _ => Ty::Any,
                };
                self.store(*variable, item, line);
            }
            Kind::Try(_, catches) => {
                catches.iter().for_each(|catch| self.store(catch.variable, Ty::Any, 0))
            }
            Kind::Return(value) => self.give(self.function, value.ty),
            Kind::Call(callee, args) => {
                if let Some(function) = self.facts.direct_callee(self.program, callee, args) {
                    for (&param, arg) in
                        self.program[function].params.fixed().iter().zip(&expr.operands()[1..])
                    {
                        self.store(param, arg.ty, line);
                    }
                }
            }
            _ => {}
        }
    }

    fn type_of(&self, expr: &Expr) -> Ty {
        match &expr.kind {
            Kind::Literal(Literal::Null) => Ty::Null,
            Kind::Literal(Literal::Bool(_)) | Kind::And(..) | Kind::Or(..) => Ty::Bool,
            Kind::Literal(Literal::Num(_)) => Ty::Num,
            Kind::Literal(Literal::Int(_)) => Ty::Int,
            Kind::Literal(Literal::Str(_)) => Ty::Str,
            Kind::Var(variable) => self.facts[*variable].ty,
            Kind::Op(_, operands) if operands.iter().any(|operand| operand.ty == Ty::Never) => {
                Ty::Never
            }
            Kind::Op(op, operands) => self.facts.form(*op, operands).result,
            Kind::Call(callee, args) => {
                match self.facts.direct_callee(self.program, callee, args) {
                    Some(function) => self.facts[function].result,
                    None => Ty::Any,
                }
            }
            Kind::Literal(_)
            | Kind::External(_)
            | Kind::Array(_)
            | Kind::Map(..)
            | Kind::Closure(_)
            | Kind::Class(_)
            | Kind::Instantiate(..) => Ty::Any,
            Kind::Block(_) | Kind::If(..) | Kind::Try(..) => {
                let completing = expr.blocks().into_iter().filter(|block| !block.diverges());
                let values =
                    completing.map(|block| block.value.as_ref().map_or(Ty::Null, |value| value.ty));
                let without_else = matches!(expr.kind, Kind::If(_, None)).then_some(Ty::Null);
                values.chain(without_else).reduce(Ty::join).unwrap_or(Ty::Null)
            }
            Kind::Let(..)
            | Kind::Assign(..)
            | Kind::Edit(..)
            | Kind::While(..)
            | Kind::For(..)
            | Kind::Labelled(..)
            | Kind::Jump(_)
            | Kind::Return(_)
            | Kind::Throw(..)
            | Kind::Load(_)
            | Kind::EnterScope
            | Kind::Note(_) => Ty::Null,
        }
    }
}
