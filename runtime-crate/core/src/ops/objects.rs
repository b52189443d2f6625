//! Operators on types and objects.

use crate::builtin;
use crate::raw::Value;
use crate::symbol::Symbol;
use crate::thrown::{Result, Thrown};

/// `value instanceof class`
#[inline(never)]
pub fn instance_of(value: &Value, class: &Value) -> bool {
    class.as_class().is_some_and(|class| class.includes(value))
}

/// `value does role`, for an object or a class.
pub fn does(value: &Value, role: &Value) -> bool {
    let class = value.as_object().map(|object| &**object.class()).or_else(|| value.as_class());
    class
        .zip(role.as_class())
        .is_some_and(|(class, role)| role.is_trait() && class.descends_from(role))
}

/// `value can name`, where the name is computed.
pub fn can(value: &Value, name: &Value) -> Result<bool> {
    Ok(value.can(&Symbol::computed(name.render()?.as_str())))
}

/// What a false `assert` does.
pub fn assertion_failed<T>() -> Result<T> {
    Err(Thrown::of_class(&builtin::ASSERTION_EXCEPTION, "Assertion failed"))
}
