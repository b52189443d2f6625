//! A script that stands inside a Rust function, and borrows its variables.

use std::sync::Arc;

use super::blocks::Ending;
use super::scope::{Binding, Entry, Rules, Standing};
use super::{Lowerer, builtins};
use crate::ir::{self, Input, Interface, ModuleId, Origin, Params, VarId};
use crate::source::{Source, Span};
use crate::syntax;
use crate::syntax::ast::{Name, StmtKind, TOPIC};

/// Where the entry's frame, and the scope of its parameters, are: next after the top level's.
const ENTRY: usize = 1;

impl Lowerer<'_> {
    /// Lowers a script as the body of a function, so that each run has variables of its own.
    pub(super) fn snippet(&mut self, source: Source) {
        let source = Arc::new(source);
        self.begin_module("main", Arc::clone(&source), None);
        let top_level = match syntax::parse(&source) {
            Ok(parsed) => parsed.body,
            Err(error) => return self.diagnostics.push(error),
        };
        let entry = self.begin_entry("snippet", Span::START);
        self.inputs = Some(Vec::new());
        let body = self.block(&top_level, Ending::Value);
        let inputs = self.inputs.take().unwrap_or_default();
        let last = top_level.statements.last().map(|statement| &statement.kind);
        let has_value = matches!(last, Some(StmtKind::Expr(_)));

        self.program[entry].params = Params::fixed(self.frame().params.clone());
        self.end_function(body, Span { start: top_level.span.end, ..top_level.span });
        self.program.interface = Some(Interface::Snippet { entry, inputs, has_value });
        self.end_hosted_script(Vec::new());
    }

    /// In a snippet, declares a name that means nothing else as one of the host's variables.
    pub(super) fn admit_input(&mut self, name: &Name) {
        if self.inputs.is_none() || self.current != ModuleId::SCRIPT {
            return;
        }
        let text = name.text.as_str();
        // A variable further down only shadows the host's, as in `let n := n + 1`.
        let mut upcoming = self.unit().scopes.iter().filter_map(|scope| scope.upcoming.get(text));
        if upcoming.any(|upcoming| upcoming.is_function)
            || builtins::is_special(text)
            || [TOPIC, "self"].contains(&text)
            || self.look_up(text).is_some()
        {
            return;
        }
        let variable = VarId(self.program.variables.len());
        self.program.variables.push(ir::Variable {
            name: text.into(),
            span: name.span,
            owner: self.unit().frames[ENTRY].id,
            origin: Origin::Local,
            may_be_weak: false,
        });
        let binding = Binding::Var(variable, Rules::CONST);
        let unit = self.unit_mut();
        unit.frames[ENTRY].params.push(variable);
        unit.scopes[ENTRY]
            .entries
            .insert(text.into(), Entry { binding, span: name.span, standing: Standing::Firm });
        self.inputs.get_or_insert_default().push(Input { name: text.into(), span: name.span });
    }
}
