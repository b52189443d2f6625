//! Code of Copper. Arrays and objects are values: changing one makes a new one.

pub mod int;
mod library;
mod operators;
mod values;

pub use library::lib;
pub use operators::*;
pub use values::{export, import, object, regex, resource, size, truthy};
