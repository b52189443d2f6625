//! Where each variable lives, and what each function captures.

use std::collections::BTreeSet;

use super::usage::Usage;
use super::{Facts, FunctionFacts, Storage, VarFacts};
use crate::ir::{Literal, ModuleId, Origin, Program, Role, Ty, VarId};

pub fn assign(program: &Program, usage: &Usage, specialise: bool) -> Facts {
    let variables = program.variable_ids().map(|id| {
        let used = &usage.variables[id.0];
        let is_mutable = used.is_assigned || used.is_edited && !used.starts_as_array;
        let storage = storage(program, usage, id, is_mutable, specialise);
        VarFacts {
            ty: Ty::Never,
            storage,
            is_mutable,
            reads: used.reads,
            dynamic_since: (program.module_of(id), program[id].line),
        }
    });
    let functions = program.functions.iter().map(|_| FunctionFacts {
        is_direct: false,
        escapes: true,
        captures: Vec::new(),
        names_itself: false,
        result: Ty::Any,
        throws: true,
        checks_stack: false,
    });
    let mut facts = Facts {
        specialise,
        variables: variables.collect(),
        functions: functions.collect(),
        hierarchy: Default::default(),
        records: Default::default(),
    };
    while find_captures(program, usage, &mut facts) {}

    for id in program.variable_ids() {
        if let Storage::Function(function) = facts[id].storage {
            let used = &usage.variables[id.0];
            (facts[function].is_direct, facts[function].escapes) = (true, used.calls < used.reads);
        }
    }
    facts
}

/// A function inside another is taken to capture nothing, until [`find_captures`] shows otherwise.
fn storage(
    program: &Program,
    usage: &Usage,
    id: VarId,
    is_mutable: bool,
    specialise: bool,
) -> Storage {
    let (variable, used) = (&program[id], &usage.variables[id.0]);
    let is_top_level = variable.origin == Origin::TopLevel;
    let is_captured = used.users.iter().any(|&user| user != variable.owner);
    // A top-level variable's object outlives the top level, and is never demolished.
    let is_global = is_top_level
        && (is_captured || program.module_of(id) != ModuleId::SCRIPT || usage.has_demolisher);
    match (used.function, &used.initial) {
        // Each run of a nested declaration makes a distinct function, if anything can tell.
        (Some(function), _) if is_top_level || used.calls == used.reads => {
            Storage::Function(function)
        }
        (_, Some(literal @ (Literal::Num(_) | Literal::Int(_) | Literal::Bool(_))))
            if is_global && specialise && !is_mutable =>
        {
            Storage::Constant(literal.clone())
        }
        _ if is_global => Storage::Global,
        _ if variable.may_be_weak || is_captured && is_mutable => Storage::Shared,
        _ => Storage::Local,
    }
}

/// Returns whether some function turned out to be a closure, which may make others so.
fn find_captures(program: &Program, usage: &Usage, facts: &mut Facts) -> bool {
    let mut found_closure = false;
    // A function's children come after it.
    for id in program.function_ids().collect::<Vec<_>>().into_iter().rev() {
        let used = &usage.functions[id.0];
        let inherited = used.children.iter().flat_map(|&child| &facts[child].captures);
        let is_free = |&variable: &VarId| {
            program[variable].owner != id
                && matches!(facts[variable].storage, Storage::Local | Storage::Shared)
        };
        let mut captures: BTreeSet<VarId> =
            used.variables.iter().chain(inherited).copied().filter(is_free).collect();
        if let Role::Named(variable) = program[id].role {
            facts[id].names_itself = captures.remove(&variable);
            if !captures.is_empty() && facts[variable].storage == Storage::Function(id) {
                facts[variable].storage = Storage::Local;
                found_closure = true;
            }
        }
        facts[id].captures = captures.into_iter().collect();
    }
    found_closure
}
