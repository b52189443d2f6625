//! The operators, on values of any type.

use zuzu_runtime::prelude::*;

use super::int;
use super::values::{View, type_name, view};
use crate::shared::map::Map;
use crate::shared::operand::Operand;
use crate::shared::sequence;

operators! {
    add -> Value: |a, b| Some(int::add(a, b)), join;
    shift_left -> Value: |a, b| int::shift_left(a, b).ok(), append;
    shift_right -> Value: |a, b| int::shift_right(a, b).ok(), prepend;
    equal -> bool: |a, b| Some(a == b), alike;
}

/// The operand of an operator that takes only integers.
#[inline]
pub fn integer(operand: impl Operand) -> Result<i64> {
    let int = operand.int();
    int.map_or_else(|| fail!("expected an integer, not {}", type_name(&operand.value())), Ok)
}

fn join(left: &Value, right: &Value) -> Result<Value> {
    match (view(left), view(right)) {
        (View::String(left), View::String(right)) => Ok((left.clone() + right).into()),
        (View::Array(_), View::Array(_)) => Ok(Array::joined(left, right)),
        (View::Object(left), View::Object(right)) => Ok(left.merged(right).into()),
        _ => fail!("cannot add {} and {}", type_name(left), type_name(right)),
    }
}

fn append(left: &Value, right: &Value) -> Result<Value> {
    match left.as_array() {
        Some(_) => Ok(Array::joined(left, &Array::of([right.clone()]))),
        None => int::shift_left(integer(left)?, integer(right)?).map(Value::int),
    }
}

fn prepend(left: &Value, right: &Value) -> Result<Value> {
    match right.as_array() {
        Some(_) => Ok(Array::joined(&Array::of([left.clone()]), right)),
        None => int::shift_right(integer(left)?, integer(right)?).map(Value::int),
    }
}

/// Whether `<<` and `>>` change the variable that holds this.
pub fn is_array(value: &Value) -> bool {
    value.as_array().is_some()
}

/// The new value of a variable after `variable << item`. An array that only it holds is reused.
pub fn push(variable: &Value, item: &Value) -> Result<Value> {
    match variable.as_array() {
        Some(array) if variable.owners() == 1 && variable.bits() != item.bits() => {
            array.push(item.clone());
            Ok(variable.clone())
        }
        _ => append(variable, item),
    }
}

/// The new value of a variable after `item >> variable`.
pub fn unshift(variable: &Value, item: &Value) -> Result<Value> {
    prepend(item, variable)
}

fn alike(left: &Value, right: &Value) -> Result<bool> {
    match (view(left), view(right)) {
        (View::String(left), View::String(right)) => Ok(left == right),
        (View::Regex(left), View::Regex(right)) => Ok(left == right),
        (View::Resource(left), View::Resource(right)) => Ok(left == right),
        (View::Array(left), View::Array(right)) => sequence::equal(left, right, alike),
        (View::Object(left), View::Object(right)) => left.equals(right, alike),
        _ => Ok(left.bits() == right.bits()),
    }
}

pub fn index(container: &Value, key: &Value) -> Value {
    let position = key.as_int().and_then(|int| usize::try_from(int).ok());
    Value::from(match (view(container), key.as_str()) {
        (View::String(text), _) => position.and_then(|at| text.char_at(at)).map(Value::from),
        (View::Array(array), _) => position.and_then(|at| array.get(at)),
        (View::Object(object), _) => object.get(key),
        (View::Resource(resource), Some("namespace")) => Some(resource.namespace.into()),
        (View::Resource(resource), Some("id")) => Some(resource.id.into()),
        _ => None,
    })
}

/// The new value of a variable after `variable[key]… = value`.
pub fn with_item(variable: &Value, value: &Value, keys: &[&Value]) -> Result<Value> {
    let [key, inner_keys @ ..] = keys else { return Ok(value.clone()) };
    // The item is held by its container as well as here, so it is always copied.
    let item = with_item(&index(variable, key), value, inner_keys)?;
    let is_reusable = variable.owners() == 1 && variable.bits() != value.bits();
    match (view(variable), key.as_int().and_then(|int| usize::try_from(int).ok())) {
        (View::Array(array), Some(at)) if at < array.len() && is_reusable => {
            array.set(at, item).map(|()| variable.clone())
        }
        (View::Array(array), Some(at)) if at < array.len() => {
            let copy = array.copy();
            copy.set(at, item).map(|()| copy.into())
        }
        (View::Array(_), _) => fail!("the array has no such index"),
        (View::Object(object), _) if key.as_text().is_some() => {
            Ok(object.merged(&Map::of([((*key).clone(), item)])?).into())
        }
        _ => fail!("cannot index {} by {}", type_name(variable), type_name(key)),
    }
}
