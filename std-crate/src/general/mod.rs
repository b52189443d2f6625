//! Text, numbers, time and other modules that need nothing from outside the process.

#[cfg(feature = "internals")]
pub mod internals;
#[cfg(feature = "math")]
pub mod math;
#[cfg(feature = "math-bignum")]
pub mod math_bignum;
#[cfg(feature = "math-range")]
pub mod math_range;
#[cfg(feature = "math-roman")]
pub mod math_roman;
#[cfg(feature = "string")]
pub mod string;
#[cfg(feature = "string-base64")]
pub mod string_base64;
#[cfg(feature = "string-encode")]
pub mod string_encode;
#[cfg(feature = "time")]
pub mod time;
