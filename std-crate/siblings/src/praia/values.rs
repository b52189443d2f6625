//! The types, and their truth and texts.

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use super::classes::{Instance, hook};
use crate::shared::map::{Map, exact_int};
use crate::shared::operand::Operand;
use crate::shared::sequence::Showing;
use crate::shared::{boxed, host};

/// How many digits of a float are shown.
const SIGNIFICANT_DIGITS: usize = 6;

pub const TYPE_NAMES: [&str; 12] = [
    "nil",
    "bool",
    "int",
    "float",
    "string",
    "array",
    "map",
    "instance",
    "tagged",
    "function",
    "set",
    "generator",
];

pub enum View<'a> {
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(&'a Str),
    Array(&'a Array),
    Map(&'a Map),
    Instance(&'a Instance),
    Tagged(&'a Tagged),
    /// A class is one too.
    Function,
}

/// What a call of an undeclared, capitalised name makes: `Ok(42)`.
pub struct Tagged {
    pub tag: &'static str,
    pub values: Array,
}

traced! { Tagged { values } }

#[inline]
pub fn view(value: &Value) -> View<'_> {
    if let Some(int) = value.as_small_int() {
        return View::Int(int);
    }
    match value.kind() {
        Kind::Bool(truth) => View::Bool(truth),
        Kind::Num(float) => View::Float(float),
        Kind::Str(text) => View::String(text),
        Kind::Array(array) => View::Array(array),
        Kind::Function(_) => View::Function,
        Kind::Object(object) => (object.native().map(View::Instance))
            .or_else(|| object.native().map(View::Map))
            .or_else(|| object.native().map(View::Tagged))
            .or_else(|| value.as_int().map(View::Int))
            .unwrap_or(View::Nil),
        _ => View::Nil,
    }
}

pub fn type_name(value: &Value) -> &'static str {
    match view(value) {
        View::Nil => "nil",
        View::Bool(_) => "bool",
        View::Int(_) => "int",
        View::Float(_) => "float",
        View::String(_) => "string",
        View::Array(_) => "array",
        View::Map(_) => "map",
        View::Instance(_) => "instance",
        View::Tagged(_) => "tagged",
        View::Function => "function",
    }
}

#[inline]
pub fn truthy(operand: impl Operand) -> bool {
    let value = operand.value();
    !value.is_null() && value.as_bool() != Some(false)
}

#[inline]
pub fn as_float(value: &Value) -> Option<f64> {
    value.as_num().or_else(|| value.as_int().map(|int| int as f64))
}

pub fn float(value: &Value) -> Result<f64> {
    as_float(value).map_or_else(|| fail!("expected a number, not {}", type_name(value)), Ok)
}

/// The whole part of a number.
#[inline]
pub fn whole(value: &Value) -> Result<i64> {
    value.as_int().map_or_else(|| float(value).map(|float| float as i64), Ok)
}

pub fn tagged(tag: &'static str, values: &Value) -> Value {
    boxed(Tagged { tag, values: values.as_array().map(Array::copy).unwrap_or_default() })
}

pub fn is_tagged(value: &Value, tag: &str, length: usize) -> bool {
    value.native().is_some_and(|it: &Tagged| it.tag == tag && it.values.len() == length)
}

pub fn tagged_value(value: &Value, index: usize) -> Value {
    value.native().and_then(|it: &Tagged| it.values.get(index)).into()
}

/// The text of a value. An instance may give its own, except inside a collection.
pub fn show(value: &Value) -> Result<Str> {
    if let Some(text) = value.as_text() {
        return Ok(text.clone());
    }
    let own = hook(value, &text!("__str"), &[]).or_else(|| hook(value, &text!("toString"), &[]));
    show_plainly(own.transpose()?.as_ref().unwrap_or(value))
}

pub fn show_plainly(value: &Value) -> Result<Str> {
    show_within(value, &mut Showing::default()).map(Str::from)
}

pub fn interpolate(parts: &[&Value]) -> Result<Str> {
    parts.iter().try_fold(Str::EMPTY, |text, part| Ok(text + &show(part)?))
}

fn show_within(value: &Value, showing: &mut Showing) -> Result<String> {
    let quoted = |item: Value, showing: &mut Showing| match item.as_str() {
        Some(text) => Ok(format!("\"{text}\"")),
        None => show_within(&item, showing),
    };
    Ok(match view(value) {
        View::Nil => "nil".into(),
        View::Bool(truth) => truth.to_string(),
        View::Int(int) => int.to_string(),
        View::Float(float) => show_float(float),
        View::String(text) => text.to_string(),
        View::Array(array) => showing.collection(value, ["[", "]"], array.iter(), quoted)?,
        View::Map(map) => {
            showing.collection(value, ["{", "}"], map.entries(), |(key, item), showing| {
                Ok(format!("{}: {}", show_within(&key, showing)?, quoted(item, showing)?))
            })?
        }
        View::Tagged(Tagged { tag, values }) => {
            format!("{tag}{}", showing.collection(value, ["(", ")"], values.iter(), quoted)?)
        }
        View::Instance(_) | View::Function => format!("<{}>", type_name(value)),
    })
}

/// As C's `%g` shows it.
fn show_float(float: f64) -> String {
    let trimmed = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits.to_owned(),
    };
    let scientific = format!("{float:.*e}", SIGNIFICANT_DIGITS - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    match exponent.parse::<isize>().unwrap_or_default() {
        exponent if (-4..SIGNIFICANT_DIGITS as isize).contains(&exponent) => {
            trimmed(&format!("{float:.*}", (SIGNIFICANT_DIGITS - 1).wrapping_add_signed(-exponent)))
        }
        exponent => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

const NUMBERS: host::Numbers = |number| Ok(exact_int(number).map_or(number.into(), Value::int));

pub fn import(value: &Value) -> Result<Value> {
    host::import(value, NUMBERS)
}

pub fn export(value: &Value) -> Result<Value> {
    host::export(value, NUMBERS)
}
