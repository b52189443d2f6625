//! Letting a program be stopped from another thread, as a worker is or as a host asks.

use super::{Block, Expr, Kind, Op, Program, Role};

impl Program {
    /// All that runs for long passes through a loop or a call.
    pub fn add_stop_checks(&mut self) {
        fn check(block: &mut Block, line: u32) {
            block.statements.insert(0, Expr::op(Op::CheckStop, line, []));
        }
        for function in &mut self.functions {
            let calls = function.body.parts().any(Expr::runs_code);
            function.body.for_each_block_mut(&mut |block| {
                for part in block.parts_mut() {
                    let line = first_line(part).unwrap_or(function.line);
                    if let Kind::While(_, _, body) | Kind::For(_, _, _, body) = &mut part.kind {
                        check(body, line);
                    }
                }
            });
            if calls && function.role != Role::TopLevel {
                check(&mut function.body, function.line);
            }
        }
    }
}

/// Only what can throw has a line of its own.
fn first_line(expr: &Expr) -> Option<u32> {
    Some(expr.line).filter(|&line| line > 0).or_else(|| expr.children().find_map(first_line))
}
