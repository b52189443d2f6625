//! `eval` can deny a capability while the program runs, and then call code that was compiled with
//! it allowed. So in a program with the evaluator, an import that needs one asks again.

use super::EVALUATOR;
use crate::bundled;
use crate::ir::{Expr, Kind, Op, Role};
use crate::resolve::Lowerer;
use crate::source::Span;

impl Lowerer<'_> {
    /// What importing `module` runs: any check that it needs, and then `load`.
    pub(in crate::resolve) fn if_allowed(
        &self,
        module: &str,
        load: Option<Expr>,
        span: Span,
    ) -> Option<Expr> {
        let is_outside_eval = self.unit().is_script && self.frame().role == Role::TopLevel;
        let check = bundled::capability(module).filter(|_| !is_outside_eval).map(|capability| {
            Expr::op(Op::CheckImport, span, [Expr::word(module), Expr::word(capability)])
        });
        let steps: Vec<Expr> = check.into_iter().chain(load).collect();
        (!steps.is_empty()).then(|| Expr::sequence(steps))
    }

    /// Whether a program has the evaluator is only known once it is all lowered.
    pub(in crate::resolve) fn drop_needless_import_checks(&mut self) {
        if self.program.bundled.contains(EVALUATOR) {
            return;
        }
        for function in &mut self.program.functions {
            function.body.for_each_block_mut(&mut |block| {
                block.statements.retain(|it| !matches!(it.kind, Kind::Op(Op::CheckImport, _)));
            });
        }
    }
}
