//! Zaid.

mod classes;
mod library;
mod methods;
mod operators;
mod values;

pub use classes::{class, new_trait};
pub use library::{console, lib, math, zaid};
pub use methods::{call_method, property, set_property};
pub use operators::*;
pub use values::{bind, bind_any, export, import, map, number, truthy};
