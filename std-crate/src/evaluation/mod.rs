//! Running code that is only known at run time.

#[cfg(feature = "eval")]
pub mod eval;
