//! Text, numbers, time and other modules that need nothing from outside the process.

#[cfg(feature = "internals")]
pub mod internals;
#[cfg(feature = "math")]
pub mod math;
#[cfg(feature = "string")]
pub mod string;
#[cfg(feature = "string-base64")]
pub mod string_base64;
#[cfg(feature = "string-encode")]
pub mod string_encode;
