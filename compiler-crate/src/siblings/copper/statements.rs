//! Statements.

use super::{Copper, Node, Rule, ops};
use crate::ir::{Block, Expr};
use crate::siblings::FrontEnd;
use crate::siblings::lower::{Access, Lowerer, int};

impl Lowerer<'_, Copper> {
    /// A `var` belongs to the top level, wherever it stands.
    pub(super) fn top_level(&mut self, statements: &Node) -> Vec<Expr> {
        let inner =
            statements.children.iter().flat_map(|statement| statement.descendants(|_| false));
        let mut code = Vec::new();
        for global in inner.filter(|node| node.rule == Rule::global) {
            if self.lookup(global[0].text).is_none() {
                code.push(self.define(&global[0], Access::Mutable, Expr::NULL));
            }
        }
        code.extend(self.body(statements));
        code
    }

    fn body(&mut self, statements: &Node) -> Vec<Expr> {
        for statement in &statements.children {
            match statement.rule {
                Rule::local | Rule::function => self.announce(&statement[0], Access::Mutable),
                Rule::global if self.is_top_level() => {
                    self.announce(&statement[0], Access::Mutable)
                }
                Rule::constant => self.announce(&statement[0], Access::Constant),
                _ => {}
            }
        }
        self.effects(statements)
    }

    pub(super) fn any_statement(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::global if !self.is_top_level() => self.assignment(node),
            Rule::local | Rule::global | Rule::constant => {
                let access =
                    if node.rule == Rule::constant { Access::Constant } else { Access::Mutable };
                let value = self.expr(&node[1]);
                self.define(&node[0], access, value)
            }
            Rule::choice => self.branches(&node.children, Self::test, |this, block| {
                Block::of(this.scoped(|this| this.body(block)))
            }),
            Rule::repeat => {
                let test = self.test(&node[0]);
                self.while_loop(test, |this| this.body(&node[1]))
            }
            Rule::times => {
                let times = self.expr(&node[0]);
                let times = self.op(ops::INTEGER, node, [times]);
                self.counting_loop(int(0), times, |this, _| this.body(&node[1]))
            }
            Rule::function => {
                self.declare_function(node[0].text, &node[0], Access::Mutable, |this| {
                    this.take_exactly(None, &Vec::from_iter(&node[1].children), Access::Mutable);
                    this.body(&node[2])
                })
            }
            Rule::give => self.give(node),
            Rule::leave => self.jump("break", node),
            Rule::next => self.jump("continue", node),
            _ => self.expression(node),
        }
    }

    /// A name that is not declared yet is declared by being assigned.
    pub(super) fn assignment(&mut self, node: &Node) -> Expr {
        let (left, mut setup) = (&node[0], Vec::new());
        if left.rule == Rule::name && self.lookup(left.text).is_none() {
            let value = self.expr(node.last());
            let declaration = self.define(left, Access::Mutable, value);
            return Expr::after(vec![declaration], self.expr(left));
        }
        let target = self.target(left, &mut setup);
        let value = self.expr(node.last());
        self.store(setup, target, value, node)
    }

    pub(super) fn callee(&mut self, node: &Node) -> Expr {
        const IN_MINECRAFT: [&str; 6] = ["getblock", "inventory", "move", "place", "pos", "time"];
        let is_undeclared = node.rule == Rule::name && self.lookup(node.text).is_none();
        if is_undeclared && IN_MINECRAFT.contains(&node.text) {
            self.unsupported(node, &format!("`{}`, which needs Minecraft", node.text))
        } else if is_undeclared && Copper::LIBRARY.global(node.text).is_none() {
            self.report(self.unknown(node))
        } else {
            self.expr(node)
        }
    }
}
