//! The types, and their sizes and texts.

use zuzu_runtime::prelude::*;

use crate::shared::map::Map;
use crate::shared::operand::Operand;
use crate::shared::sequence::listed;
use crate::shared::{boxed_plain, host, pattern};

pub enum View<'a> {
    Undefined,
    Boolean(bool),
    Integer(i64),
    String(&'a Str),
    Regex(&'a Regex),
    Resource(&'a Resource),
    Array(&'a Array),
    Object(&'a Map),
    Function,
}

#[derive(PartialEq)]
pub struct Regex(pub &'static str);

#[derive(PartialEq)]
pub struct Resource {
    pub namespace: &'static str,
    pub id: &'static str,
}

pub fn view(value: &Value) -> View<'_> {
    if let Some(int) = value.as_int() {
        return View::Integer(int);
    }
    match value.kind() {
        Kind::Bool(truth) => View::Boolean(truth),
        Kind::Str(text) => View::String(text),
        Kind::Array(array) => View::Array(array),
        Kind::Function(_) => View::Function,
        _ => (value.native().map(View::Object))
            .or_else(|| value.native().map(View::Regex))
            .or_else(|| value.native().map(View::Resource))
            .unwrap_or(View::Undefined),
    }
}

pub fn type_name(value: &Value) -> &'static str {
    match view(value) {
        View::Undefined => "undefined",
        View::Boolean(_) => "boolean",
        View::Integer(_) => "integer",
        View::String(_) => "string",
        View::Regex(_) => "regex",
        View::Resource(_) => "resource",
        View::Array(_) => "array",
        View::Object(_) => "object",
        View::Function => "function",
    }
}

pub fn regex(pattern: &'static str) -> Result<Value> {
    pattern::compiled(pattern).map(|_| boxed_plain(Regex(pattern)))
}

pub fn resource(namespace: &'static str, id: &'static str) -> Value {
    boxed_plain(Resource { namespace, id })
}

pub fn object(keys_and_values: &[&Value]) -> Result<Value> {
    Map::of_alternating(keys_and_values).map(Value::from)
}

fn size_if_any(value: &Value) -> Option<i64> {
    match view(value) {
        View::Undefined => Some(0),
        View::Boolean(truth) => Some(truth.into()),
        View::Integer(int) => Some(int),
        View::String(text) => Some(text.char_count() as i64),
        View::Array(array) => Some(array.len() as i64),
        View::Object(object) => Some(object.len() as i64),
        View::Regex(_) | View::Resource(_) | View::Function => None,
    }
}

/// What the comparisons compare.
#[inline]
pub fn size(operand: impl Operand) -> Result<i64> {
    let size = operand.int().or_else(|| size_if_any(&operand.value()));
    size.map_or_else(|| fail!("a {} has no size", type_name(&operand.value())), Ok)
}

#[inline]
pub fn truthy(operand: impl Operand) -> bool {
    operand.int().or_else(|| size_if_any(&operand.value())) != Some(0)
}

pub fn show(value: &Value) -> Result<String> {
    let inner = |item: Value| match item.as_str() {
        Some(text) => Ok(format!("{text:?}")),
        None => show(&item),
    };
    Ok(match view(value) {
        View::Undefined | View::Function => type_name(value).into(),
        View::Boolean(truth) => truth.to_string(),
        View::Integer(int) => int.to_string(),
        View::String(text) => text.to_string(),
        View::Regex(Regex(pattern)) => format!("/{pattern}/"),
        View::Resource(Resource { namespace, id }) => format!("{namespace}:{id}"),
        View::Array(array) => listed(["[", "]"], array.iter(), inner)?,
        View::Object(object) => listed(["{", "}"], object.entries(), |(key, value)| {
            Ok(format!("{}: {}", show(&key)?, inner(value)?))
        })?,
    })
}

const NUMBERS: host::Numbers = |number| match number as i32 {
    int if f64::from(int) == number => Ok(Value::int(int.into())),
    _ => fail!("{number} is not a 32-bit integer"),
};

pub fn import(value: &Value) -> Result<Value> {
    host::import(value, NUMBERS)
}

pub fn export(value: &Value) -> Result<Value> {
    host::export(value, NUMBERS)
}
