//! Giving a function an instance for each set of argument types that matters.
//!
//! A function has one signature, joined over its callers. So where those pass different types, the
//! function is copied, each group of callers is given its own copy, and inference runs again. The
//! later phases see only ordinary functions.

mod copies;
mod guards;

use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::infer::{self, Cell, Facts, Kinds, Storage, Ty};
use crate::ir::{
    Arg, Callee, Expr, ExprId, FunctionId, Kind, ModuleId, Origin, Program, Role, VarId,
};
use crate::operations::Repr;

use guards::Guard;
pub use guards::wants_integers;

/// A copy's callees can be copied in the next round. Each costs a rough run of inference.
const MAX_ROUNDS: usize = 2;
/// In a round, of one function.
const MAX_COPIES: usize = 3;
/// A function with more expressions than this is not copied.
const MAX_SIZE: usize = 250;
/// The copies may add this many expressions, or else one for each `SHARE` that the program has.
const MIN_BUDGET: usize = 400;
const SHARE: usize = 16;

/// The type of a value, and of its items.
type Sort = [Repr; 2];

/// A copy to make: of what, what sets it apart, and what is to reach it.
struct Instance {
    function: FunctionId,
    suffix: String,
    purpose: Purpose,
}

enum Purpose {
    /// It takes these calls over.
    Callees(Vec<ExprId>),
    /// The function itself calls it.
    Guarded(Guard),
}

/// The program with the copies that are worth making.
pub fn program(mut program: Program) -> Program {
    // A blueprint describes a function by its text, and a worker finds it by its variable.
    if program.has_blueprints() {
        return program;
    }
    let mut budget = MIN_BUDGET.max(program.expr_count / SHARE);
    for round in 1..=MAX_ROUNDS {
        let facts = infer::roughly(&program);
        let mut instances = affordable(&facts, for_callers(&facts), &mut budget);
        let is_last = round == MAX_ROUNDS || instances.is_empty();
        if is_last {
            let guarded = program.function_ids().filter_map(|id| guards::instance(&facts, id));
            instances.extend(affordable(&facts, guarded, &mut budget));
        }
        if !instances.is_empty() {
            program = copies::made(program, instances);
        }
        if is_last {
            break;
        }
    }
    program
}

/// The smallest functions go first, for as long as the `budget` of expressions lasts.
fn affordable(
    facts: &Facts,
    instances: impl Iterator<Item = Instance>,
    budget: &mut usize,
) -> Vec<Instance> {
    let mut sized =
        Vec::from_iter(instances.filter_map(|it| Some((size_of(facts, it.function)?, it))));
    sized.sort_by_key(|&(size, _)| size);
    let affordable = sized.into_iter().map_while(|(size, instance)| {
        *budget = budget.checked_sub(size)?;
        Some(instance)
    });
    affordable.collect()
}

fn for_callers(facts: &Facts) -> impl Iterator<Item = Instance> {
    groups_of_calls(facts).into_iter().flat_map(|(id, groups)| instances(facts, id, groups))
}

/// The direct calls of each top-level function, by the sorts of their arguments. A function's calls
/// of itself go with whichever copy they are in.
fn groups_of_calls(facts: &Facts) -> BTreeMap<FunctionId, IndexMap<Vec<Sort>, Vec<ExprId>>> {
    let (program, mut groups) = (facts.program, BTreeMap::<_, IndexMap<_, Vec<_>>>::new());
    for caller in program.function_ids().filter(|&id| facts.is_reached(id)) {
        let mut note = |expr: &Expr| {
            if let Kind::Call(callee, args) = &expr.kind
                && let Callee::Value(callee @ Expr { kind: Kind::Var(variable), .. }) = &**callee
                && let Storage::Function(function) = facts.homes[*variable]
                && program[*variable].origin == Origin::TopLevel
                && !facts.usage[*variable].may_be_unset
                && function != caller
                && program[function].params.fit(args)
                && let Some(sorts) = sorts_given(facts, function, args)
            {
                groups.entry(function).or_default().entry(sorts).or_default().push(callee.id);
            }
        };
        program[caller].body.parts().for_each(|part| part.walk(&mut note));
    }
    groups
}

/// For each parameter, the sort of what a call gives it, or if that makes no difference, of all that
/// it holds. A call that never happens has none.
fn sorts_given(facts: &Facts, function: FunctionId, args: &[Arg]) -> Option<Vec<Sort>> {
    let (params, module) = (&facts.program[function].params, facts.program[function].module);
    // One that may be left out, or whose type is tested, is written for several types.
    let matters = |position, variable: VarId| {
        let usage = &facts.usage[variable];
        position < params.least && usage.reads > 0 && !usage.is_type_tested
    };
    let sorts = params.positional.iter().enumerate().map(|(position, param)| {
        let ty = match args.get(position) {
            Some(Arg::Positional(value)) if matters(position, param.variable) => {
                facts.type_of(value)
            }
            _ => facts.held_in(Cell::Var(param.variable)),
        };
        let passing = param.check.as_ref().map_or(ty.clone(), |check| facts.passing(&ty, check));
        (!passing.is_never()).then(|| sort_of(facts, &passing, module))
    });
    sorts.collect()
}

