//! The walk over the syntax tree. It decides what is lowered in which order, and leaves each job
//! that has state of its own to one of its fields.

mod assignment;
mod blocks;
mod calls;
mod classes;
mod control;
mod declarations;
mod evaluating;
mod expressions;
mod functions;
mod imports;
mod loading;
mod names;
mod parameters;
mod roots;
mod testing;

pub use roots::{Fragment, Input, Library, Refusal, batch, fragment, input, libraries, program};

use super::blueprints::Blueprints;
use super::evaluation::{Linker, Running};
use super::host::Signatures;
use super::modules::Modules;
use super::notes::Notes;
use super::reporter::Reporter;
use super::scopes::Scopes;
use super::shapes::Shapes;
use super::sugar::Sugar;
use crate::ir::{self, Origin, VarId};
use crate::loader::Loader;
use crate::options::Options;
use crate::source::Span;

struct Lowerer<'a> {
    options: &'a Options,
    program: ir::Program,
    modules: Modules<'a>,
    scopes: Scopes,
    shapes: Shapes,
    reporter: Reporter,
    linker: Linker,
    running: Running,
    blueprints: Blueprints,
    signatures: Signatures,
    notes: Notes,
    /// Whether a `__file__` has been warned of.
    has_named_file: bool,
    /// In a snippet, the host's variables that it has named so far.
    inputs: Option<Vec<ir::Input>>,
}

impl<'a> Lowerer<'a> {
    fn new(loader: &'a mut dyn Loader, options: &'a Options, blueprints: Blueprints) -> Self {
        Self {
            options,
            program: ir::Program::default(),
            modules: Modules::new(loader, options),
            scopes: Scopes::default(),
            shapes: Shapes::default(),
            reporter: Reporter::default(),
            linker: Linker::default(),
            running: Running::default(),
            blueprints,
            signatures: Signatures::default(),
            notes: Notes::new(options.is_only_checked),
            has_named_file: false,
            inputs: None,
        }
    }

    fn sugar(&mut self) -> Sugar<'_> {
        Sugar::new(&mut self.program, &mut self.scopes, &mut self.linker)
    }

    fn variable(&mut self, name: &str, span: Span, origin: Origin) -> VarId {
        self.scopes.variable(&mut self.program, name, span, origin)
    }

    fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open();
        let lowered = lower(self);
        self.scopes.close();
        lowered
    }
}
