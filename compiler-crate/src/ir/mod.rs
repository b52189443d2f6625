//! The intermediate representation: a whole program, with names resolved and no sugar left.
//!
//! It is a tree of expressions that are evaluated left to right. Operations are named by what
//! they do, and nothing here knows how a source language, or Rust, spells them.

mod class;
mod expr;
mod features;
mod identity;
mod interface;
mod loads;
mod marks;
mod naming;
mod observers;
mod params;
mod quotable;
mod stops;
mod unset;
mod usage;
mod visit;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Index, IndexMut};
use std::sync::Arc;

pub use class::*;
pub use expr::*;
pub use features::REGEXPS;
pub use identity::ExprTable;
pub use interface::*;
pub use loads::*;
pub use marks::{Marks, Stretch};
pub use naming::*;
pub use observers::*;
pub use params::*;
pub use usage::*;

use crate::bundled;
pub use crate::ids::*;
pub use crate::operations::Op;
use crate::source::{Source, Span};

macro_rules! tables {
    ($($id:ident indexes $table:ident: $item:ty,)*) => {$(
        impl Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.0]
            }
        }
    )*};
}

tables! {
    ModuleId indexes modules: Module,
    FunctionId indexes functions: Function,
    VarId indexes variables: Variable,
    ClassId indexes layouts: Layout,
}

#[derive(Debug, Default)]
pub struct Program {
    /// The script is first, and the modules that it imports follow.
    pub modules: Vec<Module>,
    pub functions: Vec<Function>,
    pub variables: Vec<Variable>,
    pub layouts: Vec<Layout>,
    /// How many ids its expressions have been given.
    pub expr_count: usize,
    /// The top-level variables that a function could read before their declarations have run.
    pub may_be_unset: BTreeSet<VarId>,
    /// The modules whose top levels may throw and be run again, which declares their variables anew.
    pub retried: BTreeSet<ModuleId>,
    /// The functions that are further instances of others: of which, and what sets each apart.
    pub instances: BTreeMap<FunctionId, (FunctionId, String)>,
    /// The functions whose first statement hands small whole Numbers to an instance, with that.
    pub guarded: BTreeMap<FunctionId, FunctionId>,
    /// The bundled modules that the program uses.
    pub bundled: BTreeSet<&'static str>,
    /// The features of `zuzu_std` for the modules that it carries as source.
    pub carried_features: BTreeSet<String>,
    /// The module of `zuzu_std` that has its operators, unless they are the runtime's own.
    pub library: Option<&'static str>,
    /// What the program must tell the runtime about how it was compiled, if it could ask.
    pub settings: Option<Settings>,
    /// What a host can call, if the program has one in place of a process of its own.
    pub interface: Option<Interface>,
    /// Whether its process is an HTTP server, each of whose workers runs the script.
    pub is_server: bool,
    /// Whether it starts workers, which it can cancel.
    pub has_workers: bool,
    /// It is there if the program is lowered for `check`.
    pub naming: Option<Naming>,
}

impl Program {
    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }

    pub fn variable_ids(&self) -> impl Iterator<Item = VarId> + use<> {
        (0..self.variables.len()).map(VarId)
    }

    /// Visits every expression of every function.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        let parts = self.functions.iter().flat_map(|function| function.body.parts());
        parts.for_each(|part| part.walk(&mut visit));
    }

    /// Whether it describes its functions and classes, so that they can be marshalled.
    pub fn has_blueprints(&self) -> bool {
        let mut parts = self.functions.iter().flat_map(|function| function.body.parts());
        parts.any(|part| part.contains(&|expr| matches!(expr.kind, Kind::Op(Op::Describe, _))))
    }

    /// Whether anything in the bundled modules that it uses has this mark.
    pub fn has_marked(&self, mark: &str) -> bool {
        self.bundled_modules().any(|module| module.has_marked(mark))
    }

    fn bundled_modules(&self) -> impl Iterator<Item = &'static bundled::Module> {
        self.bundled.iter().filter_map(|name| bundled::find(name))
    }

    /// The methods of this name that the built-in types and its bundled modules have.
    pub fn library_methods(&self, name: &str) -> impl Iterator<Item = &'static bundled::Function> {
        bundled::members_named(name)
            .filter(|method| method.module.is_none_or(|module| self.bundled.contains(module)))
    }

    pub fn module_of(&self, variable: VarId) -> ModuleId {
        self[self[variable].owner].module
    }

    /// The line of a span in `function`, or 0 for [`Span::NONE`].
    pub fn line(&self, function: FunctionId, span: Span) -> u32 {
        self[self[function].written_in].source.line_of(span)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub module_path: Vec<String>,
    pub denied_capabilities: Vec<String>,
    pub denied_modules: Vec<String>,
    pub debug_level: u32,
}

#[derive(Debug)]
pub struct Module {
    /// As an import names it, such as `app/config`.
    pub name: String,
    pub source: Arc<Source>,
    /// The function that runs the top level.
    pub body: FunctionId,
    /// In a library, a variable of which two programs that import it would each have their own.
    pub state: Option<Span>,
}

impl Module {
    pub fn new(name: &str, source: &Arc<Source>, body: FunctionId) -> Self {
        Self { name: name.into(), source: Arc::clone(source), body, state: None }
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub module: ModuleId,
    /// The module whose source its spans are in. That is its own, unless it is a host's entry.
    pub written_in: ModuleId,
    pub span: Span,
    pub role: Role,
    pub params: Params,
    /// Whether the program's library fits arguments to its parameters, as their counts may differ.
    pub is_lenient: bool,
    pub body: Block,
    /// The comment lines above it.
    pub comments: Vec<String>,
}

impl Function {
    /// The name that the script gives it. One that is predeclared has a name, though not the role.
    pub fn own_name(&self) -> Option<&str> {
        match (self.role, &*self.name) {
            (Role::TopLevel | Role::Continuation, _) => None,
            (Role::Anonymous, "" | "lambda" | "helper" | "task") => None,
            (_, name) => Some(name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The top level of a module.
    TopLevel,
    Anonymous,
    /// The one value of a constant variable.
    Named(VarId),
    /// A method, or the default of a field.
    Method {
        class: ClassId,
        receiver: VarId,
        is_static: bool,
    },
    /// The rest of a long block, which is called where it stood.
    Continuation,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    /// The function that declares it.
    pub owner: FunctionId,
    pub origin: Origin,
    /// Whether it may hold a weak reference, which reading must then follow.
    pub may_be_weak: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Local,
    /// Declared outside any block, so there is only ever one of it.
    TopLevel,
    /// Made by the compiler, to hold an operand.
    Temporary,
    /// The same, for the source of a `let { … }`. It is assigned null once that is done with it.
    Unpacked,
    /// A parameter once it has its default. The one that the call gave is not used again.
    Defaulted(VarId),
}
