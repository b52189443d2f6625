//! What the standard modules have in common: how they declare their exports, read their arguments
//! and see the environment.

#![forbid(unsafe_code)]

pub mod arguments;
mod bundled;
mod declare;
pub mod environment;
pub mod half_float;
pub mod integer;
pub mod time;

pub use bundled::BUNDLED;
pub use declare::{Exports, unraw};

zuzu_sources::hand_over!("std-crate/core");
