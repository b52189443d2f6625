//! Modules whose exports a Rust program calls.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Block, Exports, Interface, Kind, ModuleId};
use crate::loader::Loader;
use crate::options::Options;
use crate::resolve::host::Exporter;
use crate::resolve::lowering::Lowerer;
use crate::resolve::modules::Arrival;
use crate::source::Source;

/// A file that a host is to call.
#[derive(Clone)]
pub struct Library {
    /// The Rust module for its exports, if it is one of several.
    pub rust_name: Option<String>,
    /// What an import would call it.
    pub module: String,
    pub source: Source,
}

/// Lowers `files` as one program, so that they share their modules.
pub fn libraries(
    files: &[Library],
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    super::lower(loader, options, |lowerer| lowerer.libraries(files))
}

impl Lowerer<'_> {
    /// Lowers each file as a module, under a script that imports them and has their entries.
    pub(super) fn libraries(&mut self, files: &[Library]) {
        let name = files.first().map_or("", |file| file.source.name());
        self.begin_module("main", Arc::new(Source::new(name, "")), Arrival::Script);
        let modules = Vec::from_iter(files.iter().map(|file| self.library(file)));
        let exporter = Exporter::new(&mut self.program, &mut self.scopes, &self.signatures);
        let exports = files.iter().zip(exporter.export(&modules, &self.shapes));
        let exports = exports.map(|(file, it)| Exports { name: file.rust_name.clone(), ..it });
        self.program.interface = Some(Interface::Library(exports.collect()));
        // This runs before the first call of an entry.
        let loads = Vec::from_iter(modules.into_iter().map(|it| Kind::Load(it).into()));
        let body = self.with_introductions(Block::of(loads));
        self.end_module(body);
    }

    fn library(&mut self, file: &Library) -> ModuleId {
        // An earlier one may have imported it.
        self.modules.named(&file.module).unwrap_or_else(|| {
            let parsed = self.modules.parse_with_imports(file.source.clone());
            self.imported_module(&file.module, parsed, Arrival::Needed)
        })
    }
}
