//! The cases of a `switch`, and the blocks that the compiler makes up.

use super::Sugar;
use crate::ir::{Block, Expr, Jump, Kind, Label, Literal, Op};
use crate::source::Span;

impl Sugar<'_> {
    /// Runs the body of the first condition that holds, or else the one that is left over. Each
    /// has the label that `continue` leaves it by, if it does.
    pub fn cases(
        &mut self,
        conditions: Vec<Expr>,
        bodies: Vec<(Block, Option<Label>)>,
        out: &mut Vec<Expr>,
    ) {
        if bodies.iter().any(|(_, exit)| exit.is_some()) {
            return self.fall_through(conditions, bodies, out);
        }
        let mut bodies = bodies.into_iter().map(|(body, _)| body);
        let branches = conditions.into_iter().zip(&mut bodies).collect();
        out.push(Kind::If(branches, bodies.next()).into());
    }

    /// Finds the number of the first case to run, and runs each from there until one ends
    /// without `continue`.
    fn fall_through(
        &mut self,
        conditions: Vec<Expr>,
        bodies: Vec<(Block, Option<Label>)>,
        out: &mut Vec<Expr>,
    ) {
        let number = |position: usize| Expr::from(Literal::Num(position as f64));
        let otherwise = number(conditions.len()).into();
        let branches = conditions
            .into_iter()
            .enumerate()
            .map(|(position, condition)| (condition, number(position).into()));
        let first =
            self.temporary("first_case", Kind::If(branches.collect(), Some(otherwise)).into(), out);
        let switch = self.scopes.label();
        let cases = bodies.into_iter().enumerate().map(|(position, (mut body, exit))| {
            if !body.diverges() {
                body.statements.push(Kind::Jump(Jump::Break(switch)).into());
            }
            if let Some(exit) = exit {
                body = Block::of([Kind::Labelled(exit, body).into()]);
            }
            Kind::If(
                vec![(Expr::op(Op::NumLe, Span::NONE, [first.clone(), number(position)]), body)],
                None,
            )
            .into()
        });
        out.push(Kind::Labelled(switch, Block::of(cases.collect::<Vec<_>>())).into());
    }
}

/// Whether a block's braces make no difference.
pub fn can_unwrap(block: &Block) -> bool {
    !block.is_lexical
        && !block.statements.iter().any(|statement| matches!(statement.kind, Kind::Let(..)))
}

/// Moves the statements of a block that the compiler made up to `out`, and gives its value.
/// Only for the end of a block, where its variables live no longer for it.
pub fn unwrap_block(value: Expr, out: &mut Vec<Expr>) -> Expr {
    match value.kind {
        Kind::Block(block) if !block.is_lexical => {
            out.extend(block.statements);
            block.value.map_or(Expr::NULL, |value| *value)
        }
        _ => value,
    }
}
