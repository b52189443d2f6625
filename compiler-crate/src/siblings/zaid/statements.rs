//! Statements. Only a function has a scope, and a loop for its own variables.

use super::{Node, Rule, Zaid, ops};
use crate::ir::{Block, Expr, Kind, Origin};
use crate::siblings::lower::{Access, Lowerer, declare, int, or, valued};
use crate::source::Span;

impl Lowerer<'_, Zaid> {
    /// The statements of a function or a file, to which every name that they assign belongs.
    pub(super) fn body(&mut self, statements: &Node) -> Vec<Expr> {
        let is_closed =
            |rule| matches!(rule, Rule::function | Rule::lambda | Rule::class | Rule::role);
        for node in statements.descendants(is_closed) {
            let name = match node.rule {
                Rule::assign | Rule::update | Rule::increment | Rule::decrement => &node[0],
                Rule::function | Rule::class | Rule::role => &node[0],
                Rule::imported => node.last(),
                _ => continue,
            };
            if name.rule == Rule::name {
                self.announce(name, Access::Mutable);
            }
        }
        self.effects(statements)
    }

    pub(super) fn any_statement(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::function => {
                self.declare_function(node[0].text, &node[0], Access::Mutable, |this| {
                    this.function(node, false)
                })
            }
            Rule::class | Rule::role => self.class(node),
            Rule::using => self.error(node, "`use` is outside any class"),
            Rule::import => self.imports(node),
            Rule::choice => self.branches(&node.children, Self::condition, Self::branch),
            Rule::switch => self.switch(node),
            Rule::repeat => {
                let test = self.condition(&node[0]);
                self.while_loop(test, |this| this.effects(&node[1]))
            }
            Rule::count => self.count(node),
            Rule::each => self.for_in(node),
            Rule::give => {
                Kind::Return(Box::new(self.expr_or_null(node.children.first()))).at(node.span)
            }
            Rule::leave => self.jump("break", node),
            Rule::next => self.jump("continue", node),
            _ => self.expression(node),
        }
    }

    fn branch(&mut self, statements: &Node) -> Block {
        valued(self.statements(statements))
    }

    fn switch(&mut self, node: &Node) -> Expr {
        let (subject, mut setup) = (self.expr(&node[0]), Vec::new());
        let subject = self.temporary("subject", subject, &mut setup);
        let mut branches = Vec::new();
        for case in node.all(Rule::case) {
            let values = self.exprs(&case.children[..case.children.len() - 1]);
            let tests = values
                .into_iter()
                .map(|value| self.op(ops::IS_CASE, case, [subject.clone(), value]));
            let test = tests.reduce(or);
            branches.extend(test.map(|test| (test, self.branch(case.last()))));
        }
        if let Some(second) = node.all(Rule::otherwise).nth(1) {
            self.error(second, "this switch has a `default` already");
        }
        let otherwise = node.find(Rule::otherwise).map(|otherwise| self.branch(&otherwise[0]));
        let choice = if branches.is_empty() {
            Kind::Block(otherwise.unwrap_or_default())
        } else {
            Kind::If(branches, otherwise)
        };
        Expr::after(setup, choice.into())
    }

    /// `for (name = start; test; step)`
    fn count(&mut self, node: &Node) -> Expr {
        let start = self.expr(&node[1]);
        Expr::sequence(self.scoped(|this| {
            let counter = declare(this.bind(node[0].text, &node[0], Access::Mutable), start);
            let (test, step) = (this.condition(&node[2]), this.expr(&node[3]));
            vec![counter, this.stepping_loop(test, step, |this| this.effects(&node[4]))]
        }))
    }

    fn for_in(&mut self, node: &Node) -> Expr {
        let [names @ .., collection, body] = &node.children[..] else {
            unreachable!("a loop has a body")
        };
        let collection = self.expr(collection);
        let items =
            self.op(if names.len() == 1 { ops::VALUES } else { ops::ENTRIES }, node, [collection]);
        self.each(items, |this| {
            if let [only] = names {
                return (this.bind(only.text, only, Access::Mutable), this.effects(body));
            }
            let (entry, mut code) =
                (this.variable("entry", Span::NONE, Origin::Temporary), Vec::new());
            for (position, name) in (0..).zip(names) {
                let part = this.op(ops::INDEX, name, [entry.into(), int(position)]);
                code.push(declare(this.bind(name.text, name, Access::Mutable), part));
            }
            code.extend(this.effects(body));
            (entry, code)
        })
    }
}
