//! The compiler inside zz2rs: [`lower`] turns source text into the [`ir`], and `rust` goes on from
//! there. It serves the other crates of zz2rs, and can change in any release.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod bundled;
pub mod diagnostic;
#[cfg(feature = "emit")]
pub mod explain;
pub mod files;
pub mod ir;
pub mod language;
#[cfg(feature = "emit")]
pub mod lint;
pub mod loader;
pub mod lower;
#[cfg(feature = "emit")]
pub mod manifest;
pub mod operations;
pub mod options;
pub mod outline;
#[cfg(feature = "emit")]
pub mod rust;
pub mod simplify;
pub mod source;
pub mod syntax;

#[cfg(feature = "emit")]
mod emit;
mod ids;
#[cfg(feature = "emit")]
mod infer;
#[cfg(feature = "emit")]
mod instances;
mod parallel;
mod resolve;
#[cfg(feature = "siblings")]
mod siblings;
#[cfg(feature = "emit")]
mod specialise;
mod stack;
#[cfg(feature = "emit")]
mod typed;

zuzu_sources::hand_over!("compiler-crate");
