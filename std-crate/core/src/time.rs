//! Lets a module recognise a `Time` without having `std/time` compiled for every script.

use std::sync::OnceLock;

use zuzu_runtime::prelude::*;

/// `std/time` sets this as it makes the class, before which there can be no `Time`.
pub static CLASS: OnceLock<&Definition> = OnceLock::new();

pub fn is_time(value: &Value) -> bool {
    CLASS.get().is_some_and(|time| time.class().includes(value))
}
