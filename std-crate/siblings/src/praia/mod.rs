//! Praia.

mod access;
mod arrays;
mod calls;
mod classes;
mod conversions;
mod library;
mod maps;
mod mathematics;
pub mod num;
mod operators;
mod strings;
mod values;

pub use access::*;
pub use calls::*;
pub use classes::{class, super_member};
pub use library::{length, lib, sys};
pub use mathematics::math;
pub use operators::*;
pub use values::{export, import, interpolate, is_tagged, tagged, tagged_value, truthy};
