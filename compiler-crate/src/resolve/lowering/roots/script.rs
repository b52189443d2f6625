//! A script that is run or served.

use crate::ir::{Block, Callee, Expr, Literal, Op, Role};
use crate::options::Target;
use crate::resolve::host::HANDLER;
use crate::resolve::lowering::Lowerer;
use crate::resolve::lowering::blocks::Ending;
use crate::resolve::scopes::Binding;
use crate::source::Span;
use crate::syntax::ast::{self, ImportNames, Name};

impl Lowerer<'_> {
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

    fn call_of_main(&mut self, top_level: &ast::Block) -> Option<Expr> {
        self.notes.used_unseen("__main__", &self.scopes);
        let Binding::Var(main, _) = self.scopes.visible("__main__")? else { return None };
        let definition =
            self.program.functions.iter().find(|function| function.role == Role::Named(main));
        let takes_nothing =
            definition.is_some_and(|function| function.params.variables().next().is_none());
        // No line of the script makes this call, so a trace shows one only if the call is at fault.
        let fits = definition.is_some_and(|it| takes_nothing || it.params.accept(1, false));
        let span = match self.program.module_of(main) {
            _ if fits => Span::NONE,
            home if home == self.scopes.module() => self.program[main].span,
            _ => self
                .scopes
                .top_level(self.scopes.module())
                .get("__main__")
                .map_or(Span::NONE, |it| it.span),
        };
        let argv = (!takes_nothing).then(|| Expr::op(Op::ProgramArguments, span, []));
        let call = Expr::call(Callee::Value(main.into()), span, argv);
        let is_async = top_level.statements.iter().any(|statement| {
            matches!(&statement.kind, ast::StmtKind::Function(ast::NamedFunction { name, function: Some(function) })
                if name.text == "__main__" && function.is_async)
        });
        Some(if is_async { Expr::op(Op::Await, span, [call]) } else { call })
    }

    /// What a server's script does after its top level, in place of calling `__main__`.
    fn hand_over_to_server(&mut self) -> Expr {
        self.program.is_server = true;
        self.notes.used_unseen(HANDLER, &self.scopes);
        match self.scopes.visible(HANDLER) {
            Some(binding) => {
                let is_routed = self.program.modules.iter().any(|module| module.name == "std/web");
                Expr::op(
                    Op::Serve,
                    Span::START,
                    [self.sugar().value_of(&binding, Span::START), Literal::Bool(is_routed).into()],
                )
            }
            None => {
                let error =
                    self.reporter.problem(Span::default(), "there is no `__request__` to serve");
                self.reporter
                    .report(error.with_help("declare `function __request__ ( env ) { … }`"))
            }
        }
    }

    /// Warns if the script is to be run, and nothing would call its handler.
    fn warn_if_unserved(&mut self) {
        if let Some(entry) = self.scopes.top_level(self.scopes.module()).get(HANDLER)
            && let Binding::Var(handler, _) = entry.binding
            && matches!(self.options.target, Target::Executable)
            && !self.options.is_only_checked
            && !self.scopes.is_mentioned(handler)
        {
            let problem = self
                .reporter
                .problem(entry.span, "this is a web application, and nothing serves it");
            self.reporter.warn(problem.with_help("use `zz2rs serve`, or `zz2rs build --server`"));
        }
    }
}
