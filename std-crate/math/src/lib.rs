//! `std/math`, and the modules below it.

#![forbid(unsafe_code)]

#[cfg(feature = "bignum")]
pub mod bignum;
#[cfg(feature = "functions")]
pub mod functions;
#[cfg(feature = "range")]
pub mod range;
#[cfg(feature = "roman")]
pub mod roman;

zuzu_sources::hand_over!("std-crate/math");
