//! A script that is a web application.

use super::Lowerer;
use super::scope::Binding;
use crate::ir::{Expr, Literal, Op};
use crate::options::Target;
use crate::source::Span;

pub const HANDLER: &str = "__request__";

impl Lowerer<'_> {
    /// What a server's script does after its top level, in place of calling `__main__`.
    pub(super) fn hand_over_to_server(&mut self) -> Expr {
        self.program.is_server = true;
        match self.visible(HANDLER) {
            Some(binding) => {
                let is_routed = self.program.modules.iter().any(|module| module.name == "std/web");
                Expr::op(
                    Op::Serve,
                    Span::START,
                    [self.value_of(&binding, Span::START), Literal::Bool(is_routed).into()],
                )
            }
            None => {
                let error = self.problem(Span::default(), "there is no `__request__` to serve");
                self.report(error.with_help("declare `function __request__ ( env ) { … }`"))
            }
        }
    }

    /// Warns if the script is to be run, and nothing would call its handler.
    pub(super) fn warn_if_unserved(&mut self) {
        if let Some(entry) = self.unit().scopes[0].entries.get(HANDLER)
            && let Binding::Var(handler, _) = entry.binding
            && matches!(self.options.target, Target::Executable)
            && !self.options.is_only_checked
            && !self.mentioned.contains(&handler)
        {
            let problem =
                self.problem(entry.span, "this is a web application, and nothing serves it");
            self.warn(problem.with_help("use `zz2rs serve`, or `zz2rs build --server`"));
        }
    }
}
