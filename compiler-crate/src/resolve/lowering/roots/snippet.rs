//! A script that stands inside a Rust function, and borrows its variables.

use std::sync::Arc;

use crate::ir::{Block, Input, Interface, ModuleId, Params};
use crate::resolve::lowering::Lowerer;
use crate::resolve::lowering::blocks::Ending;
use crate::resolve::modules::Arrival;
use crate::resolve::{builtins, host};
use crate::source::{Source, Span};
use crate::syntax;
use crate::syntax::ast::{Name, StmtKind, TOPIC};

impl Lowerer<'_> {
    /// Lowers a script as the body of a function, so that each run has variables of its own.
    pub(super) fn snippet(&mut self, source: Source) {
        let source = Arc::new(source);
        self.begin_module("main", Arc::clone(&source), Arrival::Script);
        let top_level = match syntax::parse(&source) {
            Ok(parsed) => parsed.body,
            Err(error) => {
                self.reporter.report(error);
                return;
            }
        };
        let entry = host::begin_entry("snippet", Span::START, &mut self.scopes, &mut self.program);
        self.inputs = Some(Vec::new());
        let body = self.block(&top_level, Ending::Value);
        let inputs = self.inputs.take().unwrap_or_default();
        let last = top_level.statements.last().map(|statement| &statement.kind);
        let has_value = matches!(last, Some(StmtKind::Expr(_)));

        self.program[entry].params = Params::fixed(self.scopes.frame().params.clone());
        self.sugar().end_function(body, Span { start: top_level.span.end, ..top_level.span });
        self.program.interface = Some(Interface::Snippet { entry, inputs, has_value });
        let body = self.with_introductions(Block::default());
        self.end_module(body);
    }

    /// In a snippet, declares a name that means nothing else as one of the host's variables.
    pub(in crate::resolve::lowering) fn admit_input(&mut self, name: &Name) {
        if self.inputs.is_none() || self.scopes.module() != ModuleId::SCRIPT {
            return;
        }
        let text = name.text.as_str();
        // A variable further down only shadows the host's, as in `let n := n + 1`.
        if self.scopes.upcoming(text).any(|upcoming| upcoming.is_function)
            || builtins::is_special(text)
            || [TOPIC, "self"].contains(&text)
            || self.look_up(name).is_some()
        {
            return;
        }
        self.scopes.declare_input(&mut self.program, name);
        self.inputs.get_or_insert_default().push(Input { name: text.into(), span: name.span });
    }
}
