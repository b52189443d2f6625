//! From the IR, and what is proven about it, to the typed IR.
//!
//! Each expression comes out in the Rust type that suits it, and is converted where its user wants
//! another. Any type converts to any other, so the result is well typed however little is proven.

mod arguments;
mod blocks;
mod callbacks;
mod calls;
mod collections;
mod constructors;
mod conversions;
mod dispatch;
mod effects;
mod expressions;
mod fields;
mod functions;
mod invariants;
mod items;
mod library;
mod lifetimes;
mod moves;
mod operations;
mod peeks;
mod plans;
mod records;
mod reprs;
mod steps;
mod text;
mod writes;

use std::collections::HashMap;

use crate::infer::{Facts, Ty};
use crate::ir::{self, FunctionId, ModuleId, VarId};
use crate::operations::Repr;
use crate::typed::{self, Expr, Kind};

use constructors::Constructor;
use dispatch::Dispatcher;
use lifetimes::Consumer;

pub fn program<'a>(facts: &'a Facts<'a>, keeps_unused: bool) -> typed::Program<'a> {
    let source = facts.program;
    let mut specialiser = Specialiser {
        facts,
        source,
        program: typed::Program {
            source,
            marks: ir::Marks::of(source),
            functions: source.functions.iter().map(|_| None).collect(),
            variables: source.variable_ids().map(|id| facts.variable(id)).collect(),
            classes: facts.classes.ids().map(|id| facts.class(id)).collect(),
            records: records::all(facts),
        },
        keeps_unused,
        waiting: Vec::new(),
        constructors: HashMap::new(),
        dispatchers: HashMap::new(),
        function: source[ModuleId::SCRIPT].body,
        module: ModuleId::SCRIPT,
        consumer: Consumer::default(),
    };
    specialiser.all_functions();
    let mut program = specialiser.program;
    steps::prune(&mut program, facts.observers);
    invariants::hoist(&mut program, facts);
    moves::mark(&mut program, facts);
    effects::infer(&mut program);
    program
}

struct Specialiser<'a> {
    facts: &'a Facts<'a>,
    source: &'a ir::Program,
    program: typed::Program<'a>,
    keeps_unused: bool,
    /// The functions that have a signature, and no body yet.
    waiting: Vec<FunctionId>,
    constructors: HashMap<Constructor, FunctionId>,
    /// By the name of their method.
    dispatchers: HashMap<&'a str, Vec<(Dispatcher, FunctionId)>>,
    function: FunctionId,
    /// Where the code being made will stand, which decides what it can name.
    module: ModuleId,
    consumer: Consumer<'a>,
}

/// An expression, and what is proven of its value.
#[derive(Clone)]
struct Known {
    expr: Expr,
    ty: Ty,
}

impl From<Expr> for Known {
    fn from(expr: Expr) -> Known {
        Known { ty: Ty::of_repr(expr.repr), expr }
    }
}

impl Specialiser<'_> {
    /// A local that the script does not have.
    fn new_variable(&mut self, name: &str, repr: Repr) -> VarId {
        self.program.new_variable(name, self.module, repr)
    }

    /// The mark of an expression of the function being made.
    fn mark(&self, expr: &ir::Expr) -> u32 {
        self.program.marks.at(self.function, expr.span)
    }

    fn read(&self, variable: VarId) -> Expr {
        Kind::Var(variable).of(self.program[variable].repr)
    }

    /// Whether the code being made can name an item of `home`. The imported modules are a crate
    /// that the script depends on.
    fn can_name(&self, home: ModuleId) -> bool {
        reprs::can_name(self.module, home)
    }
}
