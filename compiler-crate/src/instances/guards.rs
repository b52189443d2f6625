//! A copy of a function for when its Numbers are small and whole, which it tests as it starts.
//!
//! A Number from the command line or a file may be any. Remainders and bit operations on it then
//! convert to and fro, where the copy can keep integers.

use super::{Instance, Purpose};
use crate::infer::{Cell, Facts, Kinds, Storage};
use crate::ir::{Callee, Expr, FunctionId, Kind, Literal, Op, Origin, Program, Role, VarId};
use crate::source::Span;

/// The most that a parameter may be, in a function that multiplies two variables, and in any other.
const LIMITS: [f64; 2] = [(1 << 26) as f64, u32::MAX as f64];

/// What the copy may assume of some of its function's parameters.
pub struct Guard {
    limit: f64,
    /// Each with whether it is a divisor, and so must not be zero.
    params: Vec<(VarId, bool)>,
}

/// Whether an expression is much quicker on integers.
pub fn wants_integers(expr: &Expr) -> bool {
    use Op::*;
    matches!(expr.kind, Kind::Op(NumRem | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight, _))
}

/// The copy to make of a function, if it repeats such operations and takes Numbers.
pub(super) fn instance(facts: &Facts, id: FunctionId) -> Option<Instance> {
    let (program, function) = (facts.program, &facts.program[id]);
    let Role::Named(name) = function.role else { return None };
    let params = &function.params;
    let is_plain = program[name].origin == Origin::TopLevel
        && facts.homes[name] == Storage::Function(id)
        && facts.is_reached(id)
        && program.library.is_none()
        && !params.is_open
        && params.variables().count() == params.least;
    if !is_plain {
        return None;
    }
    let has = |test: &dyn Fn(&Expr) -> bool| function.body.parts().any(|it| it.contains(&test));
    let repeats_them = || {
        let is_loop = |it: &Expr| matches!(it.kind, Kind::While(..) | Kind::For(..));
        has(&|it| is_loop(it) && it.contains(&wants_integers))
            || has(&|it| it.as_variable() == Some(name)) && has(&wants_integers)
    };
    if !repeats_them() {
        return None;
    }
    let multiplies = has(&|it| {
        matches!(&it.kind, Kind::Op(Op::NumMul, sides)
            if !sides.iter().any(|side| matches!(side.kind, Kind::Literal(_))))
    });
    let divides = |param| {
        has(
            &|it| matches!(&it.kind, Kind::Op(Op::NumRem, sides) if sides[1].as_variable() == Some(param)),
        )
    };
    let limit = LIMITS[usize::from(!multiplies)];
    let is_doubtful = |&param: &VarId| {
        let ty = facts.held_in(Cell::Var(param));
        let is_small = ty.whole().is_some_and(|it| it.low >= 0 && it.high as f64 <= limit);
        ty.without(Kinds::NULL).is(Kinds::NUM) && !is_small && facts.usage[param].reads > 0
    };
    let params = Vec::from_iter(params.variables().filter(is_doubtful).map(|it| (it, divides(it))));
    let is_needed = !params.is_empty();
    let purpose = Purpose::Guarded(Guard { limit, params });
    is_needed.then(|| Instance { function: id, suffix: "whole".into(), purpose })
}

impl Guard {
    /// Has `function` start by calling the function that `copy` names, if its parameters pass.
    pub(super) fn post(self, program: &mut Program, function: FunctionId, copy: VarId) {
        let test = |op, param: VarId, bound: f64| {
            Expr::op(op, Span::NONE, [param.into(), Literal::Num(bound).into()])
        };
        let tests = self.params.iter().flat_map(|&(param, divides)| {
            [
                Some(test(Op::IsNatural, param, self.limit)),
                divides.then(|| test(Op::NumGt, param, 0.0)),
            ]
        });
        let all = tests.flatten().reduce(|a, b| Kind::And(Box::new(a), Box::new(b)).into());
        let args = program[function].params.variables().map(Expr::from);
        let call = Expr::call(Callee::Value(copy.into()), Span::NONE, args);
        let guard = all.map(|all| Expr::when(all, Kind::Return(Box::new(call)).into()));
        program[function].body.statements.splice(..0, guard);
    }
}
