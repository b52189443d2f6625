//! Functions, classes, traits and imports.

use super::{Node, Rule, Zaid, ops};
use crate::ir::{Expr, Literal, Op};
use crate::siblings::lower::{Access, Lowerer, count, declare};
use crate::source::Span;

impl Lowerer<'_, Zaid> {
    pub(super) fn function(&mut self, node: &Node, is_method: bool) -> Vec<Expr> {
        let parameters = &node.get(Rule::parameters).children;
        let names = Vec::from_iter(parameters.iter().map(|parameter| &parameter[0]));
        let Some(required) = parameters.iter().position(|parameter| parameter.children.len() > 1)
        else {
            self.take_exactly(is_method.then_some(node), &names, Access::Mutable);
            return self.body(node.last());
        };
        self.sign(&names, required);
        let argument =
            |op, position| Expr::op(op, Span::NONE, [Literal::Arguments.into(), count(position)]);
        // A default does not see the other parameters.
        let defaults = Vec::from_iter(
            parameters.iter().map(|it| it.children.get(1).map(|default| self.expr(default))),
        );
        let mut code = Vec::from_iter(is_method.then(|| {
            declare(self.bind("this", node, Access::Constant), argument(Op::Argument, 0))
        }));
        for (position, (name, default)) in (code.len()..).zip(names.into_iter().zip(defaults)) {
            let given = argument(Op::Argument, position);
            let value = match default {
                Some(default) => Expr::choice(argument(Op::HasArgument, position), given, default),
                None => given,
            };
            code.push(declare(self.bind(name.text, name, Access::Mutable), value));
        }
        code.extend(self.body(node.last()));
        code
    }

    /// A class or a trait.
    pub(super) fn class(&mut self, node: &Node) -> Expr {
        let (mut fields, mut methods, mut traits) = (Vec::new(), Vec::new(), Vec::new());
        for member in &node.last().children {
            match member.rule {
                Rule::function => {
                    let method = self.closure(member, |this| this.function(member, true));
                    methods.extend([Expr::text(member[0].text), method]);
                }
                Rule::assign if member[0].rule == Rule::name => {
                    fields.extend([Expr::text(member[0].text), self.expr(&member[1])]);
                }
                Rule::using if node.rule == Rule::class => {
                    traits.extend(self.exprs(&member.children))
                }
                _ => _ = self.error(member, "expected a method, a field or `use`"),
            }
        }
        let (name, tables) = (
            Expr::word(node[0].text),
            [fields, methods].map(|table| self.op(ops::MAP, node, table)),
        );
        let value = if node.rule == Rule::class {
            let parent = self.expr_or_null(node.find(Rule::base).map(|base| &base[0]));
            self.op(ops::CLASS, node, [&[name, parent], &tables[..], &traits].concat())
        } else {
            self.op(ops::TRAIT, node, [&[name], &tables[..]].concat())
        };
        self.define(&node[0], Access::Mutable, value)
    }

    pub(super) fn imports(&mut self, node: &Node) -> Expr {
        let (path, name) = (node.last(), node.last()[0].text);
        let import = self.import(path, name, &[format!("{name}.zaid")]);
        let mut code = Vec::from_iter(import.as_ref().map(|import| import.load.clone()));
        for (name, variable) in
            import.iter().filter(|_| node.has(Rule::everything)).flat_map(|it| &it.variables)
        {
            code.push(self.define_as(name, node, Access::Mutable, (*variable).into()));
        }
        for imported in node.all(Rule::imported) {
            let wanted = &imported[0];
            let value = match import.as_ref().map(|import| import.variable(wanted.text)) {
                Some(Some(variable)) => variable.into(),
                Some(None) => self.error(wanted, format!("`{name}.zaid` has no `{}`", wanted.text)),
                None => Expr::NULL,
            };
            code.push(self.define(imported.last(), Access::Mutable, value));
        }
        Expr::sequence(code)
    }
}
