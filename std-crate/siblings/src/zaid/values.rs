//! The types, and their truth and texts.

use zuzu_runtime::prelude::*;

use super::classes::{Class, Instance};
use crate::shared::calls::NULL;
use crate::shared::map::Map;
use crate::shared::sequence::Showing;
use crate::shared::{decimal, host};

pub enum View<'a> {
    Null,
    Boolean(bool),
    Number,
    String(&'a Str),
    List(&'a Array),
    Map(&'a Map),
    Function,
    Class(&'a Class),
    Instance(&'a Instance),
}

pub fn view(value: &Value) -> View<'_> {
    match value.kind() {
        _ if decimal::is_number(value) => View::Number,
        Kind::Bool(truth) => View::Boolean(truth),
        Kind::Str(text) => View::String(text),
        Kind::Array(array) => View::List(array),
        Kind::Function(_) => View::Function,
        _ => (value.native().map(View::Instance))
            .or_else(|| value.native().map(View::Map))
            .or_else(|| value.native().map(View::Class))
            .unwrap_or(View::Null),
    }
}

pub fn type_name(value: &Value) -> &'static str {
    match view(value) {
        View::Null => "NULL",
        View::Boolean(_) => "BOOLEAN",
        View::Number => "NUMBER",
        View::String(_) => "STRING",
        View::List(_) => "LIST",
        View::Map(_) => "MAP",
        View::Function => "FUNCTION",
        View::Class(class) if class.is_trait => "TRAIT",
        View::Class(_) => "CLASS",
        View::Instance(_) => "INSTANCE",
    }
}

pub fn number(digits: &str) -> Result<Value> {
    decimal::parse(digits)
}

pub fn map(keys_and_values: &[&Value]) -> Result<Value> {
    Map::of_alternating(keys_and_values).map(Value::from)
}

#[inline]
pub fn truthy(value: &Value) -> bool {
    value.as_bool().unwrap_or_else(|| !value.is_null() && value.as_text().is_none_or(Str::has_text))
}

pub fn show(value: &Value) -> Result<String> {
    show_within(value.clone(), &mut Showing::default())
}

fn show_within(value: Value, showing: &mut Showing) -> Result<String> {
    Ok(match view(&value) {
        View::Boolean(truth) => truth.to_string(),
        View::Number if value.as_int().is_some() => decimal::to_text(&value),
        View::Number => decimal::to_text(&decimal::trimmed(&value, 0)?),
        View::String(text) => text.to_string(),
        View::List(list) => showing.collection(&value, ["[", "]"], list.iter(), show_within)?,
        View::Instance(instance) => format!("class instance {}", instance.class().name),
        _ => type_name(&value).to_lowercase(),
    })
}

/// A call may give more arguments than there are parameters, or fewer.
#[inline]
pub fn bind<'a, const N: usize>(args: Args<'a>, _names: [&str; N]) -> Result<[&'a Value; N]> {
    Ok(std::array::from_fn(|index| args.positional().get(index).copied().unwrap_or(NULL)))
}

/// The same, for a number of parameters that is only known now.
pub fn bind_any<'a>(args: Args<'a>, names: &[&str]) -> Result<Vec<&'a Value>> {
    Ok(args.positional().iter().copied().chain(std::iter::repeat(NULL)).take(names.len()).collect())
}

pub fn import(value: &Value) -> Result<Value> {
    host::import(value, decimal::from_float)
}

pub fn export(value: &Value) -> Result<Value> {
    host::export(value, decimal::from_float)
}
