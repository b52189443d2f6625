//! Parsing modules before their imports are lowered, so that the cores can share the work.

use std::sync::Arc;

use super::Modules;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax::ast::{self, StmtKind};
use crate::{bundled, parallel, syntax};

pub struct Parsed {
    pub source: Arc<Source>,
    pub tree: Result<ast::Program, Diagnostic>,
}

impl Parsed {
    pub fn new(source: impl Into<Arc<Source>>) -> Self {
        let source = source.into();
        Self { tree: syntax::parse(&source), source }
    }

    /// The modules that its top level imports.
    fn imports(&self) -> impl Iterator<Item = String> {
        let statements = self.tree.iter().flat_map(|tree| &tree.body.statements);
        statements.filter_map(|statement| match &statement.kind {
            StmtKind::Import(import) => Some(import.module.text.clone()),
            _ => None,
        })
    }
}

impl Modules<'_> {
    /// Parses a script, and then what it imports, a generation at a time. A module that cannot
    /// be read is left for its import to report.
    pub fn parse_with_imports(&mut self, script: Source) -> Parsed {
        let script = Parsed::new(script);
        let mut wanted = Vec::from_iter(script.imports());
        while !wanted.is_empty() {
            wanted.sort();
            wanted.dedup();
            wanted.retain(|name| {
                !self.parsed.contains_key(name)
                    && self.named(name).is_none()
                    && bundled::find(name).is_none()
                    && !self.is_module_denied(name)
            });
            let read = |name: String| Some((Arc::new(self.loader.load(&name).ok()??), name));
            let sources = Vec::from_iter(wanted.drain(..).filter_map(read));
            let trees =
                parallel::map(sources.len(), || |index| Parsed::new(Arc::clone(&sources[index].0)));
            wanted.extend(trees.iter().flat_map(Parsed::imports));
            self.parsed.extend(sources.into_iter().map(|(_, name)| name).zip(trees));
        }
        script
    }
}
