//! The operators. The compiler spells out the logical ones, and those that end in `?`.

use std::cmp::Ordering;

use zuzu_runtime::prelude::*;

use super::errors::mathematical;
use super::numbers;
use super::values::{Range, View, character, characters, integer, show_scalar, type_name, view};
use crate::shared::map::Map;
use crate::shared::operand::Operand;
use crate::shared::{boxed_plain, decimal, sequence};

operators! {
    add -> Value: i64::checked_add, |a, b| arithmetic(a, "+", b, decimal::add);
    subtract -> Value: i64::checked_sub, |a, b| arithmetic(a, "-", b, decimal::subtract);
    multiply -> Value: i64::checked_mul, product;
    divide -> Value: |a, b| a.checked_div(b).filter(|_| a % b == 0),
        |a, b| arithmetic(a, "/", b, numbers::divide);
    truncating_divide -> Value: i64::checked_div, |a, b| arithmetic(a, "\\", b, decimal::quotient);
    floor_divide -> Value: |a, b| (b > 0).then(|| a.div_euclid(b)),
        |a, b| arithmetic(a, "//", b, numbers::floor_divide);
    remainder -> Value: i64::checked_rem, |a, b| arithmetic(a, "rem", b, decimal::remainder);
    modulus -> Value: i64::checked_rem_euclid, |a, b| arithmetic(a, "mod", b, numbers::modulus);
    power -> Value: |a, b| a.checked_pow(b.try_into().ok()?), |a, b| arithmetic(a, "^", b, numbers::power);
    root -> Value: |a, b| (b == 1).then_some(a), |a, b| arithmetic(a, "^/", b, numbers::root);

    divisible -> bool: |a, b| Some(a.checked_rem(b)? == 0),
        |a, b| arithmetic(a, "div", b, decimal::remainder).map(|rest| decimal::sign(&rest).is_eq());
    less -> bool: |a, b| Some(a < b), |a, b| compare(a, b).map(Ordering::is_lt);
    at_most -> bool: |a, b| Some(a <= b), |a, b| compare(a, b).map(Ordering::is_le);
    greater -> bool: |a, b| Some(a > b), |a, b| compare(a, b).map(Ordering::is_gt);
    at_least -> bool: |a, b| Some(a >= b), |a, b| compare(a, b).map(Ordering::is_ge);
    equal -> bool: |a, b| Some(a == b), alike;
}

fn refusal<T>(left: &Value, operator: &str, right: &Value) -> Result<T> {
    fail!("Invalid operation: {} {operator} {}", type_name(left), type_name(right))
}

fn arithmetic(
    left: &Value,
    operator: &str,
    right: &Value,
    calculate: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    match (view(left), view(right)) {
        (View::Number, View::Number) => mathematical(calculate(left, right)),
        _ => refusal(left, operator, right),
    }
}

pub fn negate(number: &Value) -> Result<Value> {
    match view(number) {
        View::Number => decimal::negate(number),
        _ => fail!("Unsupported type for numeric negation: {}", type_name(number)),
    }
}

fn product(left: &Value, right: &Value) -> Result<Value> {
    Ok(match (view(left), view(right)) {
        (View::Number | View::Bool(_), View::String(_) | View::List(_))
        | (View::Bool(_), View::Number | View::Hash(_)) => return product(right, left),
        (View::Number | View::String(_) | View::List(_) | View::Hash(_), View::Bool(true)) => {
            left.clone()
        }
        (View::Number, View::Bool(false)) => Value::int(0),
        (View::String(_), View::Bool(false)) => "".into(),
        (View::List(_), View::Bool(false)) => Array::of([]),
        (View::Hash(_), View::Bool(false)) => Map::default().into(),
        (View::String(text), View::Number) => sequence::repeat_text(text, integer(right)?)?.into(),
        (View::List(list), View::Number) => sequence::repeat_items(list, integer(right)?)?,
        _ => return arithmetic(left, "*", right, decimal::multiply),
    })
}

pub(super) fn compare(left: &Value, right: &Value) -> Result<Ordering> {
    match (view(left), view(right)) {
        (View::Number, View::Number) => Ok(decimal::compare(left, right)),
        (View::String(left), View::String(right)) => Ok(left.cmp(right)),
        (View::Bool(left), View::Bool(right)) => Ok(left.cmp(&right)),
        _ => fail!("Invalid comparison: {} with {}", type_name(left), type_name(right)),
    }
}

pub(super) fn alike(left: &Value, right: &Value) -> Result<bool> {
    match (view(left), view(right)) {
        (View::Number, View::Number) => Ok(decimal::compare(left, right).is_eq()),
        (View::String(left), View::String(right)) => Ok(left == right),
        (View::List(left), View::List(right)) => sequence::equal(left, right, alike),
        (View::Hash(left), View::Hash(right)) => left.equals(right, alike),
        (View::Range(left), View::Range(right)) => {
            Ok(alike(&left.0, &right.0)? && alike(&left.1, &right.1)?)
        }
        (View::Regex(left), View::Regex(right)) => Ok(left.pattern == right.pattern),
        _ => Ok(left.bits() == right.bits()),
    }
}

pub fn range(start: &Value, end: &Value) -> Result<Value> {
    match compare(start, end) {
        Ok(_) => Ok(boxed_plain(Range(start.clone(), end.clone()))),
        Err(_) => refusal(start, "..", end),
    }
}

pub fn append(left: &Value, right: &Value) -> Result<Value> {
    let as_text = |value: &Value| match view(value) {
        View::Null => Ok(String::new()),
        View::String(text) => Ok(text.into()),
        View::Number | View::Range(_) => characters(value),
        _ => refusal(left, "&", right),
    };
    Ok(match (view(left), view(right)) {
        (View::List(_), View::List(_)) => Array::joined(left, right),
        (View::Hash(left), View::Hash(right)) => left.merged(right).into(),
        (View::Null | View::List(_) | View::Hash(_), View::Null) => left.clone(),
        (View::Null, View::List(_) | View::Hash(_)) => right.clone(),
        _ => (as_text(left)? + &as_text(right)?).into(),
    })
}

/// The new value of a variable after `variable &= more`. A list that only it holds is reused.
pub fn extend(variable: &Value, more: &Value) -> Result<Value> {
    match variable.as_array().zip(more.as_array()) {
        Some((list, items)) if variable.owners() == 1 => {
            items.to_vec().into_iter().for_each(|item| list.push(item));
            Ok(variable.clone())
        }
        _ => append(variable, more),
    }
}

pub fn forward(value: &Value, target: &Value) -> Result<Value> {
    match view(target) {
        View::Function => target.invoke(&[value]),
        View::Regex(regex) => Ok(regex.compiled.is_match(&show_scalar(value)?).into()),
        _ => refusal(value, "->", target),
    }
}

pub fn is_in(part: &Value, whole: &Value) -> Result<bool> {
    let is_among = |items| Ok(sequence::position(items, |item| alike(item, part))?.is_some());
    match (view(part), view(whole)) {
        (_, View::List(list)) => is_among(list.to_vec()),
        (_, View::Hash(hash)) => is_among(hash.values()),
        (View::String(part), View::String(whole)) => Ok(whole.contains(part)),
        (View::Number, View::String(whole)) => Ok(whole.contains(character(part)?)),
        (_, View::Range(Range(start, end))) => {
            let (from_start, from_end) = (compare(part, start)?, compare(part, end)?);
            Ok(from_start.is_eq() || from_start != from_end)
        }
        _ => refusal(part, "in", whole),
    }
}
