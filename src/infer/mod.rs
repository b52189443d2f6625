//! What can be proven about a program: where each variable lives and what type it has, and which
//! functions can be called directly, what they give, and whether they throw.
//!
//! The program is closed, since imports are resolved at compile time, so a function that is only
//! ever called by name gets the types of its parameters from its callers.

mod base_cases;
mod effects;
mod hierarchy;
mod records;
mod storage;
mod tidy;
mod types;
mod usage;

use std::ops::{Index, IndexMut};

use crate::ir::{
    Arg, Callee, Expr, Form, FunctionId, Kind, Literal, ModuleId, Op, Params, Place, Program, Ty,
    VarId,
};

/// Annotates every expression with its type. Without `specialise`, the script's variables,
/// parameters and results are all dynamic, and so is every operator.
pub fn program(program: &mut Program, specialise: bool) -> Facts {
    if specialise {
        base_cases::return_early(program);
    }
    tidy::shorten_chains(program);
    let usage = usage::Usage::of(program);
    let mut facts = storage::assign(program, &usage, specialise);
    facts.hierarchy = hierarchy::Hierarchy::of(program, &facts);
    tidy::inline_temporaries(program, &facts);
    types::infer(program, &usage, &mut facts);
    effects::infer(program, &mut facts);
    facts.records = records::Records::of(program, &facts);
    facts
}

pub struct Facts {
    pub specialise: bool,
    variables: Vec<VarFacts>,
    functions: Vec<FunctionFacts>,
    hierarchy: hierarchy::Hierarchy,
    pub records: records::Records,
}

#[derive(Clone, Debug)]
pub struct VarFacts {
    pub ty: Ty,
    pub storage: Storage,
    /// Whether it changes after its declaration.
    pub is_mutable: bool,
    pub reads: usize,
    /// The line that made it dynamic, if it is.
    pub dynamic_since: (ModuleId, u32),
}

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

#[derive(Clone, Debug)]
pub struct FunctionFacts {
    /// Whether it is a Rust function that is called by name.
    pub is_direct: bool,
    /// Whether it can be called from where its name is not known.
    pub escapes: bool,
    /// The variables of the functions around it that it needs.
    pub captures: Vec<VarId>,
    /// Whether it is a closure that refers to itself.
    pub names_itself: bool,
    pub result: Ty,
    pub throws: bool,
    /// Whether a cycle of direct calls relies on it to watch the stack.
    pub checks_stack: bool,
}

impl Facts {
    pub fn form(&self, op: Op, operands: &[Expr]) -> &'static Form {
        op.form(operands, self.specialise)
    }

    /// The Rust function that a call goes straight to, if there is one.
    pub fn direct_callee(
        &self,
        program: &Program,
        callee: &Callee,
        args: &[Arg],
    ) -> Option<FunctionId> {
        let Callee::Value(Expr { kind: Kind::Var(variable), .. }) = callee else { return None };
        let Storage::Function(function) = self[*variable].storage else { return None };
        fits(&program[function].params, args).then_some(function)
    }

    /// The method that a call is sure to reach, if that is a Rust function.
    pub fn known_method(&self, callee: &Callee, args: &[Arg]) -> Option<FunctionId> {
        self.hierarchy.method(callee).filter(|_| fits(&Params::Open, args))
    }

    /// The variable, if an edit appends a scalar to a local String, which Rust spells `+=`.
    pub fn plain_append(&self, place: &Place, op: Op, operands: &[Expr]) -> Option<VarId> {
        let (&Place::Var(variable), Op::Append, [more]) = (place, op, operands) else {
            return None;
        };
        let VarFacts { ty, storage, .. } = &self[variable];
        (*ty == Ty::Str
            && *storage == Storage::Local
            && matches!(more.ty, Ty::Str | Ty::Num | Ty::Bool))
        .then_some(variable)
    }
}

/// Whether a call needs no check to bind its arguments to the parameters.
fn fits(params: &Params, args: &[Arg]) -> bool {
    let has_right_count = match params {
        Params::Fixed(params) => params.len() == args.len(),
        Params::Open => true,
    };
    has_right_count && args.iter().all(|arg| matches!(arg, Arg::Positional(_)))
}

impl Index<VarId> for Facts {
    type Output = VarFacts;

    fn index(&self, id: VarId) -> &VarFacts {
        &self.variables[id.0]
    }
}

impl IndexMut<VarId> for Facts {
    fn index_mut(&mut self, id: VarId) -> &mut VarFacts {
        &mut self.variables[id.0]
    }
}

impl Index<FunctionId> for Facts {
    type Output = FunctionFacts;

    fn index(&self, id: FunctionId) -> &FunctionFacts {
        &self.functions[id.0]
    }
}

impl IndexMut<FunctionId> for Facts {
    fn index_mut(&mut self, id: FunctionId) -> &mut FunctionFacts {
        &mut self.functions[id.0]
    }
}
