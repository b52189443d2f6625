//! Functions, methods and lambdas.

use super::{Node, Praia, Rule, ops};
use crate::ir::{Callee, Expr, Kind, Literal, Op, Params};
use crate::siblings::lower::{Access, Lowerer, boolean, count, declare, valued};
use crate::source::Span;

impl Lowerer<'_, Praia> {
    pub(super) fn function_declaration(&mut self, node: &Node) -> Expr {
        let name = node.get(Rule::name);
        let declaration = self.declare_function(name.text, name, Access::Mutable, |this| {
            this.definition(node, false)
        });
        if !node.has(Rule::decorator) {
            return declaration;
        }
        let decorators =
            Vec::from_iter(node.all(Rule::decorator).map(|it| (self.expr(&it[0]), it.span)));
        let wrap = |inner, (decorator, span)| Expr::call(Callee::Value(decorator), span, [inner]);
        let wrapped = decorators.into_iter().rfold(self.expr(name), wrap);
        Expr::sequence(vec![declaration, self.define(name, Access::Mutable, wrapped)])
    }

    /// The parameters and statements of a function or a method.
    pub(super) fn definition(&mut self, node: &Node, has_receiver: bool) -> Vec<Expr> {
        let parameters = Vec::from_iter(&node.get(Rule::parameters).children);
        let mut code = self.parameters(has_receiver.then_some(node), &parameters);
        code.extend(self.deferring(node.last(), |this| this.body(node.last())));
        code
    }

    /// One without `in` has the parameter `it`. One that is a single expression gives its value.
    pub(super) fn lambda(&mut self, node: &Node) -> Vec<Expr> {
        let (body, mut code) = (node.last(), Vec::new());
        if let [first, others @ .., _] = &node.children[..] {
            code = self.parameters(None, &Vec::from_iter(first.children.iter().chain(others)));
        } else {
            let (id, it) = (self.frame().id, self.bind("it", node, Access::Mutable));
            self.program[id].params = Params::fixed(vec![it]);
        }
        code.extend(self.deferring(body, |this| match &body.children[..] {
            [only] if !matches!(only.rule, Rule::defer) => {
                let mut block = valued(this.valued_body(body));
                block.statements.extend(block.value.map(|value| Kind::Return(value).at(only.span)));
                block.statements
            }
            _ => this.body(body),
        }));
        code
    }

    /// A lambda's first parameter was parsed as a statement: a name, or an assignment to one.
    fn parameters(&mut self, receiver: Option<&Node>, parameters: &[&Node]) -> Vec<Expr> {
        let names = Vec::from_iter(parameters.iter().map(|&it| it.children.first().unwrap_or(it)));
        for (position, (parameter, name)) in parameters.iter().zip(&names).enumerate() {
            let is_in_place = match parameter.rule {
                Rule::rest => position + 1 == parameters.len(),
                rule => matches!(rule, Rule::parameter | Rule::name | Rule::assign),
            };
            if !is_in_place || name.rule != Rule::name {
                self.error(
                    parameter,
                    "expected a parameter, of which only the last may have `...`",
                );
            }
        }
        let Some(required) =
            parameters.iter().position(|it| it.rule == Rule::rest || it.children.len() > 1)
        else {
            self.take_exactly(receiver, &names, Access::Mutable);
            return Vec::new();
        };
        self.sign(&names, required);
        let takes_rest = parameters.last().is_some_and(|last| last.rule == Rule::rest);
        let single = names[..names.len() - usize::from(takes_rest)].iter().map(|name| name.text);
        let labels = Vec::from_iter(receiver.map(|_| "this").into_iter().chain(single)).join(" ");
        let arguments = || Expr::from(Literal::Arguments);
        let argument = |op, position, name: &str| {
            Expr::op(op, Span::NONE, [arguments(), count(position), Expr::word(name)])
        };

        let mut code = vec![self.op(
            ops::CHECK_ARGUMENTS,
            parameters[0],
            [arguments(), Expr::word(labels), boolean(takes_rest)],
        )];
        code.extend(receiver.map(|at| {
            declare(self.bind("this", at, Access::Constant), argument(ops::ARGUMENT, 0, "this"))
        }));
        for (position, (parameter, name)) in (code.len() - 1..).zip(parameters.iter().zip(names)) {
            let given = argument(ops::ARGUMENT, position, name.text);
            let value = match parameter.children.get(1) {
                Some(default) => Expr::choice(
                    argument(ops::HAS_ARGUMENT, position, name.text),
                    given,
                    self.expr(default),
                ),
                None if parameter.rule == Rule::rest => {
                    Expr::op(Op::RestArguments, Span::NONE, [arguments(), count(position)])
                }
                None => given,
            };
            code.push(declare(self.bind(name.text, name, Access::Mutable), value));
        }
        code
    }
}
