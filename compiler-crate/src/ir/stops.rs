//! Letting a program be stopped from another thread, as a worker is or as a host asks.

use super::{Block, Expr, Kind, Op, Program, Role};
use crate::source::Span;

impl Program {
    /// All that runs for long passes through a loop or a call.
    pub fn add_stop_checks(&mut self) {
        fn check(block: &mut Block, span: Span) {
            block.statements.insert(0, Expr::op(Op::CheckStop, span, []));
        }
        for function in &mut self.functions {
            let calls = function.body.parts().any(Expr::runs_code);
            function.body.for_each_block_mut(&mut |block| {
                for part in block.parts_mut() {
                    let span = part.first_span().unwrap_or(function.span);
                    if let Kind::While(_, _, body) | Kind::For(_, _, _, body) = &mut part.kind {
                        check(body, span);
                    }
                }
            });
            if calls && function.role != Role::TopLevel {
                check(&mut function.body, function.span);
            }
        }
    }
}
