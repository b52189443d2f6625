//! The operators, indexing, and what `for` and `switch` need.

use std::cmp::Ordering;

use bigdecimal::RoundingMode;
use zuzu_runtime::collections::reserve;
use zuzu_runtime::prelude::*;

use super::values::{View, show, type_name, view};
use crate::shared::map::Map;
use crate::shared::operand::Operand;
use crate::shared::{count, decimal};

const PLACES_OF_A_QUOTIENT: i64 = 16;

operators! {
    add -> Value: i64::checked_add, |a, b| match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => Ok((a.clone() + b).into()),
        _ => arithmetic(a, "+", b, decimal::add),
    };
    subtract -> Value: i64::checked_sub, |a, b| arithmetic(a, "-", b, decimal::subtract);
    multiply -> Value: i64::checked_mul, |a, b| arithmetic(a, "*", b, decimal::multiply);
    divide -> Value: |a, b| a.checked_div(b).filter(|_| a % b == 0),
        |a, b| arithmetic(a, "/", b, |a, b| decimal::divide(a, b, PLACES_OF_A_QUOTIENT));
    modulo -> Value: i64::checked_rem, |a, b| arithmetic(a, "%", b, decimal::remainder);

    less -> bool: |a, b| Some(a < b), |a, b| compare(a, "<", b).map(Ordering::is_lt);
    at_most -> bool: |a, b| Some(a <= b), |a, b| compare(a, "<=", b).map(Ordering::is_le);
    greater -> bool: |a, b| Some(a > b), |a, b| compare(a, ">", b).map(Ordering::is_gt);
    at_least -> bool: |a, b| Some(a >= b), |a, b| compare(a, ">=", b).map(Ordering::is_ge);
    equal -> bool: |a, b| Some(a == b),
        |a, b| Ok(order(a, b).map_or(a.bits() == b.bits(), Ordering::is_eq));
}

fn refusal<T>(left: &Value, operator: &str, right: &Value) -> Result<T> {
    let (left, right) = (type_name(left), type_name(right));
    let fault = if left == right { "unknown operator" } else { "type mismatch" };
    fail!("{fault}: {left} {operator} {right}")
}

/// Trailing zeros are never shown, so none are kept.
fn arithmetic(
    left: &Value,
    operator: &str,
    right: &Value,
    calculate: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    if !decimal::is_number(left) || !decimal::is_number(right) {
        return refusal(left, operator, right);
    }
    decimal::trimmed(&calculate(left, right)?, 0)
}

fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (view(left), view(right)) {
        (View::Number, View::Number) => Some(decimal::compare(left, right)),
        (View::String(left), View::String(right)) => Some(left.cmp(right)),
        _ => None,
    }
}

fn compare(left: &Value, operator: &str, right: &Value) -> Result<Ordering> {
    order(left, right).map_or_else(|| refusal(left, operator, right), Ok)
}

/// Both operands are evaluated, and both must be Booleans.
pub fn and(left: &Value, right: &Value) -> Result<bool> {
    let both = left.as_bool().zip(right.as_bool());
    both.map_or_else(|| refusal(left, "and", right), |(left, right)| Ok(left && right))
}

pub fn or(left: &Value, right: &Value) -> Result<bool> {
    let both = left.as_bool().zip(right.as_bool());
    both.map_or_else(|| refusal(left, "or", right), |(left, right)| Ok(left || right))
}

/// Unlike a condition, this takes an empty string for true.
pub fn not(value: &Value) -> bool {
    value.is_null() || value.as_bool() == Some(false)
}

pub fn negate(value: &Value) -> Result<Value> {
    match view(value) {
        View::Number => decimal::negate(value),
        _ => fail!("unknown operator: -{}", type_name(value)),
    }
}

/// The list that counts up from `first` until it has reached `last`.
pub fn range(first: &Value, last: &Value) -> Result<Value> {
    let span = arithmetic(first, "..", last, |first, last| decimal::subtract(last, first))?;
    let mut items = Vec::new();
    if decimal::sign(&span).is_ge() {
        let steps = decimal::round(&span, 0, RoundingMode::Ceiling)?.as_int().unwrap_or(i64::MAX);
        reserve(&mut items, steps as usize + 1)?;
        for step in 0..=steps {
            items.push(add(first, step)?);
        }
    }
    Ok(Array::of(items))
}

/// The whole part of a number.
pub(super) fn whole(number: &Value) -> Result<i64> {
    match number.as_int() {
        Some(int) => Ok(int),
        None if decimal::is_number(number) => {
            Ok(decimal::round(number, 0, RoundingMode::Down)?.as_int().unwrap_or(i64::MAX))
        }
        None => fail!("expected a NUMBER, not a {}", type_name(number)),
    }
}

pub fn index(container: &Value, key: &Value) -> Result<Value> {
    let position = || whole(key).map(|int| usize::try_from(int).unwrap_or(usize::MAX));
    match view(container) {
        View::List(list) => Ok(list.get(position()?).into()),
        View::String(text) => Ok(text.char_at(position()?).into()),
        View::Map(map) if Map::can_hold(key) => Ok(map.get(key).into()),
        View::Map(_) => fail!("unusable as map key: {}", type_name(key)),
        _ => fail!("index operator not supported: {}", type_name(container)),
    }
}

pub fn set_index(container: &Value, key: &Value, value: Value) -> Result<()> {
    match view(container) {
        View::List(list) => match whole(key)? {
            index @ ..0 => fail!("index out of range: {index}"),
            index => list.set(index as usize, value),
        },
        View::Map(map) => map.insert(key.clone(), value),
        _ => fail!("index assignment not supported: {}", type_name(container)),
    }
}

/// What `for (value in …)` visits.
pub fn values(collection: &Value) -> Result<Value> {
    match view(collection) {
        View::List(_) => Ok(collection.clone()),
        View::Map(map) => Ok(Array::of(map.values())),
        _ => fail!("unusable as for loop: {}", type_name(collection)),
    }
}

/// What `for (key, value in …)` visits, as lists of two.
pub fn entries(collection: &Value) -> Result<Value> {
    let entries: Vec<(Value, Value)> = match view(collection) {
        View::List(list) => (0..).map(count).zip(list.iter()).collect(),
        View::Map(map) => map.entries(),
        _ => return values(collection),
    };
    Ok(Array::from_iter(entries.into_iter().map(|(key, value)| Array::of([key, value]))).into())
}

/// Whether a `case` is taken: its value has the same type, and is shown the same.
pub fn is_case(subject: &Value, case: &Value) -> Result<bool> {
    Ok(type_name(subject) == type_name(case) && show(subject)? == show(case)?)
}
