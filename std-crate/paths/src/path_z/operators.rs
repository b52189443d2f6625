//! ZPath's operators.

use std::cmp::Ordering;

use zuzu_runtime::prelude::*;

use crate::zpath::{Nodes, Operands, Operator, single};

pub const OPERATORS: &[Operator] = &[
    Operator::infix("||", 2, |op| single(op.is_true(0)? || op.is_true(1)?)),
    Operator::infix("&&", 4, |op| single(op.is_true(0)? && op.is_true(1)?)),
    Operator::infix("|", 6, |op| op.arithmetic(num::bit_or)),
    Operator::infix("^", 8, |op| op.arithmetic(num::bit_xor)),
    Operator::infix("&", 10, |op| op.arithmetic(num::bit_and)),
    Operator::infix("==", 12, |op| single(any_equal(op)?)),
    Operator::infix("!=", 12, |op| single(!any_equal(op)?)),
    Operator::infix("<", 14, less),
    Operator::infix("<=", 14, |op| compare(op, Ordering::is_le)),
    Operator::infix(">", 14, |op| compare(op, Ordering::is_gt)),
    Operator::infix(">=", 14, |op| compare(op, Ordering::is_ge)),
    Operator::infix("+", 16, |op| op.arithmetic(|a, b| a + b)).spaced(),
    Operator::infix("-", 16, |op| op.arithmetic(|a, b| a - b)).spaced(),
    Operator::infix("*", 18, |op| op.arithmetic(|a, b| a * b)).spaced(),
    Operator::infix("/", 18, |op| op.arithmetic(|a, b| a / b)).spaced(),
    Operator::infix("%", 18, |op| op.arithmetic(remainder)).spaced(),
    Operator::prefix("!", |op| single(!op.is_true(0)?)),
    Operator::prefix("~", |op| single(num::bit_not(op.number(0)?))),
];

fn any_equal(op: Operands) -> Result<bool> {
    let (left, right) = (op.nodes(0)?, op.nodes(1)?);
    for a in &left {
        for b in &right {
            if a.equals(b)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// A missing operand is zero. One that is not a number is `None`, which is below every number.
fn numbers(op: Operands) -> Result<(Option<f64>, Option<f64>)> {
    let number = |index| op.first(index)?.map_or(Ok(Some(0.0)), |node| node.number());
    Ok((number(0)?, number(1)?))
}

fn compare(op: Operands, holds: fn(Ordering) -> bool) -> Result<Nodes> {
    let (left, right) = numbers(op)?;
    single(left.partial_cmp(&right).is_some_and(holds))
}

/// Upstream also makes this true if neither operand is a number.
fn less(op: Operands) -> Result<Nodes> {
    let (left, right) = numbers(op)?;
    single(left.is_none() || left < right)
}

/// With a fraction on either side, the result takes the sign of the divisor.
fn remainder(a: f64, b: f64) -> f64 {
    let has_fraction = |number: f64| number.fract().abs() > 0.0;
    if has_fraction(a) || has_fraction(b) { a - (a / b).floor() * b } else { num::rem(a, b) }
}
