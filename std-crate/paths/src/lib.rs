//! Path languages, and the templates built on them.
//!
//! `selector` gives every path class its methods. `zpath` is the engine of ZPath and ZZPath,
//! which differ only in their operators and functions.

#![forbid(unsafe_code)]

#[cfg(feature = "path-jsonpointer")]
pub mod path_jsonpointer;
#[cfg(feature = "path-simple")]
pub mod path_simple;
#[cfg(feature = "path-z")]
pub mod path_z;
#[cfg(feature = "path-zz")]
pub mod path_zz;
#[cfg(feature = "template-z")]
pub mod template_z;
#[cfg(feature = "template-zz")]
pub mod template_zz;

mod assignment;
#[cfg(any(feature = "path-simple", feature = "path-z"))]
mod grammar;
#[cfg(any(feature = "path-simple", feature = "path-jsonpointer"))]
mod location;
mod selector;
#[cfg(feature = "path-z")]
mod zpath;

zuzu_sources::hand_over!("std-crate/paths");
