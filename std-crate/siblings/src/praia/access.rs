//! Making collections, and reaching into them.

use zuzu_runtime::prelude::*;

use super::calls::call_built_in;
use super::classes::{class_of, hook};
use super::values::{View, show, type_name, view, whole};
use super::{arrays, conversions, maps, strings};
use crate::shared::calls::{bound, call_on};
use crate::shared::map::Map;
use crate::shared::operand::Operand;

pub fn map(keys_and_values: &[&Value]) -> Result<Value> {
    Map::of_alternating(keys_and_values).map(Value::from)
}

/// The items of several arrays, for a literal that spreads.
pub fn spread_arrays(arrays: &[&Value]) -> Result<Value> {
    let items = |part: &&Value| part.as_array().map(Array::to_vec);
    let parts: Option<Vec<_>> = arrays.iter().map(items).collect();
    parts.map_or_else(|| fail!("Spread requires an array"), |parts| Ok(Array::of(parts.concat())))
}

pub fn spread_maps(parts: &[&Value]) -> Result<Value> {
    let whole = Map::default();
    for part in parts {
        whole.extend(maps::expect(part)?.entries())?;
    }
    Ok(whole.into())
}

/// A negative index counts from the end.
fn position(index: &Value, length: usize, holder: &str) -> Result<usize> {
    let index =
        whole(index).map_err(|_| Thrown::new(format!("{holder} index must be a number")))?;
    let position = if index < 0 { index + length as i64 } else { index };
    let position = usize::try_from(position).ok().filter(|&position| position < length);
    position.map_or_else(|| fail!("{holder} index out of bounds"), Ok)
}

#[inline]
pub fn index(container: &Value, key: impl Operand) -> Result<Value> {
    let item = container.as_array().zip(key.int()).and_then(|(array, at)| array.get(at as usize));
    item.map_or_else(|| index_any(container, &key.value()), Ok)
}

#[inline(never)]
fn index_any(container: &Value, key: &Value) -> Result<Value> {
    match view(container) {
        View::Array(array) => Ok(array.get(position(key, array.len(), "Array")?).into()),
        View::Map(map) if Map::can_hold(key) => Ok(map.get(key).into()),
        View::Map(_) => fail!("Unhashable type used as map key"),
        View::String(text) => {
            let at = position(key, strings::length(text), "String")?;
            Ok(strings::slice(text, at..at + 1))
        }
        _ => hook(container, &text!("__index"), &[key])
            .unwrap_or_else(|| fail!("Can only index into arrays, strings, and maps")),
    }
}

#[inline]
pub fn set_index(container: &Value, key: impl Operand, value: Value) -> Result<()> {
    let left_over = match container.as_array().zip(key.int()) {
        Some((array, at)) => array.overwrite(at as usize, value),
        None => Some(value),
    };
    left_over.map_or(Ok(()), |value| set_any(container, key.value(), value))
}

#[inline(never)]
fn set_any(container: &Value, key: Value, value: Value) -> Result<()> {
    match view(container) {
        View::Array(array) => array.set(position(&key, array.len(), "Array")?, value),
        View::Map(map) => map.insert(key, value),
        _ => hook(container, &text!("__indexSet"), &[&key, &value]).map_or_else(
            || fail!("Can only assign to array or map indices"),
            |done| done.map(drop),
        ),
    }
}

/// A field, an entry, or a method that the script has defined.
fn own_member(object: &Value, name: &Str) -> Option<Value> {
    match view(object) {
        View::Instance(instance) => instance
            .fields
            .get(name)
            .or_else(|| Some(bound(instance.method(name)?, object.clone()))),
        View::Map(map) => map.get(name),
        View::Tagged(tagged) if name.as_str() == "tag" => Some(tagged.tag.into()),
        View::Tagged(tagged) if name.as_str() == "values" => Some(tagged.values.copy().into()),
        _ => class_of(object)?.statics.get(name),
    }
}

type Method = fn(&Value, Args) -> Result<Value>;

fn built_in_method(receiver: &Value, name: &str) -> Option<Method> {
    match (view(receiver), name) {
        (_, "toString") => Some(|this, _| show(this).map(Value::from)),
        (_, "toNum") => Some(|this, _| conversions::to_num(this)),
        (View::String(_), _) => strings::method(name),
        (View::Array(_), _) => arrays::method(name),
        (View::Map(_), _) => maps::method(name),
        _ => None,
    }
}

fn member_if_any(object: &Value, name: &Str) -> Option<Value> {
    own_member(object, name).or_else(|| {
        let method = built_in_method(object, name.as_str())?;
        Some(Function::holding((object.clone(), name.clone()), move |(this, name), _, args| {
            call_built_in(name.as_str(), args, |args| method(this, args))
        }))
    })
}

pub fn member(object: &Value, name: &Str) -> Result<Value> {
    member_if_any(object, name).map_or_else(|| absent(object, name), Ok)
}

fn absent(object: &Value, name: &Str) -> Result<Value> {
    match view(object) {
        View::Map(_) => Ok(Value::NULL),
        View::Instance(_) => fail!("Instance has no property '{name}'"),
        _ => fail!("Cannot access property '{name}' on {}", type_name(object)),
    }
}

/// `object?.name`
pub fn optional_member(object: &Value, name: &Str) -> Value {
    if object.is_null() { Value::NULL } else { member_if_any(object, name).into() }
}

pub fn set_member(object: &Value, name: &Str, value: Value) -> Result<()> {
    match view(object) {
        View::Instance(instance) => instance.fields.insert(name.clone(), value),
        View::Map(map) => map.insert(name.clone().into(), value)?,
        _ => return fail!("Can only set properties on instances and maps"),
    }
    Ok(())
}

/// Calls what [`member`] gives, without making a function of it.
pub fn call_method(receiver: &Value, name: &Str, args: &[&Value]) -> Result<Value> {
    if let View::Instance(instance) = view(receiver)
        && !instance.fields.contains(name)
        && let Some(method) = instance.method(name)
    {
        return call_on(&method, receiver, Args::new(args));
    }
    if let Some(function) = own_member(receiver, name) {
        return function.invoke(args);
    }
    match built_in_method(receiver, name.as_str()) {
        Some(method) => method(receiver, Args::new(args)),
        None => absent(receiver, name).and_then(|_| fail!("The map has no function '{name}'")),
    }
}

/// What `for … in` visits.
pub fn items(collection: &Value) -> Result<Value> {
    let entry = |(key, value)| Map::record([("key", key), ("value", value)]);
    match view(collection) {
        View::Array(_) => Ok(collection.clone()),
        View::String(text) => Ok(strings::graphemes(text)),
        View::Map(map) => Ok(Array::from_iter(map.entries().into_iter().map(entry)).into()),
        _ => fail!("for-in requires an array, a map or a string"),
    }
}

/// One name of `let [a, b] = array`.
pub fn unpack_item(array: &Value, index: usize) -> Result<Value> {
    arrays::expect(array).map(|array| array.get(index).into())
}

pub fn unpack_rest(array: &Value, start: usize) -> Result<Value> {
    arrays::expect(array).map(|array| Array::from_iter(array.iter().skip(start)).into())
}

/// One name of `let {a, b} = map`.
pub fn unpack_entry(map: &Value, name: &Str) -> Result<Value> {
    maps::expect(map).map(|map| map.get(name).into())
}

pub fn unpack_others(map: &Value, taken: &[&Value]) -> Result<Value> {
    let others = maps::expect(map)?.clone();
    taken.iter().for_each(|key| drop(others.remove(key)));
    Ok(others.into())
}
