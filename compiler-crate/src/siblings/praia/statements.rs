//! Blocks, and which kind each statement is.

use super::{Node, Praia, Rule, ops};
use crate::ir::{Block, Expr, Kind};
use crate::siblings::lower::{Access, Lowerer, flattened, valued};

impl Lowerer<'_, Praia> {
    /// The statements of the current scope. The last keeps its value.
    pub(super) fn valued_body(&mut self, statements: &Node) -> Vec<Expr> {
        for statement in &statements.children {
            if let Rule::declaration | Rule::function | Rule::class | Rule::enumeration =
                statement.rule
                && let Some(name) =
                    statement.children.iter().find(|child| child.rule != Rule::decorator)
            {
                let parts = name.children.iter().map(|part| part.children.last().unwrap_or(part));
                let names = parts.chain((name.rule == Rule::name).then_some(name));
                names.for_each(|name| self.announce(name, Access::Mutable));
            }
        }
        for (earlier, later) in statements.children.iter().zip(statements.children.iter().skip(1)) {
            let gap = self.between(earlier.extent.end - 1, later.extent.start);
            if !gap.starts_with('}') && !gap.contains(['\n', ';']) {
                let mut error =
                    self.problem(later, "expected `;` or a new line before this statement");
                error.span = later.extent;
                self.report(error);
            }
        }
        self.statements(statements)
    }

    pub(super) fn body(&mut self, statements: &Node) -> Vec<Expr> {
        flattened(self.valued_body(statements))
    }

    pub(super) fn inner_block(&mut self, statements: &Node) -> Block {
        Block { is_lexical: true, ..Block::of(self.scoped(|this| this.body(statements))) }
    }

    /// A block that has the value of its last statement, if that is an expression.
    pub(super) fn valued_block(&mut self, statements: &Node) -> Block {
        valued(self.scoped(|this| this.valued_body(statements)))
    }

    pub(super) fn any_statement(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::declaration => self.declaration(node),
            Rule::function => self.function_declaration(node),
            Rule::class => self.class(node),
            Rule::enumeration => self.enumeration(node),
            Rule::import => self.grain(node),
            Rule::export => self.exports(node),
            Rule::choice => self.branches(&node.children, Self::test, Self::inner_block),
            Rule::matching => self.matching(node),
            Rule::repeat => {
                let test = self.test(&node[0]);
                self.while_loop(test, |this| this.body(&node[1]))
            }
            Rule::each => self.for_in(node),
            Rule::ensure => self.ensure(node),
            Rule::attempt => self.attempt(node),
            Rule::defer => self.defer(node),
            Rule::throw => Kind::Throw(ops::THROW, vec![self.expr(&node[0])]).at(node.span),
            Rule::give => self.give(node),
            Rule::leave => self.jump("break", node),
            Rule::next => self.jump("continue", node),
            _ => self.expression(node),
        }
    }
}
