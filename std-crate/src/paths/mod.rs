//! Path languages, and the templates built on them.
//!
//! [`selector`] gives every path class its methods. [`zpath`] is the engine of ZPath and ZZPath,
//! which differ only in their operators and functions.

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

#[cfg(feature = "path-selector")]
mod assignment;
#[cfg(any(feature = "path-simple", feature = "path-z"))]
mod grammar;
#[cfg(any(feature = "path-simple", feature = "path-jsonpointer"))]
mod location;
#[cfg(feature = "path-selector")]
mod selector;
#[cfg(feature = "path-z")]
mod zpath;
