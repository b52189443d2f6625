//! An exception is a hash with a category, a source, a message and a history.

use zuzu_runtime::prelude::*;

use super::values::show;
use crate::shared::exceptions::{carried, carrying};
use crate::shared::map::Map;

fn described(category: &str, message: Value) -> Value {
    Map::record([
        ("cat", category.into()),
        ("src", "".into()),
        ("msg", message),
        ("hst", Value::NULL),
    ])
}

pub fn error<T>(category: &str, message: impl Into<Str>) -> Result<T> {
    let message = message.into();
    Err(carrying(described(category, message.clone().into()), format!("{category}: {message}")))
}

pub fn bad_argument<T>(message: impl Into<Str>) -> Result<T> {
    error("args", message)
}

/// Puts an error that has no category yet into `math`.
pub fn mathematical<T>(result: Result<T>) -> Result<T> {
    result.or_else(|thrown| match carried(thrown.thrown_value()) {
        Ok(_) => Err(thrown),
        Err(message) => error("math", show(&message)?),
    })
}

pub fn throw<T>(value: Value) -> Result<T> {
    let Some(given) = value.native::<Map>() else { return error("custom", show(&value)?) };
    let (whole, defaults) = (given.clone(), described("general", "Unknown Error".into()));
    for (key, default) in defaults.native().map(Map::entries).unwrap_or_default() {
        let part = match whole.get(&key) {
            Some(part) if !default.is_null() => show(&part)?.into(),
            part => part.unwrap_or(default),
        };
        whole.insert(key, part)?;
    }
    let part = |key: &str| show(&whole.get(&key.into()).into());
    let message = format!("{}: {}", part("cat")?, part("msg")?);
    Err(carrying(whole.into(), message))
}

/// What `_err` is.
pub fn caught(exception: &Value) -> Value {
    carried(exception).unwrap_or_else(|message| described("general", message))
}
