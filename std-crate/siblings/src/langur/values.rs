//! The types, and their truth and texts.

use std::rc::Rc;

use zuzu_runtime::prelude::*;

use super::errors::bad_argument;
use super::operators::compare;
use crate::shared::map::Map;
use crate::shared::operand::Operand;
use crate::shared::sequence::listed;
use crate::shared::{boxed_plain, decimal, host, pattern};

pub enum View<'a> {
    Null,
    Bool(bool),
    Number,
    String(&'a str),
    List(&'a Array),
    Hash(&'a Map),
    Range(&'a Range),
    Regex(&'a Regex),
    Function,
}

/// Both ends are included, and are numbers or else strings.
pub struct Range(pub Value, pub Value);

pub struct Regex {
    pub pattern: Str,
    pub compiled: Rc<regex::Regex>,
}

impl Regex {
    /// Whether there is nothing in it but the flags that a literal puts around its text.
    pub fn is_empty(&self) -> bool {
        let flagged =
            self.pattern.as_str().strip_prefix("(?").and_then(|rest| rest.strip_suffix(":)"));
        self.pattern.is_empty()
            || flagged.is_some_and(|flags| flags.chars().all(|c| "smiUx-".contains(c)))
    }
}

pub fn view(value: &Value) -> View<'_> {
    match value.kind() {
        _ if decimal::is_number(value) => View::Number,
        Kind::Bool(truth) => View::Bool(truth),
        Kind::Str(text) => View::String(text.as_str()),
        Kind::Array(array) => View::List(array),
        Kind::Function(_) => View::Function,
        _ => (value.native().map(View::Hash))
            .or_else(|| value.native().map(View::Range))
            .or_else(|| value.native().map(View::Regex))
            .unwrap_or(View::Null),
    }
}

/// As `is` spells it, and as messages do.
pub fn type_names(value: &Value) -> (&'static str, &'static str) {
    match view(value) {
        View::Null => ("null", "Null"),
        View::Bool(_) => ("bool", "Boolean"),
        View::Number => ("number", "Number"),
        View::String(_) => ("string", "String"),
        View::List(_) => ("list", "List"),
        View::Hash(_) => ("hash", "Hash"),
        View::Range(_) => ("range", "Range"),
        View::Regex(_) => ("regex", "Regex"),
        View::Function => ("fn", "Compiled"),
    }
}

pub fn type_name(value: &Value) -> &'static str {
    type_names(value).1
}

pub fn is(value: &Value, type_name: &str) -> bool {
    type_names(value).0 == type_name
}

pub fn number(digits: &str) -> Result<Value> {
    decimal::parse(digits)
}

pub fn regex(pattern: &Str) -> Result<Value> {
    Ok(boxed_plain(Regex {
        pattern: pattern.clone(),
        compiled: pattern::compiled(pattern.as_str())?,
    }))
}

pub fn hash(keys_and_values: &[&Value]) -> Result<Value> {
    hash_of(keys_and_values.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())))
}

/// A key may not come twice.
pub fn hash_of(entries: impl IntoIterator<Item = (Value, Value)>) -> Result<Value> {
    let hash = Map::default();
    for (key, value) in entries {
        if hash.get(&key).is_some() {
            return bad_argument(format!("the hash has the key {} twice", show_quoted(&key)?));
        }
        hash.insert(as_key(&key)?, value)?;
    }
    Ok(hash.into())
}

pub fn as_key(key: &Value) -> Result<Value> {
    match view(key) {
        View::Number if key.as_int().is_none() => decimal::trimmed(key, 0),
        View::Number | View::String(_) => Ok(key.clone()),
        _ => fail!("Unusable hash key ({})", type_name(key)),
    }
}

#[inline]
pub fn truthy(operand: impl Operand) -> bool {
    let value = operand.value();
    value.as_bool().unwrap_or_else(|| is_truthy(&value))
}

fn is_truthy(value: &Value) -> bool {
    match view(value) {
        View::Null => false,
        View::Function => true,
        View::Bool(truth) => truth,
        View::Number => decimal::sign(value).is_ne(),
        View::String(text) => !text.is_empty(),
        View::List(list) => !list.is_empty(),
        View::Hash(hash) => hash.len() > 0,
        View::Range(Range(start, end)) => compare(start, end).is_ok_and(|order| order.is_le()),
        View::Regex(regex) => !regex.is_empty(),
    }
}

pub fn show(value: &Value) -> Result<String> {
    Ok(match view(value) {
        View::Null => "null".into(),
        View::Bool(truth) => truth.to_string(),
        View::Number => decimal::to_text(value),
        View::String(text) => text.into(),
        View::List(list) => listed(["[", "]"], list.iter(), |item| show_quoted(&item))?,
        View::Hash(hash) if hash.len() == 0 => "{:}".into(),
        View::Hash(hash) => listed(["{", "}"], hash.entries(), |(key, value)| {
            Ok(format!("{}: {}", show_quoted(&key)?, show_quoted(&value)?))
        })?,
        View::Range(Range(start, end)) => {
            format!("{} .. {}", show_quoted(start)?, show_quoted(end)?)
        }
        View::Regex(regex) => regex.pattern.to_string(),
        View::Function => "fn".into(),
    })
}

/// As it is shown inside a collection.
pub fn show_quoted(value: &Value) -> Result<String> {
    match view(value) {
        View::String(text) => Ok(format!("\"{text}\"")),
        View::Regex(regex) => Ok(format!("re/{}/", regex.pattern)),
        _ => show(value),
    }
}

/// The text of a value that has one without being asked.
pub fn show_scalar(value: &Value) -> Result<String> {
    match view(value) {
        View::Number | View::String(_) | View::Regex(_) => show(value),
        _ => fail!("No auto-stringification on type {}", type_name(value)),
    }
}

pub fn integer(value: &Value) -> Result<i64> {
    let complaint = || bad_argument(format!("expected an integer, not {}", show_quoted(value)?));
    decimal::to_int(value).map_or_else(complaint, Ok)
}

pub fn code_point(character: char) -> Value {
    Value::int(u32::from(character).into())
}

pub fn character(code_point: &Value) -> Result<char> {
    let code = integer(code_point)?;
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character.map_or_else(|| bad_argument(format!("{code} is not a code point")), Ok)
}

/// The string of a code point, or of a range or list of them.
pub fn characters(code_points: &Value) -> Result<String> {
    stack::check()?;
    match view(code_points) {
        View::List(_) | View::Range(_) => {
            super::indexing::items(code_points)?.iter().map(characters).collect()
        }
        _ => character(code_points).map(String::from),
    }
}

pub fn import(value: &Value) -> Result<Value> {
    host::import(value, decimal::from_float)
}

pub fn export(value: &Value) -> Result<Value> {
    host::export(value, decimal::from_float)
}
