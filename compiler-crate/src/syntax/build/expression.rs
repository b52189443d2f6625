//! Groups a flat row of operands and infix operators by precedence.

use std::ops::{Bound, RangeBounds};

use super::{Builder, Result, operator};
use crate::syntax::ast::{AssignOp, Expr, ExprKind};
use crate::syntax::tree::{Node, Rule};

/// The children of an `expression` that are still to be read.
type Row<'a, 's> = &'a [Node<'s>];

impl Builder<'_> {
    pub(super) fn expression(&mut self, node: &Node) -> Result<Expr> {
        let children: Vec<_> = node.children().collect();
        self.check_chain_direction(&children)?;
        self.nested(node, |this| {
            this.chain(node, children.len() / 2, |this| {
                let mut row = children.as_slice();
                let left = this.climb(&mut row, Bound::Excluded(Rule::assignment))?;
                match row {
                    [level, value, weak @ ..] => this.assignment(left, level, value, weak.first()),
                    _ => Ok(left),
                }
            })
        })
    }

    /// The expression that the grammar requires among the children of `parent`.
    pub(super) fn value(&mut self, parent: &Node) -> Result<Expr> {
        self.expression(&parent.get(Rule::expression))
    }

    pub(super) fn optional_value(&mut self, parent: &Node) -> Result<Option<Expr>> {
        let node = parent.find(Rule::expression);
        node.map(|node| self.expression(&node)).transpose()
    }

    pub(super) fn values(&mut self, parent: &Node) -> Result<Vec<Expr>> {
        self.each(parent, Rule::expression, Self::expression)
    }

    /// Reads an operand, and then operators for as long as their level is within `loosest`.
    ///
    /// Rules compare by their position in the grammar, where the tightest level comes first.
    fn climb(&mut self, row: &mut Row, loosest: Bound<Rule>) -> Result<Expr> {
        let mut left = self.operand(&row[0])?;
        *row = &row[1..];
        while let [level, rest @ ..] = *row
            && (Bound::Unbounded, loosest).contains(&level.rule())
        {
            *row = rest;
            left = self.infix(left, level, row)?;
        }
        Ok(left)
    }

    fn infix(&mut self, left: Expr, level: &Node, row: &mut Row) -> Result<Expr> {
        let op = level.first();
        let then = match op.rule() {
            Rule::then => Some(Box::new(self.value(&op)?)),
            _ => None,
        };
        let right = if operator::groups_right(level) {
            self.nested(level, |this| this.climb(row, Bound::Included(level.rule())))?
        } else {
            self.climb(row, Bound::Excluded(level.rule()))?
        };

        let span = left.span.to(right.span);
        let (left, right, op_span) = (Box::new(left), Box::new(right), op.span());
        let kind = match (op.rule(), then) {
            (_, Some(then)) => ExprKind::Ternary { condition: left, then, otherwise: right },
            (Rule::chain_right, _) => ExprKind::Chain { input: left, op_span, body: right },
            (Rule::chain_left, _) => ExprKind::Chain { input: right, op_span, body: left },
            _ => ExprKind::Binary { left, op: operator::binary(level), right },
        };
        Ok(Expr { kind, span })
    }

    fn assignment(
        &mut self,
        target: Expr,
        level: &Node,
        value: &Node,
        weak: Option<&Node>,
    ) -> Result<Expr> {
        let mut op = operator::assignment(level);
        let value = self.expression(value)?;
        let mut span = target.span.to(value.span);
        if let Some(weak) = weak {
            if op.kind != AssignOp::Set {
                let help = "assign with `:=`, or remove `but weak`";
                return Err(self.error(weak.span(), "only `:=` can store a weak reference", help));
            }
            op.kind = AssignOp::SetWeak;
            span = span.to(weak.span());
        }
        let kind = ExprKind::Assign { target: Box::new(target), op, value: Box::new(value) };
        Ok(Expr { kind, span })
    }

    /// `▷` and `◁` share a level and group in opposite ways, so a mixture has no one reading.
    fn check_chain_direction(&self, row: Row) -> Result<()> {
        let mut links = row.iter().filter(|node| node.rule() == Rule::chain);
        let Some(first) = links.next() else {
            return Ok(());
        };
        match links.find(|link| operator::groups_right(link) != operator::groups_right(first)) {
            Some(turn) => {
                let help = "put brackets around the part that should run first";
                let error = self.error(turn.span(), "a chain cannot change direction", help);
                Err(error.with_related(first.span(), "it starts the other way"))
            }
            None => Ok(()),
        }
    }
}
