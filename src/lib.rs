//! Compiles ZuzuScript to readable Rust.
//!
//! As a library this is for build scripts: see [`Build`]. Depend on it with
//! `default-features = false`, which leaves out the `zz2rs` command and all that only it needs.
//! The hidden modules serve that command and the `zuzu!` macro, and can change at any time.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod bundled;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod language;
#[doc(hidden)]
pub mod loader;
#[doc(hidden)]
pub mod manifest;
#[doc(hidden)]
pub mod outline;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;

mod build;
mod emit;
mod infer;
mod parallel;
mod resolve;
#[cfg(feature = "siblings")]
mod siblings;
mod simplify;
mod specialise;
mod typed;

pub use build::{Build, Error};
