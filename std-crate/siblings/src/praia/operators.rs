//! The operators, on values of any type. An instance on the left may define them.

use std::cmp::Ordering;

use zuzu_runtime::prelude::*;

use super::classes::{class_of, hook};
use super::num;
use super::values::{TYPE_NAMES, View, as_float, show, truthy, type_name, view, whole};
use crate::shared::map::exact_int;
use crate::shared::operand::Operand;
use crate::shared::sequence;

operators! {
    add -> Value: i64::checked_add, |a, b| {
        arithmetic(a, b, num::add, |a, b| Ok(a + b)).unwrap_or_else(|| join(a, b))
    };
    subtract -> Value: i64::checked_sub, |a, b| {
        arithmetic(a, b, num::subtract, |a, b| Ok(a - b))
            .unwrap_or_else(|| defined(a, "-", &text!("__sub"), b))
    };
    multiply -> Value: i64::checked_mul, |a, b| {
        arithmetic(a, b, num::multiply, |a, b| Ok(a * b)).unwrap_or_else(|| repeat(a, b))
    };
    modulo -> Value: i64::checked_rem, |a, b| {
        arithmetic(a, b, num::modulo, num::float_modulo)
            .unwrap_or_else(|| defined(a, "%", &text!("__mod"), b))
    };

    less -> bool: |a, b| Some(a < b), |a, b| ordered(a, b, Ordering::is_lt, &text!("__lt"), true);
    greater -> bool: |a, b| Some(a > b), |a, b| ordered(a, b, Ordering::is_gt, &text!("__gt"), true);
    at_most -> bool: |a, b| Some(a <= b), |a, b| ordered(a, b, Ordering::is_le, &text!("__gt"), false);
    at_least -> bool: |a, b| Some(a >= b), |a, b| ordered(a, b, Ordering::is_ge, &text!("__lt"), false);
    equal -> bool: |a, b| Some(a == b), |a, b| match hook(a, &text!("__eq"), &[b]) {
        Some(answer) => answer.map(|answer| truthy(&answer)),
        None => alike(a, b),
    };
}

/// `None` unless both are numbers.
#[inline]
fn arithmetic(
    left: &Value,
    right: &Value,
    on_ints: fn(i64, i64) -> Result<i64>,
    on_floats: fn(f64, f64) -> Result<f64>,
) -> Option<Result<Value>> {
    Some(match left.as_int().zip(right.as_int()) {
        Some((left, right)) => on_ints(left, right).map(Value::int),
        None => on_floats(as_float(left)?, as_float(right)?).map(Value::from),
    })
}

fn defined(left: &Value, operator: &str, method: &Str, right: &Value) -> Result<Value> {
    hook(left, method, &[right])
        .unwrap_or_else(|| fail!("Operands of '{operator}' must be numbers"))
}

pub fn divide(left: impl Operand, right: impl Operand) -> Result<Value> {
    let (left, right) = (left.value(), right.value());
    match as_float(&left).zip(as_float(&right)) {
        Some((left, right)) => num::float_divide(left, right).map(Value::from),
        None => defined(&left, "/", &text!("__div"), &right),
    }
}

fn join(left: &Value, right: &Value) -> Result<Value> {
    hook(left, &text!("__add"), &[right]).unwrap_or_else(|| match (view(left), view(right)) {
        (View::String(_), _) | (_, View::String(_)) => Ok((show(left)? + &show(right)?).into()),
        (View::Array(_), View::Array(_)) => Ok(Array::joined(left, right)),
        (View::Map(left), View::Map(right)) => Ok(left.merged(right).into()),
        _ => fail!("Operands of '+' must be numbers, strings, arrays or maps"),
    })
}

fn repeat(left: &Value, right: &Value) -> Result<Value> {
    match (view(left), view(right)) {
        (View::String(text), View::Int(times)) | (View::Int(times), View::String(text)) => {
            super::strings::repeat(text, times)
        }
        _ => defined(left, "*", &text!("__mul"), right),
    }
}

pub fn negate(value: &Value) -> Result<Value> {
    match view(value) {
        View::Int(int) => num::negate(int).map(Value::int),
        View::Float(float) => Ok((-float).into()),
        _ => hook(value, &text!("__neg"), &[])
            .unwrap_or_else(|| fail!("Operand of '-' must be a number")),
    }
}

/// What `++` and `--` store.
#[inline]
pub fn step(value: &Value, amount: i64) -> Result<Value> {
    if as_float(value).is_some() {
        add(value, amount)
    } else {
        fail!("Postfix operator requires a number")
    }
}

/// An operand of a bitwise operator, or an end of a range.
#[inline]
pub fn integer(operand: impl Operand) -> Result<i64> {
    operand.int().map_or_else(|| whole(&operand.value()), Ok)
}

/// Exact, even where the integer has no equal float.
pub(super) fn order_of_numbers(left: &Value, right: &Value) -> Option<Ordering> {
    let exact = |value: &Value| value.as_int().or_else(|| exact_int(value.as_num()?));
    match (exact(left), exact(right)) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        // An integer that rounds to a float outside its own range is below that.
        (Some(_), None) => {
            Some(as_float(left)?.partial_cmp(&as_float(right)?)?.then(Ordering::Less))
        }
        (None, Some(_)) => order_of_numbers(right, left).map(Ordering::reverse),
        (None, None) => left.as_num()?.partial_cmp(&right.as_num()?),
    }
}

/// An instance is asked through `method`, which must answer `expected`.
fn ordered(
    left: &Value,
    right: &Value,
    test: fn(Ordering) -> bool,
    method: &Str,
    expected: bool,
) -> Result<bool> {
    if let Some((left, right)) = left.as_num().zip(right.as_num()) {
        return Ok(left.partial_cmp(&right).is_some_and(test));
    }
    match (view(left), view(right)) {
        (View::String(left), View::String(right)) => Ok(test(left.cmp(right))),
        (View::Int(_) | View::Float(_), View::Int(_) | View::Float(_)) => {
            Ok(order_of_numbers(left, right).is_some_and(test))
        }
        _ => match hook(left, method, &[right]) {
            Some(answer) => Ok(truthy(&answer?) == expected),
            None => fail!("Operands of a comparison must be numbers or strings"),
        },
    }
}

/// Equality, without asking an instance.
pub(super) fn alike(left: &Value, right: &Value) -> Result<bool> {
    match (view(left), view(right)) {
        (View::Int(_) | View::Float(_), _) => {
            Ok(order_of_numbers(left, right) == Some(Ordering::Equal))
        }
        _ if left.bits() == right.bits() => Ok(true),
        (View::String(left), View::String(right)) => Ok(left == right),
        (View::Array(left), View::Array(right)) => sequence::equal(left, right, alike),
        (View::Map(left), View::Map(right)) => left.equals(right, alike),
        (View::Tagged(left), View::Tagged(right)) if left.tag == right.tag => {
            sequence::equal(&left.values, &right.values, alike)
        }
        _ => Ok(false),
    }
}

pub fn is(value: &Value, kind: &Value) -> Result<bool> {
    match (kind.as_str(), class_of(kind), view(value)) {
        (Some(name), ..) if TYPE_NAMES.contains(&name) => Ok(type_name(value) == name),
        (Some(name), ..) => fail!("Unknown type name '{name}'"),
        (_, Some(class), View::Instance(instance)) => Ok(instance.class().descends_from(class)),
        (_, Some(_), _) => Ok(false),
        _ => fail!("'is' requires a type name string or class"),
    }
}
