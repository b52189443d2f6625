//! The operators that take two operands, and `not`.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Expr, Op};
use crate::siblings::lower::{Lowerer, and, is_null, not, or};
use crate::source::Span;

impl Lowerer<'_, Langur> {
    /// That of `is` names a type.
    pub(super) fn right_operand(&mut self, operator: &Node, operand: &Node) -> Expr {
        if matches!(operator.rule, Rule::is | Rule::is_not) {
            self.type_name(operand)
        } else {
            self.expr(operand)
        }
    }

    pub(super) fn negation(&mut self, operator: &Node, operand: &Node) -> Expr {
        let operand = self.expr(operand);
        if !operator.has(Rule::nullable) {
            return not(self.truth(operand));
        }
        self.unless_null(operand, |this, operand| not(this.truth(operand)))
    }

    /// An operator that ends in `?` gives null for a null operand. It stops at the first.
    pub(super) fn binary(&mut self, operator: &Node, left: Expr, right: Expr) -> Expr {
        if !operator.has(Rule::nullable) {
            return self.strict(operator, left, right);
        }
        self.unless_null(left, |this, left| {
            this.unless_null(right, |this, right| this.strict(operator, left, right))
        })
    }

    fn unless_null(&mut self, value: Expr, then: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let mut setup = Vec::new();
        let value = self.temporary("operand", value, &mut setup);
        Expr::after(setup, Expr::choice(is_null(value.clone()), Expr::NULL, then(self, value)))
    }

    fn strict(&self, operator: &Node, left: Expr, right: Expr) -> Expr {
        let op = match operator.rule {
            Rule::power => ops::POWER,
            Rule::root => ops::ROOT,
            Rule::multiply => ops::MULTIPLY,
            Rule::divide => ops::DIVIDE,
            Rule::truncating_divide => ops::TRUNCATING_DIVIDE,
            Rule::floor_divide => ops::FLOOR_DIVIDE,
            Rule::remainder => ops::REMAINDER,
            Rule::modulus => ops::MODULUS,
            Rule::add => ops::ADD,
            Rule::subtract => ops::SUBTRACT,
            Rule::range => ops::RANGE,
            Rule::append => ops::APPEND,
            Rule::forward => ops::FORWARD,
            Rule::less => ops::LESS,
            Rule::greater => ops::GREATER,
            Rule::at_most => ops::AT_MOST,
            Rule::at_least => ops::AT_LEAST,
            Rule::divisible | Rule::indivisible => ops::DIVISIBLE,
            Rule::is | Rule::is_not => ops::IS,
            Rule::is_in | Rule::not_in => ops::IS_IN,
            Rule::is_of | Rule::not_of => ops::IS_OF,
            Rule::equal | Rule::unequal => ops::EQUAL,
            logical => {
                return negated_if(logical, connect(logical, self.truth(left), self.truth(right)));
            }
        };
        negated_if(operator.rule, self.op(op, operator, [left, right]))
    }
}

fn connect(operator: Rule, left: Expr, right: Expr) -> Expr {
    match operator {
        Rule::and | Rule::nand => and(left, right),
        Rule::or | Rule::nor => or(left, right),
        Rule::xor | Rule::nxor => Expr::op(Op::Differ, Span::NONE, [left, right]),
        other => unreachable!("the grammar has no operator {other:?}"),
    }
}

/// Some operators are the opposite of another.
fn negated_if(operator: Rule, answer: Expr) -> Expr {
    use Rule::{indivisible, is_not, nand, nor, not_in, not_of, nxor, unequal};
    if matches!(operator, indivisible | is_not | not_in | not_of | unequal | nand | nor | nxor) {
        not(answer)
    } else {
        answer
    }
}
