//! Functions. Each gives the value of its last statement.

use super::names::with_arity;
use super::{Langur, Node, Rule, ops};
use crate::ir::{Expr, Kind, Literal, Op, Origin, Params, VarId};
use crate::siblings::lower::{Access, Lowerer, count, declare, valued};
use crate::source::Span;

impl Lowerer<'_, Langur> {
    /// `val name = fn…`
    pub(super) fn function_declaration(&mut self, name: &Node, function: &Node) -> Expr {
        let code = self.named_function(name.text, name, function);
        Expr::after(code, self.callee(name))
    }

    /// A function as a value. It can call itself by `name`, that of the variable that it is for.
    pub(super) fn function(&mut self, node: &Node, name: &str) -> Expr {
        let is_itself = |inner: &Node| {
            inner.rule == Rule::self_call || inner.rule == Rule::name && inner.text == name
        };
        if !node.descendants(|_| false).any(is_itself) {
            let closure = self.closure(node, |this| this.definition(node));
            return with_arity(Expr::after(self.snapshots(&closure), closure), arity(node));
        }
        let name = if name.is_empty() { "itself " } else { name };
        let code = self.scoped(|this| {
            let mut code = this.named_function(name, node, node);
            code.extend(this.variable_named(name).map(|itself| with_arity(itself, arity(node))));
            code
        });
        Kind::Block(valued(code)).into()
    }

    fn named_function(&mut self, name: &str, at: &Node, function: &Node) -> Vec<Expr> {
        let declaration = self.declare_function(name, at, Access::Constant, |this| {
            if let Some(itself) = this.lookup(name) {
                this.language.arities.insert(itself.variable, arity(function));
            }
            this.alias("fn", name);
            this.definition(function)
        });
        let mut code = self.snapshots(declaration.operands()[0]);
        code.push(declaration);
        code
    }

    /// The statements that copy the variables which a function uses from around it.
    fn snapshots(&mut self, closure: &Expr) -> Vec<Expr> {
        let Kind::Closure(function) = closure.kind else { return Vec::new() };
        let copies = self.language.snapshots.remove(&function).unwrap_or_default();
        copies.into_iter().map(|(variable, copy)| declare(copy, variable.into())).collect()
    }

    /// `fn{+}` and `fn{+ 1}`
    pub(super) fn implied_function(&mut self, node: &Node) -> Expr {
        let closure = self.closure(node, |this| {
            let names = &["left", "right"][..3 - node.children.len()];
            let params: Vec<VarId> =
                names.iter().map(|name| this.variable(name, node.span, Origin::Local)).collect();
            let right = match (params.get(1), node[0].rule) {
                (Some(_), Rule::is | Rule::is_not) => {
                    this.error(&node[0], "expected a type after this")
                }
                (Some(&right), _) => right.into(),
                (None, _) => this.right_operand(&node[0], &node[1]),
            };
            let (id, result) = (this.frame().id, this.binary(&node[0], params[0].into(), right));
            this.program[id].params = Params::fixed(params);
            vec![Kind::Return(Box::new(result)).into()]
        });
        let arity = 3 - node.children.len();
        with_arity(Expr::after(self.snapshots(&closure), closure), (arity, arity))
    }

    fn definition(&mut self, node: &Node) -> Vec<Expr> {
        let parameters = &node[0].children;
        let names = Vec::from_iter(parameters.iter().map(|parameter| parameter.get(Rule::name)));
        let is_plain = |it: &Node| !is_named(it) && !it.has(Rule::gathering);
        let mut code = match parameters.iter().position(|it| !is_plain(it)) {
            Some(required) => {
                self.sign(&names, required);
                self.open_parameters(node)
            }
            None => {
                let access = if parameters.iter().any(|it| it.has(Rule::mutable)) {
                    Access::Mutable
                } else {
                    Access::Constant
                };
                self.take_exactly(None, &names, access);
                Vec::new()
            }
        };
        for (parameter, name) in
            parameters.iter().zip(names).filter(|(it, _)| !it.has(Rule::gathering))
        {
            if let Some(annotation) = parameter.find(Rule::annotation) {
                let operands = [self.callee(name), self.type_name(&annotation[0])];
                code.push(self.op(ops::EXPECT, name, operands));
            }
        }
        let body = self.inner_block(node.last());
        code.extend(body.statements);
        code.extend(body.value.map(|value| Kind::Return(value).at(node.span)));
        code
    }

    /// A default does not see the other parameters.
    fn open_parameters(&mut self, function: &Node) -> Vec<Expr> {
        let (parameters, (least, most)) = (&function[0].children, arity(function));
        let label = |it: &Node| {
            it.find(Rule::alias).map_or(it.get(Rule::name).text, |alias| alias[0].text).to_owned()
        };
        let labels =
            Vec::from_iter(parameters.iter().filter(|it| is_named(it)).map(label)).join(" ");
        let argument = |op, key| Expr::op(op, Span::NONE, [Literal::Arguments.into(), key]);
        let check = [Literal::Arguments.into(), count(least), count(most), Expr::word(labels)];
        let mut code = vec![self.op(ops::CHECK_ARGUMENTS, function, check)];

        let mut values = Vec::new();
        for (position, parameter) in parameters.iter().enumerate() {
            let follows_the_last =
                parameters[..position].iter().any(|it| is_named(it) || it.has(Rule::gathering));
            let key = Expr::word(label(parameter));
            values.push(match parameter.find(Rule::fallback) {
                Some(default) => Expr::choice(
                    argument(ops::HAS_NAMED, key.clone()),
                    argument(ops::NAMED, key),
                    self.expr(&default[0]),
                ),
                None if is_named(parameter) => {
                    Expr { span: parameter.span, ..argument(ops::NAMED, key) }
                }
                None if follows_the_last => {
                    self.error(parameter, "a positional parameter cannot come here")
                }
                None if parameter.has(Rule::gathering) => {
                    argument(Op::RestArguments, count(position))
                }
                None => argument(Op::Argument, count(position)),
            });
        }
        for (parameter, value) in parameters.iter().zip(values) {
            let (name, is_mutable) = (parameter.get(Rule::name), parameter.has(Rule::mutable));
            code.push(declare(
                self.bind(
                    name.text,
                    name,
                    if is_mutable { Access::Mutable } else { Access::Constant },
                ),
                value,
            ));
        }
        code
    }
}

/// Whether a call gives it by name.
fn is_named(parameter: &Node) -> bool {
    parameter.has(Rule::alias) || parameter.has(Rule::fallback)
}

/// How many positional arguments a function takes, at least and at most.
fn arity(function: &Node) -> (usize, usize) {
    let positional = || function[0].children.iter().filter(|parameter| !is_named(parameter));
    let single = positional().filter(|parameter| !parameter.has(Rule::gathering)).count();
    let Some(gathering) = positional().find_map(|parameter| parameter.find(Rule::gathering)) else {
        return (single, single);
    };
    let bound = |rule| {
        gathering
            .find(rule)
            .map(|bound| bound.text.parse().unwrap_or(usize::MAX).saturating_add(single))
    };
    (bound(Rule::least).unwrap_or(single), bound(Rule::most).unwrap_or(usize::MAX))
}
