//! Operators, and which kind each operand is.

use super::{Node, Praia, Rule, ops};
use crate::ir::Expr;
use crate::siblings::lower::{Lowerer, Target, and, boolean, int, is_null, not, or};

impl Lowerer<'_, Praia> {
    pub(super) fn expression(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::integer | Rule::float => self.number(node, 1),
            Rule::boolean => boolean(node.text == "true"),
            Rule::nil => Expr::NULL,
            Rule::word => Expr::text(node.text),
            Rule::string => self.string(node),
            Rule::array => self.array(node, None, &node.children),
            Rule::map => self.map(node),
            Rule::name | Rule::this => self.name(node),
            Rule::parent => self.inherited(node),
            Rule::group | Rule::computed => self.expr(&node[0]),
            Rule::lambda => self.closure(node, |this| this.lambda(node)),
            Rule::set => self.refuse(node, "sets"),
            Rule::concurrent => self.refuse(node, "`async`, `await` or `yield`"),
            Rule::named | Rule::spread => {
                self.error(node, "this cannot be a part of a tagged value")
            }

            Rule::call => self.call(node, &node[0], None, &node.children[1..]),
            Rule::index => self.operate(ops::INDEX, node),
            Rule::member => {
                self.built_in_member(node).unwrap_or_else(|| self.operate(ops::MEMBER, node))
            }
            Rule::optional_member => self.operate(ops::OPTIONAL_MEMBER, node),
            Rule::optional_index | Rule::coalesce => self.unless_nil(node),
            Rule::not => not(self.test(&node[0])),
            Rule::negate if matches!(node[0].rule, Rule::integer | Rule::float) => {
                self.number(&node[0], -1)
            }
            Rule::negate => self.operate(ops::NEGATE, node),
            Rule::bit_not => {
                let operand = self.operate(ops::INTEGER, node);
                self.op(ops::BIT_NOT, node, [operand])
            }
            Rule::conditional => {
                Expr::choice(self.test(&node[0]), self.expr(&node[1]), self.expr(&node[2]))
            }
            Rule::pipe => {
                let value = self.expr(&node[0]);
                self.pipe(node, value, &node[1])
            }
            Rule::rescue => self.rescue(node),
            Rule::increment | Rule::decrement => self.step(node),
            Rule::assign | Rule::update => self.assignment(node),
            _ => {
                let operands = [self.expr(&node[0]), self.expr(&node[1])];
                self.binary(node, operands)
            }
        }
    }

    pub(super) fn test(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::and => and(self.test(&node[0]), self.test(&node[1])),
            Rule::or => or(self.test(&node[0]), self.test(&node[1])),
            Rule::group => self.test(&node[0]),
            _ => self.condition(node),
        }
    }

    /// `a?[i]` and `a ?? b`
    fn unless_nil(&mut self, node: &Node) -> Expr {
        let (left, mut setup) = (self.expr(&node[0]), Vec::new());
        let (left, right) = (self.temporary("left", left, &mut setup), self.expr(&node[1]));
        let (if_nil, otherwise) = match node.rule {
            Rule::coalesce => (right, left.clone()),
            _ => (Expr::NULL, self.op(ops::INDEX, node, [left.clone(), right])),
        };
        Expr::after(setup, Expr::choice(is_null(left), if_nil, otherwise))
    }

    fn binary(&mut self, operator: &Node, [left, right]: [Expr; 2]) -> Expr {
        let (op, is_bitwise) = match operator.rule {
            Rule::multiply => (ops::MULTIPLY, false),
            Rule::divide => (ops::DIVIDE, false),
            Rule::modulo => (ops::MODULO, false),
            Rule::add => (ops::ADD, false),
            Rule::subtract => (ops::SUBTRACT, false),
            Rule::shift_left => (ops::SHIFT_LEFT, true),
            Rule::shift_right => (ops::SHIFT_RIGHT, true),
            Rule::bit_and => (ops::BIT_AND, true),
            Rule::bit_xor => (ops::BIT_XOR, true),
            Rule::bit_or => (ops::BIT_OR, true),
            Rule::less => (ops::LESS, false),
            Rule::greater => (ops::GREATER, false),
            Rule::at_most => (ops::AT_MOST, false),
            Rule::at_least => (ops::AT_LEAST, false),
            Rule::is => (ops::IS, false),
            Rule::equal => (ops::EQUAL, false),
            Rule::unequal => return not(self.op(ops::EQUAL, operator, [left, right])),
            Rule::and => return self.deciding(left, false, right),
            Rule::or => return self.deciding(left, true, right),
            other => unreachable!("the grammar has no operator {other:?}"),
        };
        let converted =
            |operand| if is_bitwise { self.op(ops::INTEGER, operator, [operand]) } else { operand };
        self.op(op, operator, [left, right].map(converted))
    }

    /// `++` and `--`, which give the value from before.
    fn step(&mut self, node: &Node) -> Expr {
        let (span, mut setup) = (node.span, Vec::new());
        let target = self.target(&node[0], &mut setup);
        let before = self.temporary("before", target.read(span), &mut setup);
        let amount = int(if node.rule == Rule::increment { 1 } else { -1 });
        setup.push(target.write(self.op(ops::STEP, node, [before.clone(), amount]), span));
        Expr::after(setup, before)
    }

    fn assignment(&mut self, node: &Node) -> Expr {
        let mut setup = Vec::new();
        let target = self.target(&node[0], &mut setup);
        let mut value = self.expr(node.last());
        if node.rule == Rule::update {
            value = self.binary(&node[1], [target.read(node.span), value]);
        }
        self.store(setup, target, value, node)
    }

    fn target(&mut self, node: &Node, setup: &mut Vec<Expr>) -> Target {
        let access = match node.rule {
            Rule::name => return self.variable_target(node),
            Rule::index => [ops::INDEX, ops::SET_INDEX],
            Rule::member => [ops::MEMBER, ops::SET_MEMBER],
            _ => return self.no_target(node),
        };
        let (container, key) = (self.expr(&node[0]), self.expr(&node[1]));
        self.part_target(access, container, key, setup)
    }
}
