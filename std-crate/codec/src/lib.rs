//! What the data formats have in common.

#![forbid(unsafe_code)]

pub mod class;
pub mod file;
pub mod nesting;
pub mod shape;
pub mod text;

use std::fmt::Display;

use zuzu_runtime::prelude::*;

zuzu_sources::hand_over!("std-crate/codec");

/// The exception for input that is not in the format that it should be.
pub fn malformed(cause: impl Display) -> Thrown {
    Thrown::new(format!("decode failed: {cause}"))
}
