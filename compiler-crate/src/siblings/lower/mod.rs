//! What every lowering needs: scopes, functions, loops, modules and messages.
//!
//! An error is recorded and lowering goes on, with null in place of the faulty part, so that one
//! run reports them all.

mod blocks;
mod control;
mod functions;
mod host;
mod library;
mod modules;
mod scopes;
mod targets;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use blocks::{flatten, flattened, valued};
pub use library::Library;
pub use scopes::Access;
pub use targets::Target;

use super::{FrontEnd, Node};
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{self, Expr, FunctionId, Kind, Literal, ModuleId, Op, Origin, Signature, VarId};
use crate::loader::Loader;
use crate::source::{Source, Span};

use functions::Frame;
use scopes::Scope;

pub struct Lowerer<'a, L> {
    pub language: L,
    pub program: ir::Program,
    loader: &'a mut dyn Loader,
    diagnostics: Vec<Diagnostic>,
    /// The name of the file that the compiler was given.
    script: String,
    /// The names of the files that have begun an import, oldest first.
    importers: Vec<String>,
    unit: Unit,
    /// The imported ones by the names of their files, those that are under way too.
    modules: HashMap<String, ModuleId>,
    /// The top-level variables of each module that is done.
    exports: HashMap<ModuleId, Vec<(String, VarId)>>,
    /// The functions that variables are declared as.
    functions: HashMap<VarId, FunctionId>,
    signatures: HashMap<FunctionId, Signature>,
    /// The variables that change after their declaration.
    assigned: HashSet<VarId>,
    labels_made: u32,
}

/// The state of lowering one module.
struct Unit {
    id: ModuleId,
    source: Arc<Source>,
    /// These two are outermost first.
    scopes: Vec<Scope>,
    frames: Vec<Frame>,
}

impl Unit {
    fn new(id: ModuleId, source: Arc<Source>) -> Self {
        Self { id, source, scopes: Vec::new(), frames: Vec::new() }
    }
}

impl<'a, L: FrontEnd> Lowerer<'a, L> {
    pub fn new(loader: &'a mut dyn Loader, script: &str) -> Self {
        Self {
            language: L::default(),
            program: ir::Program { library: Some(L::LIBRARY.name), ..ir::Program::default() },
            loader,
            diagnostics: Vec::new(),
            script: script.into(),
            importers: Vec::new(),
            unit: Unit::new(ModuleId::SCRIPT, Arc::new(Source::new(script, ""))),
            modules: HashMap::new(),
            exports: HashMap::new(),
            functions: HashMap::new(),
            signatures: HashMap::new(),
            assigned: HashSet::new(),
            labels_made: 0,
        }
    }

    pub fn finish(self) -> (ir::Program, Vec<Diagnostic>) {
        (self.program, self.diagnostics)
    }

    pub fn expr(&mut self, node: &Node<L::Rule>) -> Expr {
        stacker::maybe_grow(256 << 10, 16 << 20, || L::node(self, node))
    }

    pub fn exprs(&mut self, nodes: &[Node<L::Rule>]) -> Vec<Expr> {
        nodes.iter().map(|node| self.expr(node)).collect()
    }

    /// The value of a node that may be left out.
    pub fn expr_or_null(&mut self, node: Option<&Node<L::Rule>>) -> Expr {
        node.map_or(Expr::NULL, |node| self.expr(node))
    }

    /// An operation on the children of `node`.
    pub fn operate(&mut self, op: Op, node: &Node<L::Rule>) -> Expr {
        let operands = self.exprs(&node.children);
        self.op(op, node, operands)
    }

    /// An operation that throws at `node`.
    pub fn op(&self, op: Op, node: &Node<L::Rule>, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::op(op, node.span, operands)
    }

    /// The source text from one offset to another.
    pub fn between(&self, start: u32, end: u32) -> &str {
        &self.unit.source.text()[Span { start, end }.range()]
    }

    pub fn problem(&self, node: &Node<L::Rule>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&self.unit.source, node.span, message)
    }

    /// Records an error, and gives what stands in for the faulty expression.
    pub fn report(&mut self, error: Diagnostic) -> Expr {
        self.diagnostics.push(error);
        Expr::NULL
    }

    pub fn error(&mut self, node: &Node<L::Rule>, message: impl Into<String>) -> Expr {
        self.report(self.problem(node, message))
    }

    pub fn warn(&mut self, problem: Diagnostic) {
        self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..problem });
    }

    /// Refuses a part of the language that zz2rs leaves out.
    pub fn unsupported(&mut self, node: &Node<L::Rule>, feature: &str) -> Expr {
        self.error(node, format!("zz2rs does not support {feature}"))
    }

    pub fn variable(&mut self, name: &str, span: Span, origin: Origin) -> VarId {
        let (name, owner) = (name.into(), self.frame().id);
        self.program.variables.push(ir::Variable { name, span, owner, origin, may_be_weak: false });
        VarId(self.program.variables.len() - 1)
    }

    /// A variable of the compiler's own, which `setup` declares.
    pub fn scratch(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> VarId {
        let variable = self.variable(name, value.span, Origin::Temporary);
        setup.push(declare(variable, value));
        variable
    }

    /// Evaluates `value` now, as part of `setup`, and gives a way to refer to it later.
    pub fn temporary(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        if matches!(value.kind, Kind::Literal(_)) {
            value
        } else {
            self.scratch(name, value, setup).into()
        }
    }
}

pub fn declare(variable: VarId, value: Expr) -> Expr {
    let span = value.span;
    Kind::Let(variable, Box::new(value)).at(span)
}

pub fn assign(variable: VarId, value: Expr) -> Expr {
    let span = value.span;
    Kind::Assign(variable, Box::new(value)).at(span)
}

/// These three take Booleans.
pub fn and(left: Expr, right: Expr) -> Expr {
    Kind::And(Box::new(left), Box::new(right)).into()
}

pub fn or(left: Expr, right: Expr) -> Expr {
    Kind::Or(Box::new(left), Box::new(right)).into()
}

pub fn not(condition: Expr) -> Expr {
    Expr::op(Op::Not, Span::NONE, [condition])
}

pub fn is_null(value: Expr) -> Expr {
    Expr::op(Op::IsNull, Span::NONE, [value])
}

pub fn int(int: i64) -> Expr {
    Literal::Int(int).into()
}

pub fn count(count: usize) -> Expr {
    Literal::Count(count).into()
}

pub fn boolean(truth: bool) -> Expr {
    Literal::Bool(truth).into()
}

/// The pieces of a string as one literal, or else as the operands of `interpolate`.
pub fn joined(pieces: impl IntoIterator<Item = Expr>, interpolate: Op, span: Span) -> Expr {
    let mut merged = vec![Expr::text("")];
    for piece in pieces {
        match (merged.last_mut().map(|last| &mut last.kind), &piece.kind) {
            (Some(Kind::Literal(Literal::Str(text))), Kind::Literal(Literal::Str(more))) => {
                *text += more
            }
            _ => merged.push(piece),
        }
    }
    if merged.len() == 1 {
        return merged.remove(0);
    }
    merged.retain(
        |piece| !matches!(&piece.kind, Kind::Literal(Literal::Str(text)) if text.is_empty()),
    );
    Expr::op(interpolate, span, merged)
}
