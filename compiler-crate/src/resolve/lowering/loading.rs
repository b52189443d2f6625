//! Where lowering and loading meet: a module's body is lowered when it is first imported.

use std::sync::Arc;

use super::Lowerer;
use super::blocks::Ending;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Block, Expr, Kind, ModuleId, Role};
use crate::outline::Outline;
use crate::resolve::evaluation::import_check;
use crate::resolve::modules::{Arrival, Found, Parsed};
use crate::resolve::scopes::Provider;
use crate::source::{Source, Span};
use crate::syntax::ast::{self, Name};

impl Lowerer<'_> {
    /// Finds a module, and lowers it if it is new. Its errors are warnings if the import `may_fail`.
    pub(super) fn provider(
        &mut self,
        module: &Name,
        may_fail: bool,
    ) -> Result<Provider, Box<Diagnostic>> {
        let is_needed_now =
            !may_fail && self.scopes.frame().role == Role::TopLevel && self.scopes.is_top_level();
        let arrival = if is_needed_now { Arrival::Needed } else { Arrival::Deferred };
        let id = match self.modules.find(module, &self.reporter)? {
            Found::Bundled(module) => {
                self.linker.note_import(module.name);
                return Ok(Provider::Bundled(module));
            }
            Found::Known(id) => id,
            Found::Running(outline) => self.running_module(&module.text, &outline),
            Found::New(parsed) => {
                let before = self.reporter.checkpoint();
                let id = self.imported_module(&module.text, parsed, arrival);
                if may_fail {
                    self.reporter.soften_since(before);
                }
                id
            }
        };
        self.modules.check_import(module, id, arrival, &self.reporter)?;
        self.blueprints.record_import(id, &self.scopes);
        Ok(Provider::Compiled(id))
    }

    /// What importing `module` runs: any check that it is allowed, and then its top level.
    pub(super) fn load_of(&self, module: &Name, provider: Provider) -> Option<Expr> {
        let is_outside_eval =
            self.modules.is_in_script() && self.scopes.frame().role == Role::TopLevel;
        let mut steps =
            Vec::from_iter(import_check(&module.text, module.span).filter(|_| !is_outside_eval));
        if let Provider::Compiled(id) = provider {
            steps.push(Kind::Load(id).at(module.span));
        }
        (!steps.is_empty()).then(|| Expr::sequence(steps))
    }

    pub(super) fn imported_module(
        &mut self,
        name: &str,
        parsed: Parsed,
        arrival: Arrival,
    ) -> ModuleId {
        self.module(name, parsed, arrival, |this, body| {
            this.block_in_current_scope(body, Ending::Discard)
        })
    }

    /// Lowers a whole file, whose top level is given to `lower`.
    pub(super) fn module(
        &mut self,
        name: &str,
        parsed: Parsed,
        arrival: Arrival,
        lower: impl FnOnce(&mut Self, &ast::Block) -> Block,
    ) -> ModuleId {
        let id = self.begin_module(name, parsed.source, arrival);
        let body = match parsed.tree {
            Ok(tree) => lower(self, &tree.body),
            Err(error) => Block::of([self.reporter.report(error)]),
        };
        self.end_module(body);
        id
    }

    /// A module with no code here, whose names stand for those of one that the program has.
    fn running_module(&mut self, name: &str, outline: &Outline) -> ModuleId {
        let id = self.begin_module(name, Arc::new(Source::new(name, "")), Arrival::Deferred);
        self.running.adopt(outline, &mut self.scopes, &mut self.shapes, &mut self.program);
        self.end_module(Block::default());
        id
    }

    /// Makes a new module the current one, and begins its top level.
    pub(super) fn begin_module(
        &mut self,
        name: &str,
        source: Arc<Source>,
        arrival: Arrival,
    ) -> ModuleId {
        let id = self.modules.enter(name, Arc::clone(&source), arrival);
        self.reporter.enter(id, Arc::clone(&source));
        self.scopes.enter_module();
        let function =
            self.scopes.begin_function(&mut self.program, name, Role::TopLevel, Span::START);
        self.program.modules.push(ir::Module::new(name, &source, function));
        id
    }

    /// Finishes its top level, and goes back to its importer.
    pub(super) fn end_module(&mut self, body: Block) {
        self.sugar().end_function(body, Span::NONE);
        self.scopes.leave_module();
        self.reporter.leave();
        self.modules.leave();
    }
}
