//! Showing values, and the commands that write them.

use crate::ir::{Expr, Kind, Literal, Op};
use crate::source::Span;
use crate::syntax::ast::Command;

/// The String of `parts`, each shown as `say` shows it.
pub fn rendered(parts: Vec<Expr>, span: Span) -> Expr {
    let mut parts = parts.into_iter();
    let first = match parts.next() {
        None => Expr::text(""),
        Some(text @ Expr { kind: Kind::Literal(Literal::Str(_)), .. }) => text,
        Some(first) => Expr::op(Op::Render, span, [first]),
    };
    parts.fold(first, |text, part| Expr::op(Op::Interpolate, span, [text, part]))
}

/// There is no code for an `assert` unless the `debug_level` is above 0.
pub fn command(
    command: Command,
    mut operands: Vec<Expr>,
    debug_level: u32,
    span: Span,
) -> Option<Expr> {
    let write = |op, operands| Expr::op(op, span, [rendered(operands, span)]);
    let output = |op, operands: Vec<Expr>| match <[Expr; 1]>::try_from(operands) {
        Ok([sole]) if !matches!(sole.kind, Kind::Literal(Literal::Str(_))) => {
            Expr::op(op, span, [Expr::op(Op::Output, span, [sole])])
        }
        Ok(text) => Expr::op(op, span, text),
        Err(several) => write(op, several),
    };
    let mut first = || if operands.is_empty() { Expr::NULL } else { operands.remove(0) };
    match command {
        Command::Say => Some(output(Op::Say, operands)),
        Command::Print => Some(output(Op::Print, operands)),
        Command::Warn => Some(write(Op::Warn, operands)),
        Command::Debug => {
            let level = Expr::op(Op::Trunc, span, [first()]);
            let is_wanted =
                Expr::op(Op::NumLe, span, [level, Literal::Num(debug_level.into()).into()]);
            Some(Expr::when(is_wanted, write(Op::Warn, operands)))
        }
        Command::Assert => (debug_level > 0).then(|| {
            let has_failed = Expr::op(Op::Not, span, [Expr::op(Op::Truth, span, [first()])]);
            Expr::when(has_failed, Kind::Throw(Op::FailAssertion, Vec::new()).at(span))
        }),
    }
}
