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
pub use declare::{Description, count, joined, unraw};
pub use zuzu_runtime::library::Exports;

/// What the code of a module begins by importing.
pub mod prelude {
    pub use zuzu_runtime::Handle;
    pub use zuzu_runtime::args::Named;
    pub use zuzu_runtime::library::{
        self, Callback, CodePoint, Count, Data, Either, Parameter, Position,
    };
    pub use zuzu_runtime::library_record;
    pub use zuzu_runtime::prelude::*;

    pub use crate::arguments::Options;
    pub use crate::module;
}

zuzu_sources::hand_over!("std-crate/core");
