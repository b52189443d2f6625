//! `eval` can deny a capability while the program runs, and then call code that was compiled with
//! it allowed. So in a program with the evaluator, an import that needs one asks again.

use crate::bundled;
use crate::ir::{Expr, Kind, Op, Program};
use crate::source::Span;

/// The check that importing `module` needs, if any.
pub fn import_check(module: &str, span: Span) -> Option<Expr> {
    bundled::capability(module).map(|capability| {
        Expr::op(Op::CheckImport, span, [Expr::word(module), Expr::word(capability)])
    })
}

/// For a program without the evaluator, which is only known once it is all lowered.
pub fn drop_import_checks(program: &mut Program) {
    for function in &mut program.functions {
        function.body.for_each_block_mut(&mut |block| {
            block.statements.retain(|it| !matches!(it.kind, Kind::Op(Op::CheckImport, _)));
        });
    }
}
