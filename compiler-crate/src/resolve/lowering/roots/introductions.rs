//! What the evaluator must be told of a program's modules before anything runs.

use std::sync::Arc;

use crate::ir::{Block, Expr, Kind, ModuleId};
use crate::resolve::blueprints::Blueprints;
use crate::resolve::evaluation::{Exposure, NamedModules};
use crate::resolve::lowering::Lowerer;
use crate::resolve::modules::Arrival;
use crate::source::{Source, Span};
use crate::syntax::ast::Name;

impl Lowerer<'_> {
    /// Puts the introductions before the `body` of the first module.
    pub(super) fn with_introductions(&mut self, mut body: Block) -> Block {
        let mut introductions = self.introduce_modules(&body);
        introductions.extend(self.blueprints.carry_modules(&self.program, &mut self.linker));
        body.statements.splice(0..0, introductions);
        body
    }

    /// The statements that tell the evaluator, if it is linked, about the program's modules.
    fn introduce_modules(&mut self, script: &Block) -> Vec<Expr> {
        if !self.linker.has_evaluator() {
            return Vec::new();
        }
        if !self.linker.reaches_modules() {
            return vec![self.linker.announce()];
        }
        self.link_named_modules(script);
        let mut statements =
            if self.linker.reaches_anything() { self.carry_own_modules() } else { Vec::new() };
        statements.push(self.linker.announce());
        for module in self.modules.imported() {
            if !self.reporter.is_faulty(module) && !self.modules.is_script(module) {
                statements.push(self.introduce(module));
            }
        }
        statements
    }

    /// Hands the evaluator the source of each carried module, and of all that those import. They
    /// are lowered apart, only to learn what they need, so an error in one waits for its import.
    fn carry_own_modules(&mut self) -> Vec<Expr> {
        let names = self.modules.carried(&mut self.reporter);
        let mut apart = Lowerer::new(self.modules.loader(), self.options, Blueprints::default());
        apart.begin_module("carrier", Arc::new(Source::new("", "")), Arrival::Script);
        for text in names {
            let _ = apart.provider(&Name { text, span: Span::default() }, true);
        }
        apart.link_named_modules(&Block::default());
        let Lowerer { mut program, mut linker, .. } = apart;
        linker.link_imported();
        linker.finish(&mut program);
        self.program.carried_features = program.features();
        self.linker.carry(&program)
    }

    /// Lets evaluated code share a compiled module, which is loaded when that first imports it.
    fn introduce(&mut self, module: ModuleId) -> Expr {
        let exposure = Exposure::of_module(module, &self.scopes, &self.shapes, &self.program);
        let span = Span::default();
        self.sugar().begin_helper(None, span);
        let values = Kind::Array(self.exposed_values(&exposure, span));
        let result = Expr::after(vec![Kind::Load(module).into()], values.into());
        let load = self.sugar().end_helper(result, span);
        let (name, outline) = (&self.program[module].name, exposure.into_outline().to_string());
        self.linker.call_evaluator("share", [Expr::text(name), Expr::text(outline), load])
    }

    fn link_named_modules(&mut self, script: &Block) {
        let (mut named, before) = (NamedModules::new(script), self.reporter.checkpoint());
        while let Some(text) = named.next_in(&self.program) {
            // The text may never be evaluated. If it is, the import fails then, and says why.
            let _ = self.provider(&Name { text, span: Span::default() }, true);
        }
        self.reporter.discard_since(before);
    }
}
