//! The functions of `test/more` that need the compiler's help: the guards, which skip a script that
//! cannot run here, and the assertions, which say where they failed.

use super::Lowerer;
use super::evaluating::literal_text;
use crate::ir::{Block, Callee, Catch, Expr, External, Kind, Literal, Origin};
use crate::resolve::evaluation::LOAD_MODULE;
use crate::resolve::sugar::fail_at_run_time;
use crate::source::Span;
use crate::syntax::ast::{self, Argument, ExprKind, Name};

const GUARDS: [&str; 5] =
    ["requires_module", "requires_capability", "skip_all", "author_testing", "extended_testing"];

const ASSERTIONS: [&str; 6] = ["ok", "is", "isnt", "like", "unlike", "fail"];

const fn of_test_more(name: &'static str) -> External {
    External::Bundled { module: "test/more", name }
}

impl Lowerer<'_> {
    /// If `callee` is an assertion, hands the result of its `call` to a function that knows the line.
    pub(super) fn locating_failure(&mut self, callee: &ast::Expr, call: Expr) -> Expr {
        let is_assertion = matches!(&callee.kind, ExprKind::Variable(name)
            if ASSERTIONS.iter().any(|it| self.scopes.is_bound_to(&name.text, &of_test_more(it))));
        if !is_assertion {
            return call;
        }
        let source = self.modules.source();
        let place = Expr::text(format!("{}:{}", source.name(), source.line(callee.span.start)));
        Expr::call(
            Callee::Value(self.linker.external(of_test_more("located"))),
            Span::NONE,
            [call, place],
        )
    }

    /// Notes a call of a guard. For `requires_module`, gives a call that first tries the module.
    pub(super) fn guarding_call(&mut self, callee: &ast::Expr, args: &[Argument]) -> Option<Expr> {
        let ExprKind::Variable(name) = &callee.kind else { return None };
        if let [Argument::Positional(code)] = args
            && self.scopes.is_bound_to(&name.text, &of_test_more("exception"))
            && let Some(naming) = self.notes.of_script(&self.scopes)
        {
            naming.meant_to_throw.push(code.span);
        }
        let guard =
            GUARDS.into_iter().find(|it| self.scopes.is_bound_to(&name.text, &of_test_more(it)))?;
        self.modules.note_skip();
        let ("requires_module", [argument @ Argument::Positional(module)]) = (guard, args) else {
            return None;
        };
        self.note_use(name);
        let (span, value) = (name.span, self.expr(module));
        let module = self.variable("module", span, Origin::Temporary);
        let load = match literal_text(argument) {
            Some(text) => self.load_if_there(&Name { text: text.into(), span: name.span }),
            None => Some(Expr::call(
                Callee::Value(self.linker.external(LOAD_MODULE)),
                span,
                [module.into()],
            )),
        };

        let truth = |truth| Expr::from(Literal::Bool(truth));
        let variable = self.variable("failure", span, Origin::Temporary);
        let catch = Catch { ty: self.type_caught(None), variable, body: truth(false).into() };
        let attempt: Block = Expr::after(load.into_iter().collect(), truth(true)).into();
        let function = Callee::Value(self.linker.external(of_test_more("requires_loaded")));
        let call =
            Expr::call(function, span, [module.into(), Kind::Try(attempt, vec![catch]).into()]);
        Some(Expr::after(vec![Kind::Let(module, Box::new(value)).into()], call))
    }

    /// What loads a module, or throws why it cannot be.
    fn load_if_there(&mut self, module: &Name) -> Option<Expr> {
        match self.provider(module, true) {
            Ok(provider) => self.load_of(module, provider),
            Err(error) => Some(fail_at_run_time(module.span, &error.message)),
        }
    }
}
