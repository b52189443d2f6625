//! The top level of a script or a module.

use std::sync::Arc;

use super::blocks::Ending;
use super::scope::Binding;
use super::{Lowerer, Parsed, Unit};
use crate::ir::{self, Block, Callee, Expr, ModuleId, Op, Role};
use crate::options::Target;
use crate::source::{Source, Span};
use crate::syntax::ast::{self, ImportNames, Name};

impl Lowerer<'_> {
    /// Lowers a whole file. `is_needed_now` says that the importer's top level cannot run without it.
    pub(super) fn module(&mut self, name: &str, parsed: Parsed, is_needed_now: bool) -> ModuleId {
        let (importer, Parsed { source, tree }) = (self.current, parsed);
        let needed_by = (is_needed_now && !self.units.is_empty()).then_some(importer);
        let id = self.begin_module(name, source, needed_by);
        let body = match tree {
            Ok(parsed) if id == ModuleId::SCRIPT => {
                let body = self.script(&parsed.body);
                self.with_introductions(body)
            }
            Ok(parsed) => self.block_in_current_scope(&parsed.body, Ending::Discard),
            Err(error) => Block::of([self.report(error)]),
        };
        self.end_function(body, Span::NONE);
        self.current = importer;
        id
    }

    /// Makes a new module the current one, and begins its top level.
    pub(super) fn begin_module(
        &mut self,
        name: &str,
        source: Arc<Source>,
        needed_by: Option<ModuleId>,
    ) -> ModuleId {
        self.current = ModuleId(self.units.len());
        self.units.push(Unit {
            source: Arc::clone(&source),
            scopes: Vec::new(),
            frames: Vec::new(),
            hoisted: Vec::new(),
            recordings: Vec::new(),
            aliases: Default::default(),
            needed_by,
            has_errors: false,
            may_have_skipped: false,
            is_script: self.current == ModuleId::SCRIPT,
        });
        let function = self.begin_function(name, Role::TopLevel, Span::START);
        self.program.modules.push(ir::Module::new(name, &source, function));
        self.current
    }

    /// The script's own top level comes after what is preloaded, and before `__main__`.
    pub(super) fn script(&mut self, top_level: &ast::Block) -> Block {
        let mut preloads = Vec::new();
        for module in &self.options.preload {
            let module = Name { text: module.clone(), span: Span::default() };
            self.import(
                &ast::Import {
                    module,
                    optional: false,
                    names: ImportNames::All(Span::default()),
                    condition: None,
                },
                &mut preloads,
            );
        }
        let mut body = self.block_in_current_scope(top_level, Ending::Discard);
        body.statements.splice(0..0, preloads);
        let last = match self.options.target {
            Target::Server => Some(self.hand_over_to_server()),
            _ => self.call_of_main(top_level),
        };
        if last.is_none() {
            self.warn_if_unserved();
        }
        body.statements.extend(last);
        body
    }

    /// The evaluator must know of the program's modules before anything runs.
    pub(super) fn with_introductions(&mut self, mut body: Block) -> Block {
        let mut introductions = self.introduce_modules(&body);
        introductions.extend(self.carry_modules());
        body.statements.splice(0..0, introductions);
        body
    }

    fn call_of_main(&mut self, top_level: &ast::Block) -> Option<Expr> {
        let Binding::Var(main, _) = self.visible("__main__")? else { return None };
        let definition =
            self.program.functions.iter().find(|function| function.role == Role::Named(main));
        let takes_nothing =
            definition.is_some_and(|function| function.params.variables().next().is_none());
        // No line of the script makes this call, so a trace shows one only if the call is at fault.
        let fits = definition.is_some_and(|it| takes_nothing || it.params.accept(1, false));
        let span = match self.program.module_of(main) {
            _ if fits => Span::NONE,
            home if home == self.current => self.program[main].span,
            _ => self.unit().scopes[0].entries.get("__main__").map_or(Span::NONE, |it| it.span),
        };
        let argv = (!takes_nothing).then(|| Expr::op(Op::ProgramArguments, span, []));
        let call = Expr::call(Callee::Value(main.into()), span, argv);
        let is_async = top_level.statements.iter().any(|statement| {
            matches!(&statement.kind, ast::StmtKind::Function(ast::NamedFunction { name, function: Some(function) })
                if name.text == "__main__" && function.is_async)
        });
        Some(if is_async { Expr::op(Op::Await, span, [call]) } else { call })
    }
}
