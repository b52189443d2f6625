//! Loops, `match`, `ensure`, `try` and `defer`.

use super::{Node, Praia, Rule, ops};
use crate::ir::{Block, Expr, Kind, Origin};
use crate::siblings::lower::{
    Access, Lowerer, and, boolean, count, declare, flattened, is_null, not, valued,
};
use crate::source::Span;

/// The name of the array of what a function has deferred. No script can spell it.
const DEFERRED: &str = "deferred calls";

impl Lowerer<'_, Praia> {
    pub(super) fn for_in(&mut self, node: &Node) -> Expr {
        let (variable, body) = (&node[0], node.last());
        if let [_, start, end, _] = &node.children[..] {
            let [start, end] = [start, end]
                .map(|it| (self.expr(it), it))
                .map(|(value, at)| self.op(ops::INTEGER, at, [value]));
            return self.counting_loop(start, end, |this, counter| {
                let mut code = Vec::new();
                this.destructure(variable, counter, &mut code);
                code.extend(this.scoped(|this| this.body(body)));
                code
            });
        }
        let collection = self.expr(&node[1]);
        self.each(self.op(ops::ITEMS, node, [collection]), |this| {
            if variable.rule == Rule::name {
                return (this.bind(variable.text, variable, Access::Mutable), this.body(body));
            }
            let (item, mut code) =
                (this.variable("item", Span::NONE, Origin::Temporary), Vec::new());
            this.destructure(variable, item.into(), &mut code);
            code.extend(this.body(body));
            (item, code)
        })
    }

    pub(super) fn matching(&mut self, node: &Node) -> Expr {
        let (subject, mut setup) = (self.expr(&node[0]), Vec::new());
        let subject = self.temporary("subject", subject, &mut setup);
        let mut branches = Vec::from_iter(node.all(Rule::arm).map(|arm| self.arm(arm, &subject)));
        let otherwise =
            branches.pop_if(|_| node.last()[0].rule == Rule::otherwise).map(|(_, body)| body);
        let choice = if branches.is_empty() {
            Kind::Block(otherwise.unwrap_or_default())
        } else {
            Kind::If(branches, otherwise)
        };
        Expr::after(setup, choice.into())
    }

    fn arm(&mut self, arm: &Node, subject: &Expr) -> (Expr, Block) {
        let (pattern, subject) = (&arm[0], subject.clone());
        let (op, operand) = match pattern.rule {
            Rule::otherwise => return (boolean(true), self.valued_block(&arm[1])),
            Rule::guard => return (self.test(&pattern[0]), self.valued_block(&arm[1])),
            Rule::call if self.is_tag(&pattern[0]) => return self.tagged_arm(arm, subject),
            Rule::of_type => (ops::IS, pattern.last()),
            _ => (ops::EQUAL, pattern),
        };
        let operand = self.expr(operand);
        (self.op(op, pattern, [subject, operand]), self.valued_block(&arm[1]))
    }

    /// In `Tag(a, 1)`, a name takes its value, and anything else must equal it.
    fn tagged_arm(&mut self, arm: &Node, subject: Expr) -> (Expr, Block) {
        let (tag, parts) = (&arm[0][0], &arm[0].children[1..]);
        let mut test = self.op(
            ops::IS_TAGGED,
            tag,
            [subject.clone(), Expr::word(tag.text), count(parts.len())],
        );
        let mut named = Vec::new();
        for (position, part) in parts.iter().enumerate() {
            let value = self.op(ops::TAGGED_VALUE, part, [subject.clone(), count(position)]);
            if part.rule == Rule::name {
                named.push((part, value));
            } else {
                let wanted = self.expr(part);
                test = and(test, self.op(ops::EQUAL, part, [value, wanted]));
            }
        }
        let code = self.scoped(|this| {
            let mut code = Vec::from_iter(
                named.into_iter().map(|(name, value)| this.define(name, Access::Mutable, value)),
            );
            code.extend(this.valued_body(&arm[1]));
            code
        });
        (test, valued(code))
    }

    pub(super) fn ensure(&mut self, node: &Node) -> Expr {
        let mut code = Vec::new();
        let fails = match &node.children[..] {
            [name, value, _] => {
                let value = self.expr(value);
                code.push(self.define(name, Access::Mutable, value));
                is_null(self.expr(name))
            }
            _ => not(self.test(&node[0])),
        };
        let otherwise = self.inner_block(node.last());
        if !otherwise.diverges() {
            self.error(
                node,
                "the `else` of `ensure` must end in `return`, `throw`, `break` or `continue`",
            );
        }
        code.push(Kind::If(vec![(fails, otherwise)], None).into());
        Expr::sequence(code)
    }

    pub(super) fn attempt(&mut self, node: &Node) -> Expr {
        let body = self.inner_block(&node[0]);
        let attempt = self.catch(body, |this, exception| {
            Block::of(this.scoped(|this| {
                let caught = this.op(ops::CAUGHT, node, [exception]);
                let mut code = vec![this.define(&node[1], Access::Mutable, caught)];
                code.extend(this.body(&node[2]));
                code
            }))
        });
        let Some(cleanup) = node.children.get(3) else { return attempt };
        let cleanup = Kind::Block(self.inner_block(cleanup)).into();
        Expr::sequence(self.finally(vec![attempt], vec![cleanup]))
    }

    /// Lowers the `statements` of a function or a file, which runs what they defer as it ends.
    pub(super) fn deferring(
        &mut self,
        statements: &Node,
        lower: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> Vec<Expr> {
        let is_function = |rule| matches!(rule, Rule::function | Rule::method | Rule::lambda);
        if !statements.descendants(is_function).any(|node| node.rule == Rule::defer) {
            return lower(self);
        }
        let deferred = self.bind(DEFERRED, statements, Access::Constant);
        let (body, cleanup) =
            (lower(self), self.op(ops::RUN_DEFERRED, statements, [deferred.into()]));
        [vec![declare(deferred, Kind::Array(Vec::new()).into())], self.finally(body, vec![cleanup])]
            .concat()
    }

    pub(super) fn defer(&mut self, node: &Node) -> Expr {
        let deferred = self.lookup(DEFERRED).map_or(Expr::NULL, |binding| binding.variable.into());
        let call = self.closure(node, |this| flattened(vec![this.expr(&node[0])]));
        self.op(ops::CALL_METHOD, node, [deferred, Expr::text("push"), call])
    }
}
