//! Running code that is only known at run time.

#[cfg(feature = "engine")]
pub mod engine;
#[cfg(feature = "eval")]
pub mod eval;
#[cfg(feature = "marshal")]
pub mod marshal;
