//! Expressions.

use super::{Copper, Node, Rule, ops};
use crate::ir::{Callee, Expr, Kind, Op};
use crate::siblings::FrontEnd;
use crate::siblings::lower::{Access, Lowerer, Target, and, assign, boolean, int, not, or};

impl Lowerer<'_, Copper> {
    pub(super) fn expression(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::integer => match node.text.parse::<i32>() {
                Ok(integer) => int(integer.into()),
                Err(_) => self.error(node, "this integer does not fit in 32 bits"),
            },
            Rule::boolean => boolean(node.text == "true"),
            Rule::undefined => Expr::NULL,
            Rule::word => Expr::text(node.text),
            Rule::string => Expr::text(String::from_iter(node.children.iter().map(unescaped))),
            Rule::regex => {
                self.op(ops::REGEX, node, [Expr::word(&node.text[1..node.text.len() - 1])])
            }
            Rule::resource => {
                let (namespace, id) = node.text.split_once(':').unwrap_or_default();
                let namespace = if namespace.is_empty() { "minecraft" } else { namespace };
                self.op(ops::RESOURCE, node, [Expr::word(namespace), Expr::word(id)])
            }
            Rule::name => self.name(node),
            Rule::group => self.expr(&node[0]),
            Rule::array => Kind::Array(self.exprs(&node.children)).into(),
            Rule::object => self.operate(ops::OBJECT, node),
            Rule::index | Rule::member => self.operate(ops::INDEX, node),
            Rule::call => {
                let callee = Callee::Value(self.callee(&node[0]));
                Expr::call(callee, node.span, self.exprs(&node.children[1..]))
            }
            Rule::assign => self.assignment(node),
            Rule::update => {
                let mut setup = Vec::new();
                let target = self.target(&node[0], &mut setup);
                let operands = [target.read(node.span), self.expr(&node[2])];
                let value = self.binary(&node[1], operands);
                self.store(setup, target, value, node)
            }
            _ => {
                let operands = [self.expr(&node[0]), self.expr(&node[1])];
                match node.rule {
                    Rule::shift_left => self.shift(node, operands, 0, ops::PUSH),
                    Rule::shift_right => self.shift(node, operands, 1, ops::UNSHIFT),
                    _ => self.binary(node, operands),
                }
            }
        }
    }

    pub(super) fn test(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::and => and(self.test(&node[0]), self.test(&node[1])),
            Rule::or => or(self.test(&node[0]), self.test(&node[1])),
            _ => self.condition(node),
        }
    }

    /// A variable that has never been assigned is undefined.
    fn name(&mut self, name: &Node) -> Expr {
        let variable = self.lookup(name.text).map(|binding| binding.variable.into());
        variable.or_else(|| Copper::LIBRARY.global(name.text)).unwrap_or_else(|| {
            self.warn(self.unknown(name));
            Expr::NULL
        })
    }

    fn binary(&mut self, operator: &Node, [left, right]: [Expr; 2]) -> Expr {
        let (op, conversion) = match operator.rule {
            Rule::power => (ops::POWER, Some(ops::INTEGER)),
            Rule::multiply => (ops::MULTIPLY, Some(ops::INTEGER)),
            Rule::divide => (ops::DIVIDE, Some(ops::INTEGER)),
            Rule::modulo => (ops::MODULO, Some(ops::INTEGER)),
            Rule::subtract => (ops::SUBTRACT, Some(ops::INTEGER)),
            Rule::add => (ops::ADD, None),
            Rule::shift_left => (ops::SHIFT_LEFT, None),
            Rule::shift_right => (ops::SHIFT_RIGHT, None),
            Rule::less => (ops::LESS, Some(ops::SIZE)),
            Rule::greater => (ops::GREATER, Some(ops::SIZE)),
            Rule::at_most => (ops::AT_MOST, Some(ops::SIZE)),
            Rule::at_least => (ops::AT_LEAST, Some(ops::SIZE)),
            Rule::compare => (ops::COMPARE, Some(ops::SIZE)),
            Rule::equal => (ops::EQUAL, None),
            Rule::unequal => return not(self.op(ops::EQUAL, operator, [left, right])),
            Rule::and => return self.deciding(left, false, right),
            Rule::or => return self.deciding(left, true, right),
            other => unreachable!("the grammar has no operator {other:?}"),
        };
        let converted = |operand| match conversion {
            Some(conversion) => self.op(conversion, operator, [operand]),
            None => operand,
        };
        self.op(op, operator, [left, right].map(converted))
    }

    /// A shift `grows` the operand at `side`, if that is a variable which holds an array.
    fn shift(&mut self, node: &Node, mut operands: [Expr; 2], side: usize, grows: Op) -> Expr {
        let holder = &node[side];
        let binding = (holder.rule == Rule::name).then(|| self.lookup(holder.text)).flatten();
        let Some(variable) =
            binding.filter(|it| it.access == Access::Mutable).and_then(|_| self.mutable(holder))
        else {
            return self.binary(node, operands);
        };
        let mut setup = Vec::new();
        operands[1 - side] = self.temporary("item", operands[1 - side].clone(), &mut setup);
        let grown = self.op(grows, node, [variable.into(), operands[1 - side].clone()]);
        let grown = Expr::after(vec![assign(variable, grown)], variable.into());
        let is_array = self.op(ops::IS_ARRAY, node, [variable.into()]);
        Expr::after(setup, Expr::choice(is_array, grown, self.binary(node, operands)))
    }

    pub(super) fn target(&mut self, node: &Node, setup: &mut Vec<Expr>) -> Target {
        match node.rule {
            Rule::name => self.variable_target(node),
            Rule::index | Rule::member => {
                let (whole, key) = (self.target(&node[0], setup), self.expr(&node[1]));
                self.path_target([ops::INDEX, ops::WITH_ITEM], whole, key, setup)
            }
            _ => self.no_target(node),
        }
    }
}

fn unescaped<'s>(piece: &Node<'s>) -> &'s str {
    match piece.text {
        r"\n" => "\n",
        r"\t" => "\t",
        text => text.strip_prefix('\\').unwrap_or(text),
    }
}
