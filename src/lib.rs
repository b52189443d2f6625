//! Compiles ZuzuScript to readable Rust.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod bundled;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod loader;
#[doc(hidden)]
pub mod outline;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;

mod emit;
mod infer;
mod resolve;
