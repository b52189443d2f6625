//! What a program compiled by zz2rs runs on: ZuzuScript's values, operators, collections,
//! objects and exceptions.
//!
//! A Rust crate reaches its scripts in two ways: [`include_zuzu!`] declares a module that
//! `zz2rs::Build` has compiled in `build.rs`, and `zuzu!` compiles a script where it stands.
//! Data crosses as a [`Value`], by way of [`ToValue`] and [`FromValue`], and an exception comes
//! back as an [`Error`]. A Rust type can be an object too, as a [`Native`]. A host can [`capture`]
//! what a script prints, and run it [`with_timeout`].
//!
//! | Feature | What it adds |
//! |---|---|
//! | `include`, the default | Keeps even a `forbid` of the host's off what [`include_zuzu!`] declares |
//! | `macro` | `zuzu!` and `stoppable_zuzu!` |
//! | `serde` | `Serde`, for structs and enums |
//! | `project` | Documentation of what generated code uses |
//!
//! The modules, and the other items that only `project` shows, serve generated code and `zuzu-std`,
//! and change with the compiler. A project that `zz2rs FILE --project DIR` writes carries its own
//! copy of this crate, so it is not affected.

#![forbid(unsafe_code)]
#![cfg_attr(feature = "project", warn(missing_docs))]

mod include;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod regexp;

#[cfg(feature = "include")]
#[doc(hidden)]
pub use zuzu_include::generated;
#[cfg(feature = "macro")]
pub use zuzu_macro::{stoppable_zuzu, zuzu};
pub use zuzu_runtime_core::*;

zuzu_sources::hand_over!("runtime-crate");

/// The operators, on values of any type. Each operator is defined by its one function here.
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod ops {
    pub use zuzu_runtime_core::ops::*;

    pub use crate::regexp::{is_match, matches, replace};
}

/// The one module through which generated code reaches the runtime. The standard modules use it too.
///
/// Its names change with the compiler. A project that `zz2rs` writes carries its own copy of this
/// crate, so it is not affected.
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod prelude {
    pub use zuzu_runtime_core::prelude::*;

    pub use crate::ops;
    pub use crate::regexp::Search as _;
}
