//! Expressions.

use super::{Node, Rule, Zaid, ops};
use crate::ir::{Callee, Expr, Kind};
use crate::siblings::FrontEnd;
use crate::siblings::lower::{Access, Lowerer, Target, boolean, int, not};

const UNSUPPORTED_MODULES: [&str; 6] = ["http", "io", "json", "os", "random", "time"];

impl Lowerer<'_, Zaid> {
    pub(super) fn expression(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::number => self.number(node, node.text),
            Rule::boolean => boolean(node.text == "true"),
            Rule::null => Expr::NULL,
            Rule::word => Expr::text(node.text),
            Rule::string => Expr::text(node[0].text),
            Rule::name | Rule::this => self.name(node),
            Rule::group => self.expr(&node[0]),
            Rule::list => Kind::Array(self.exprs(&node.children)).into(),
            Rule::map => self.operate(ops::MAP, node),
            Rule::lambda => self.closure(node, |this| this.function(node, false)),
            Rule::index => self.operate(ops::INDEX, node),
            Rule::member => {
                self.built_in_member(node).unwrap_or_else(|| self.operate(ops::PROPERTY, node))
            }
            Rule::call => self.call(node),
            Rule::not => self.operate(ops::NOT, node),
            Rule::negate if node[0].rule == Rule::number => {
                self.number(node, &format!("-{}", node[0].text))
            }
            Rule::negate => self.operate(ops::NEGATE, node),
            Rule::conditional => {
                Expr::choice(self.condition(&node[0]), self.expr(&node[1]), self.expr(&node[2]))
            }
            Rule::assign if node[0].rule == Rule::name => {
                let value = self.expr(&node[1]);
                Expr::after(
                    vec![self.define(&node[0], Access::Mutable, value)],
                    self.name(&node[0]),
                )
            }
            Rule::assign | Rule::update | Rule::increment | Rule::decrement => {
                self.assignment(node)
            }
            _ => {
                let operands = [self.expr(&node[0]), self.expr(&node[1])];
                self.binary(node, operands)
            }
        }
    }

    fn number(&self, node: &Node, digits: &str) -> Expr {
        digits.parse().map_or_else(|_| self.op(ops::NUMBER, node, [Expr::word(digits)]), int)
    }

    fn name(&mut self, name: &Node) -> Expr {
        let variable = self.lookup(name.text).map(|binding| binding.variable.into());
        variable.or_else(|| Zaid::LIBRARY.global(name.text)).unwrap_or_else(|| match name.text {
            "this" => self.error(name, "`this` is outside any method"),
            module if UNSUPPORTED_MODULES.contains(&module) => {
                self.unsupported(name, &format!("the module `{module}`"))
            }
            module if Zaid::LIBRARY.has_module(module) => {
                self.unsupported(name, "a module as a value")
            }
            _ => self.report(self.unknown(name)),
        })
    }

    /// What `module.name` is, if the module is built in.
    fn built_in_member(&mut self, member: &Node) -> Option<Expr> {
        let (module, name) = (member[0].text, &member[1]);
        if member[0].rule != Rule::name || !Zaid::LIBRARY.has_module(module) {
            return None;
        }
        Some(match (module, name.text) {
            ("math", "pi") => self.number(name, &std::f64::consts::PI.to_string()),
            ("math", "e") => self.number(name, &std::f64::consts::E.to_string()),
            ("math", "tau") => self.number(name, &std::f64::consts::TAU.to_string()),
            ("math", "epsilon") => self.number(name, &format!("{:.31e}", f64::EPSILON)),
            ("zaid", "version") => Expr::text("1.0.7"),
            _ => Zaid::LIBRARY
                .member(module, name.text)
                .unwrap_or_else(|| self.report(self.unknown_member(module, name))),
        })
    }

    /// A call reaches a built-in function even where a variable has its name.
    fn call(&mut self, node: &Node) -> Expr {
        let (callee, args) = (&node[0], &node.children[1..]);
        let built_in = match callee.rule {
            Rule::member => self.built_in_member(callee),
            Rule::name => Zaid::LIBRARY.global(callee.text),
            _ => None,
        };
        if built_in.is_none() && callee.rule == Rule::member {
            let operands = [self.exprs(&callee.children), self.exprs(args)].concat();
            return self.op(ops::CALL_METHOD, node, operands);
        }
        let callee = built_in.unwrap_or_else(|| self.expr(callee));
        Expr::call(Callee::Value(callee), node.span, self.exprs(args))
    }

    fn binary(&self, operator: &Node, operands: [Expr; 2]) -> Expr {
        let op = match operator.rule {
            Rule::multiply => ops::MULTIPLY,
            Rule::divide => ops::DIVIDE,
            Rule::modulo => ops::MODULO,
            Rule::add | Rule::increment => ops::ADD,
            Rule::subtract | Rule::decrement => ops::SUBTRACT,
            Rule::less => ops::LESS,
            Rule::greater => ops::GREATER,
            Rule::at_most => ops::AT_MOST,
            Rule::at_least => ops::AT_LEAST,
            Rule::equal => ops::EQUAL,
            Rule::unequal => return not(self.op(ops::EQUAL, operator, operands)),
            Rule::range => ops::RANGE,
            Rule::and => ops::AND,
            Rule::or => ops::OR,
            other => unreachable!("the grammar has no operator {other:?}"),
        };
        self.op(op, operator, operands)
    }

    fn assignment(&mut self, node: &Node) -> Expr {
        let mut setup = Vec::new();
        let target = self.target(&node[0], &mut setup);
        let current = target.read(node.span);
        let value = match node.rule {
            Rule::assign => self.expr(&node[1]),
            Rule::update => {
                let operands = [current, self.expr(&node[2])];
                self.binary(&node[1], operands)
            }
            _ => self.binary(node, [current, int(1)]),
        };
        self.store(setup, target, value, node)
    }

    fn target(&mut self, node: &Node, setup: &mut Vec<Expr>) -> Target {
        let access = match node.rule {
            Rule::name => return self.variable_target(node),
            Rule::index => [ops::INDEX, ops::SET_INDEX],
            Rule::member => [ops::PROPERTY, ops::SET_PROPERTY],
            _ => return self.no_target(node),
        };
        let (container, key) = (self.expr(&node[0]), self.expr(&node[1]));
        self.part_target(access, container, key, setup)
    }
}
