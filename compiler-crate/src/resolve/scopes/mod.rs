//! Scoping: the functions and blocks around the code being lowered, and their names.

mod binding;
mod declaring;
mod exports;
mod frames;
mod lookup;

use std::collections::HashSet;
use std::rc::Rc;

use indexmap::IndexMap;

pub use binding::{Binding, Entry, Rules, Standing, Upcoming};
pub use exports::Provider;
pub use frames::{Enclosing, Frame, MethodContext};

use super::shapes::Shape;
use crate::ir::{self, Expr, FunctionId, ModuleId, Origin, Program, VarId};
use crate::source::Span;

#[derive(Default)]
pub struct Scopes {
    /// One for each module.
    nests: Vec<Nest>,
    /// An import is followed at once, so several modules can be under way. Code is in the last.
    open: Vec<ModuleId>,
    /// The variables that have been used so far.
    mentioned: HashSet<VarId>,
    labels_made: u32,
}

/// What is open in one module, outermost first.
#[derive(Default)]
struct Nest {
    /// The first is the module's top level, which stays afterwards as its exports.
    scopes: Vec<Scope>,
    frames: Vec<Frame>,
    /// Declarations that must come before the statement being lowered.
    hoisted: Vec<Expr>,
}

struct Scope {
    owner: FunctionId,
    /// Whether there is only ever one instance of each of its variables.
    is_top_level: bool,
    /// Whether it is a block's, rather than holding only something like `^^`.
    is_block: bool,
    has_wildcard_import: bool,
    entries: IndexMap<String, Entry>,
    upcoming: IndexMap<String, Upcoming>,
    /// Variables that were referred to before their declaration, and so must exist from the start.
    early: Vec<VarId>,
    /// In a method, its receiver and what is known of its class.
    fields: Option<(VarId, Rc<Shape>)>,
}

impl Scope {
    fn origin(&self) -> Origin {
        if self.is_top_level { Origin::TopLevel } else { Origin::Local }
    }

    /// The names that it has declared, and its fields.
    fn names(&self) -> impl Iterator<Item = &String> {
        self.entries.keys().chain(self.fields.iter().flat_map(|(_, shape)| shape.fields.keys()))
    }

    fn has(&self, name: &str) -> bool {
        self.entries.contains_key(name)
            || self.fields.as_ref().is_some_and(|(_, shape)| shape.field(name).is_some())
    }
}

impl Scopes {
    /// Starts the next module, which sees no name of the one that imports it.
    pub fn enter_module(&mut self) {
        self.open.push(ModuleId(self.nests.len()));
        self.nests.push(Nest::default());
    }

    pub fn leave_module(&mut self) {
        self.open.pop();
    }

    /// The module that the code being lowered is in.
    pub fn module(&self) -> ModuleId {
        *self.open.last().expect("code is always inside a module")
    }

    fn nest(&self) -> &Nest {
        &self.nests[self.module().0]
    }

    fn nest_mut(&mut self) -> &mut Nest {
        let module = self.module();
        &mut self.nests[module.0]
    }

    fn scope(&self) -> &Scope {
        self.nest().scopes.last().expect("code is always inside a scope")
    }

    fn scope_mut(&mut self) -> &mut Scope {
        self.nest_mut().scopes.last_mut().expect("code is always inside a scope")
    }

    pub fn open(&mut self) {
        let scope = Scope {
            owner: self.frame().id,
            is_top_level: self.depth() == 0,
            is_block: false,
            has_wildcard_import: false,
            entries: IndexMap::new(),
            upcoming: IndexMap::new(),
            early: Vec::new(),
            fields: None,
        };
        self.nest_mut().scopes.push(scope);
    }

    /// Opens the scope of a class's body, whose variables are as unique as those around it.
    pub fn open_class(&mut self) {
        let is_top_level = self.is_top_level();
        self.open();
        self.scope_mut().is_top_level = is_top_level;
    }

    pub fn close(&mut self) {
        self.nest_mut().scopes.pop();
    }

    /// Makes the innermost scope that of a block, which is going to declare `upcoming`.
    pub fn start_block(&mut self, upcoming: IndexMap<String, Upcoming>) {
        let scope = self.scope_mut();
        scope.is_block = true;
        scope.upcoming = upcoming;
    }

    /// How many scopes are open.
    pub fn depth(&self) -> usize {
        self.nest().scopes.len()
    }

    pub fn is_top_level(&self) -> bool {
        self.scope().is_top_level
    }

    /// That of a variable which is declared here.
    pub fn origin(&self) -> Origin {
        self.scope().origin()
    }

    pub fn mention(&mut self, variable: VarId) {
        self.mentioned.insert(variable);
    }

    pub fn is_mentioned(&self, variable: VarId) -> bool {
        self.mentioned.contains(&variable)
    }
}

fn add_variable(
    program: &mut Program,
    name: &str,
    span: Span,
    owner: FunctionId,
    origin: Origin,
) -> VarId {
    program.variables.push(ir::Variable {
        name: name.into(),
        span,
        owner,
        origin,
        may_be_weak: false,
    });
    VarId(program.variables.len() - 1)
}
