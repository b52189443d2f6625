//! Runs the compiler's IR on the runtime: whole programs, the text of an `eval`, and the inputs of
//! a REPL. It serves the other crates of zz2rs, and can change in any release.
//!
//! A [`Translator`](translator::Translator) turns each expression into a closure, which calls the
//! same runtime functions as generated code.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod files;
pub mod fragment;
pub mod modules;
pub mod operations;
pub mod program;
pub mod session;

mod blocks;
mod calls;
mod classes;
mod code;
mod control;
mod expressions;
mod frame;
mod functions;
mod literals;
mod parameters;
mod places;
mod translator;
mod variables;

pub use zuzu_compiler as compiler;

zuzu_sources::hand_over!("eval-crate");
