//! Which kind each expression is, and calls.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Arg, Callee, Expr, Kind};
use crate::siblings::lower::{Lowerer, boolean};

impl Lowerer<'_, Langur> {
    pub(super) fn expression(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::number => self.number(node, ""),
            Rule::negate if node[0].rule == Rule::number => self.number(&node[0], "-"),
            Rule::code_point => self.code_point(node),
            Rule::quoted => self.quoted(node),
            Rule::calendar => self.unsupported(node, "dates, times or durations"),
            Rule::boolean => boolean(node.text == "true"),
            Rule::null => Expr::NULL,
            Rule::empty_string => Expr::text(""),
            Rule::word | Rule::label => Expr::text(node.text),
            Rule::list => Kind::Array(self.exprs(&node.children)).into(),
            Rule::empty_hash => self.op(ops::HASH, node, []),
            Rule::braces => self.braces(node),
            Rule::name => self.name(node),
            Rule::group => self.expr(&node[0]),
            Rule::function => self.function(node, ""),
            Rule::implied => self.implied_function(node),
            Rule::function_type => self.error(node, "expected `(` or `{` straight after `fn`"),

            Rule::call => self.call(node, &node[0], &node.children[1..]),
            Rule::bare_call | Rule::call_statement => self.call(node, &node[0], &node[1].children),
            Rule::self_call => match self.variable_named("fn") {
                Some(itself) => self.call_value(node, itself, &node.children),
                None => self.error(node, "`fn((…))` is outside any function"),
            },
            Rule::index if node.children.len() == 3 => self.index_or_else(node),
            Rule::index | Rule::key => self.operate(ops::INDEX, node),
            Rule::negate => self.operate(ops::NEGATE, node),
            Rule::not => self.negation(node, node.last()),
            Rule::inverted => self.negation(&node[0], &node[1]),
            Rule::assign | Rule::update => self.assignment(node),
            _ => {
                let (left, right) = (self.expr(&node[0]), self.right_operand(node, node.last()));
                self.binary(node, left, right)
            }
        }
    }

    /// A block, or a hash whose first key was parsed as a statement.
    fn braces(&mut self, node: &Node) -> Expr {
        match (&node[0].children[..], &node.children[1..]) {
            (_, []) => Kind::Block(self.inner_block(&node[0])).into(),
            ([key], others) if !matches!(key.rule, Rule::catch) => {
                let parts = [vec![self.expr(key)], self.exprs(others)].concat();
                self.op(ops::HASH, node, parts)
            }
            _ => self.error(node, "expected one key before the first `:` of this hash"),
        }
    }

    /// `whole[index; alternative]`
    fn index_or_else(&mut self, node: &Node) -> Expr {
        let (whole, index, mut setup) = (self.expr(&node[0]), self.expr(&node[1]), Vec::new());
        let (whole, index) = (
            self.temporary("whole", whole, &mut setup),
            self.temporary("index", index, &mut setup),
        );
        let is_there = self.op(ops::IS_OF, node, [index.clone(), whole.clone()]);
        Expr::after(
            setup,
            Expr::choice(is_there, self.op(ops::INDEX, node, [whole, index]), self.expr(&node[2])),
        )
    }

    fn call(&mut self, at: &Node, callee: &Node, args: &[Node]) -> Expr {
        let callee =
            if callee.rule == Rule::name { self.callee(callee) } else { self.expr(callee) };
        self.call_value(at, callee, args)
    }

    fn call_value(&mut self, at: &Node, callee: Expr, args: &[Node]) -> Expr {
        let with_expansion = args.chunk_by(|_, next| next.rule == Rule::expansion);
        let args = with_expansion.map(|parts| match parts {
            [named] if named.rule == Rule::named => {
                Arg::Named(self.expr(&named[0]), self.expr(&named[1]))
            }
            [single] => Arg::Positional(self.expr(single)),
            _ => Arg::Spread(self.expr(&parts[0])),
        });
        let args = args.collect();
        Kind::Call(Box::new(Callee::Value(callee)), args).at(at.span)
    }
}
