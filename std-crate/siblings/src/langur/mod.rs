//! langur. Lists and hashes are values: changing one makes a new one.

mod calls;
mod errors;
mod format;
mod indexing;
mod library;
mod numbers;
mod operators;
mod values;

pub use calls::{check_arguments, expect, has_named, named, with_arity};
pub use errors::{caught, throw};
pub use format::{format, interpolate};
pub use indexing::{has_index, index, length, positions, rest, values, with_item};
pub use library::lib;
pub use numbers::set_mode;
pub use operators::*;
pub use values::{export, hash, import, is, number, regex, truthy};
