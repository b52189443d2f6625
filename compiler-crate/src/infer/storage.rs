//! Where each variable lives, and what each function captures.

use std::collections::BTreeSet;
use std::ops::Index;

use crate::ir::{FunctionId, Literal, ModuleId, Observers, Origin, Program, Role, Usage, VarId};

#[derive(Clone, Debug, PartialEq)]
pub enum Storage {
    /// A Rust local. A closure takes its own copy.
    Local,
    /// A counted cell, which closures share.
    Shared,
    /// A thread-local.
    Global,
    /// A Rust constant.
    Constant(Literal),
    /// Nowhere: it names a Rust function.
    Function(FunctionId),
}

impl Storage {
    /// Whether the variable is in a cell, where other functions can change it.
    pub fn is_cell(&self) -> bool {
        matches!(self, Storage::Shared | Storage::Global)
    }
}

/// What a function needs from the functions around it.
#[derive(Clone, Default)]
pub struct Closure {
    pub captures: Vec<VarId>,
    /// Whether it refers to its own value.
    pub names_itself: bool,
}

impl Closure {
    pub fn is_empty(&self) -> bool {
        self.captures.is_empty() && !self.names_itself
    }
}

pub struct Homes {
    variables: Vec<Storage>,
    closures: Vec<Closure>,
}

impl Homes {
    pub fn of(program: &Program, usage: &Usage, observers: Observers, specialise: bool) -> Homes {
        let variables =
            program.variable_ids().map(|id| storage(program, usage, observers, id, specialise));
        let mut homes = Homes {
            variables: variables.collect(),
            closures: vec![Closure::default(); program.functions.len()],
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for module in &program.modules {
                has_changed |= homes.find_captures(program, usage, module.body);
            }
            for (entry, _) in program.interface.iter().flat_map(|it| it.entries()) {
                has_changed |= homes.find_captures(program, usage, entry);
            }
        }
        homes
    }

    /// Returns whether some function turned out to be a closure, which may make others so.
    fn find_captures(&mut self, program: &Program, usage: &Usage, id: FunctionId) -> bool {
        let mut found_closure = false;
        for &child in &usage[id].children {
            found_closure |= self.find_captures(program, usage, child);
        }
        let inherited = usage[id].children.iter().flat_map(|&child| &self[child].captures);
        let is_free = |&variable: &VarId| {
            program[variable].owner != id
                && matches!(self[variable], Storage::Local | Storage::Shared)
        };
        let mut captures: BTreeSet<VarId> =
            usage[id].variables.iter().chain(inherited).copied().filter(is_free).collect();
        if let Role::Named(variable) = program[id].role {
            self.closures[id.0].names_itself = captures.remove(&variable);
            if !captures.is_empty() && self[variable] == Storage::Function(id) {
                self.variables[variable.0] = Storage::Local;
                found_closure = true;
            }
        }
        self.closures[id.0].captures = captures.into_iter().collect();
        found_closure
    }
}

/// A function inside another is taken to capture nothing, until its captures show otherwise.
fn storage(
    program: &Program,
    usage: &Usage,
    observers: Observers,
    id: VarId,
    specialise: bool,
) -> Storage {
    let (variable, used) = (&program[id], &usage[id]);
    let is_top_level = variable.origin == Origin::TopLevel;
    // A top-level variable's object outlives the top level, and is never demolished. A class is
    // needed by its constructors.
    let is_global = is_top_level
        && (used.is_captured
            || used.class.is_some()
            || program.module_of(id) != ModuleId::SCRIPT
            || observers.has_destructor);
    match (used.function, &used.initial) {
        // Each run of a nested declaration makes a distinct function, if anything can tell.
        (Some(function), _) if is_top_level || used.calls == used.reads => {
            Storage::Function(function)
        }
        (_, Some(literal @ (Literal::Num(_) | Literal::Int(_) | Literal::Bool(_))))
            if is_global && specialise && !used.is_mutable() =>
        {
            Storage::Constant(literal.clone())
        }
        _ if is_global => Storage::Global,
        _ if variable.may_be_weak || used.is_captured && used.is_mutable() => Storage::Shared,
        _ => Storage::Local,
    }
}

impl Index<VarId> for Homes {
    type Output = Storage;

    fn index(&self, id: VarId) -> &Storage {
        &self.variables[id.0]
    }
}

impl Index<FunctionId> for Homes {
    type Output = Closure;

    fn index(&self, id: FunctionId) -> &Closure {
        &self.closures[id.0]
    }
}
