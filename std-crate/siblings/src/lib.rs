//! What the sibling languages run on: for each, its operators, its methods and its library.
//!
//! They keep their data in the runtime's `Value`, and share its strings, arrays, functions and
//! exceptions. None of ZuzuScript's operators is used.

#![forbid(unsafe_code)]

#[macro_use]
#[allow(dead_code, reason = "no one language needs all of it")]
mod shared;

#[cfg(feature = "copper")]
pub mod copper;
#[cfg(feature = "langur")]
pub mod langur;
#[cfg(feature = "praia")]
pub mod praia;
#[cfg(feature = "zaid")]
pub mod zaid;

zuzu_sources::hand_over!("std-crate/siblings");
