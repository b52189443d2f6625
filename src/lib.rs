//! Compiles ZuzuScript to readable Rust.

#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod loader;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
