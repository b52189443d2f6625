//! Values on their way to and from a Rust program, which knows only ZuzuScript's types.

use zuzu_runtime::prelude::*;

use super::map::{Map, exact_int};

/// Makes a language's own value of a Number.
pub type Numbers = fn(f64) -> Result<Value>;

/// A Dict becomes a map. Collections are copied.
pub fn import(value: &Value, numbers: Numbers) -> Result<Value> {
    stack::check()?;
    let inner = |value: Value| import(&value, numbers);
    match value.kind() {
        Kind::Num(number) => numbers(number),
        Kind::Array(items) => items.iter().map(inner).collect::<Result<Vec<_>>>().map(Array::of),
        Kind::Dict(dict) => {
            let entry = |(key, value): (Str, Value)| Ok((key.into(), inner(value)?));
            let entries: Result<Vec<_>> = dict.entries().into_iter().map(entry).collect();
            Map::of(entries?).map(Value::from)
        }
        Kind::Function(_) => Ok(across(value, export, import, numbers)),
        _ => Ok(value.clone()),
    }
}

/// The reverse. What has no counterpart, such as an instance, can only be handed back.
pub fn export(value: &Value, numbers: Numbers) -> Result<Value> {
    stack::check()?;
    let inner = |value: Value| export(&value, numbers);
    if let Some(int) = value.as_int() {
        let is_exact = exact_int(int as f64) == Some(int);
        return if is_exact { Ok((int as f64).into()) } else { fail!("no f64 is equal to {int}") };
    }
    #[cfg(feature = "decimal")]
    if super::decimal::is_number(value) {
        return Ok(super::decimal::to_float(value).into());
    }
    if let Some(map) = value.native::<Map>() {
        let entry = |(key, value)| Ok((inner(key)?.render_plain(), inner(value)?));
        return map.entries().into_iter().map(entry).collect::<Result<Dict>>().map(Value::from);
    }
    match value.kind() {
        Kind::Array(items) => items.iter().map(inner).collect::<Result<Vec<_>>>().map(Array::of),
        Kind::Function(_) => Ok(across(value, import, export, numbers)),
        _ => Ok(value.clone()),
    }
}

type Conversion = fn(&Value, Numbers) -> Result<Value>;

/// A function for the other side to call.
fn across(function: &Value, given: Conversion, result: Conversion, numbers: Numbers) -> Value {
    Function::holding(function.clone(), move |function, _, args| {
        let convert = |list: ArgList, arg: &&Value| Ok(list.arg(given(arg, numbers)?));
        let args = args.positional().iter().try_fold(ArgList::new(), convert)?;
        result(&function.invoke_with(args)?, numbers)
    })
}
