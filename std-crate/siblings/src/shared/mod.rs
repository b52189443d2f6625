//! What more than one of the languages needs.

#[macro_use]
mod macros;

pub mod calls;
#[cfg(feature = "decimal")]
pub mod decimal;
pub mod exceptions;
pub mod host;
pub mod map;
pub mod operand;
pub mod pattern;
pub mod sequence;
pub mod system;

use std::any::Any;

use zuzu_runtime::prelude::{ClassBuilder, Definition, Value};
use zuzu_runtime::trace::Trace;

static NATIVE: Definition = Definition::lazy(|| ClassBuilder::new("Native").build());

/// A value of a type that the runtime does not have. `Value::native` gives it back.
pub fn boxed(data: impl Trace) -> Value {
    NATIVE.class().wrap(data)
}

/// The same, for a type that holds no collection or function.
pub fn boxed_plain(data: impl Any) -> Value {
    NATIVE.class().wrap_plain(data)
}

/// An integer value for a length or a position.
pub fn count(count: usize) -> Value {
    Value::int(count as i64)
}
