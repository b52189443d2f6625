//! The errors and warnings of one lowering.

use std::collections::HashSet;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{Expr, ModuleId};
use crate::source::{Source, Span};
use crate::syntax::ast::Name;

#[derive(Default)]
pub struct Reporter {
    diagnostics: Vec<Diagnostic>,
    /// The modules under way. A span is in the last.
    open: Vec<(ModuleId, Arc<Source>)>,
    faulty: HashSet<ModuleId>,
}

/// A point in the reporting, after which messages can be softened or taken back.
#[derive(Clone, Copy)]
pub struct Checkpoint(usize);

impl Reporter {
    pub fn enter(&mut self, module: ModuleId, source: Arc<Source>) {
        self.open.push((module, source));
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    fn current(&self) -> &(ModuleId, Arc<Source>) {
        self.open.last().expect("code is always inside a module")
    }

    /// An error that has not been recorded yet.
    pub fn problem(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&self.current().1, span, message)
    }

    /// Records an error, and gives what stands in for the faulty expression.
    pub fn report(&mut self, error: Diagnostic) -> Expr {
        self.faulty.insert(self.current().0);
        self.diagnostics.push(error);
        Expr::NULL
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Expr {
        self.report(self.problem(span, message))
    }

    pub fn redeclared(&mut self, name: &Name, first: Span) {
        let error =
            self.problem(name.span, format!("redeclaration of `{}` in the same scope", name.text));
        self.report(error.with_related(first, "first declared here"));
    }

    pub fn warn(&mut self, problem: Diagnostic) {
        self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..problem });
    }

    /// It stays so, even if its errors are softened or taken back.
    pub fn is_faulty(&self, module: ModuleId) -> bool {
        self.faulty.contains(&module)
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|it| it.severity == Severity::Error)
    }

    pub fn first_in(&self, source: &Source) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|it| it.source.name() == source.name())
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.diagnostics.len())
    }

    /// Turns the errors since a checkpoint into warnings.
    pub fn soften_since(&mut self, Checkpoint(first): Checkpoint) {
        self.diagnostics[first..].iter_mut().for_each(|it| it.severity = Severity::Warning);
    }

    pub fn discard_since(&mut self, Checkpoint(first): Checkpoint) {
        self.diagnostics.truncate(first);
    }

    pub fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }
}
