//! Text, numbers, time and other modules that need nothing from outside the process.

#[cfg(feature = "internals")]
pub mod internals;
#[cfg(feature = "math")]
pub mod math;
#[cfg(feature = "string")]
pub mod string;