fn sort_of(facts: &Facts, ty: &Ty, module: ModuleId) -> Sort {
    let repr_of = |ty: &Ty| match facts.repr_of(&ty.without(Kinds::NULL), module) {
        Repr::Whole => Repr::Num,
        repr => repr.untyped(),
    };
    match repr_of(ty) {
        repr if repr.is_scalar() && ty.may_be(Kinds::NULL) => [Repr::Any; 2],
        Repr::Object(class) => {
            [Repr::Object(facts.classes.ancestry(class).last().unwrap_or(class)), Repr::Any]
        }
        repr @ (Repr::Array(_) | Repr::Dict(_)) => [repr, repr_of(&facts.items_of(ty))],
        repr => [repr, Repr::Any],
    }
}

/// A copy for each group that gains by one. The function itself keeps the other calls, and if there
/// are none, a group of its own.
fn instances(
    facts: &Facts,
    id: FunctionId,
    groups: IndexMap<Vec<Sort>, Vec<ExprId>>,
) -> Vec<Instance> {
    let function = &facts.program[id];
    let Role::Named(variable) = function.role else { return Vec::new() };
    let held = function.params.positional.iter().map(|it| facts.held_in(Cell::Var(it.variable)));
    let joined = Vec::from_iter(held.map(|ty| sort_of(facts, &ty, function.module)));
    let widened = widened_by_recursion(facts, id, variable);
    let is_a_value = facts.usage[variable].reads > facts.usage[variable].calls;
    let count = groups.len();
    let instance = |(sorts, callees): (Vec<Sort>, _)| {
        let each = sorts.iter().zip(&joined).enumerate().filter(|(at, _)| !widened.contains(at));
        let pairs = each.flat_map(|(_, (own, all))| own.iter().zip(all));
        let gains = pairs.filter(|&(own, all)| own != all && *own != Repr::Any);
        let words = Vec::from_iter(gains.take(2).map(|(&own, _)| word_for(facts, own)));
        let (suffix, purpose) = (words.join("_"), Purpose::Callees(callees));
        (!words.is_empty()).then_some(Instance { function: id, suffix, purpose })
    };
    let mut instances = Vec::from_iter(groups.into_iter().filter_map(instance));
    if instances.len() == count && !is_a_value {
        instances.remove(0);
    }
    instances.truncate(MAX_COPIES);
    instances
}

/// The positions at which a function passes itself what could be anything, in any copy.
fn widened_by_recursion(facts: &Facts, id: FunctionId, name: VarId) -> Vec<usize> {
    let (function, mut positions) = (&facts.program[id], Vec::new());
    let mut note = |expr: &Expr| {
        let Kind::Call(callee, args) = &expr.kind else { return };
        if !matches!(**callee, Callee::Value(Expr { kind: Kind::Var(it), .. }) if it == name) {
            return;
        }
        for (position, (arg, param)) in args.iter().zip(&function.params.positional).enumerate() {
            if let Arg::Positional(value) = arg
                && !matches!(value.kind, Kind::Var(it) if it == param.variable)
                && sort_of(facts, &facts.type_of(value), function.module)[0] == Repr::Any
            {
                positions.push(position);
            }
        }
    };
    let bodies = family(facts, id).into_iter().map(|it| &facts.program[it].body);
    bodies.flat_map(|body| body.parts()).for_each(|part| part.walk(&mut note));
    positions
}

fn word_for(facts: &Facts, repr: Repr) -> String {
    match repr {
        Repr::Object(class) => facts.program[class].name.trim_matches('_').to_lowercase(),
        Repr::Library(class) => class.name().to_lowercase(),
        Repr::Array(_) => "array".into(),
        Repr::Dict(_) => "dict".into(),
        Repr::Record(_) => "record".into(),
        _ => format!("{repr:?}").to_lowercase(),
    }
}

/// The function and those inside it.
fn family(facts: &Facts, id: FunctionId) -> Vec<FunctionId> {
    let inner = facts.usage[id].children.iter().flat_map(|&child| family(facts, child));
    [id].into_iter().chain(inner).collect()
}

/// How many expressions a copy would have, if one can be made. A class would be a second class.
fn size_of(facts: &Facts, id: FunctionId) -> Option<usize> {
    let (mut size, mut has_class) = (0, false);
    for part in family(facts, id).into_iter().flat_map(|it| facts.program[it].body.parts()) {
        part.walk(&mut |expr| {
            size += usize::from(!expr.is_note());
            has_class |= matches!(expr.kind, Kind::Class(_));
        });
    }
    (size <= MAX_SIZE && !has_class).then_some(size)
}
