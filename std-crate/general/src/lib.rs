//! The small modules that need no other.

#![forbid(unsafe_code)]

#[cfg(feature = "cache-lru")]
pub mod cache_lru;
#[cfg(feature = "colour")]
pub mod colour;
#[cfg(feature = "defer")]
pub mod defer;
#[cfg(feature = "dump")]
pub mod dump;
#[cfg(feature = "getopt")]
pub mod getopt;
#[cfg(feature = "log")]
pub mod log;
#[cfg(feature = "result")]
pub mod result;
#[cfg(feature = "task")]
pub mod task;
#[cfg(feature = "uuid")]
pub mod uuid;

zuzu_sources::hand_over!("std-crate/general");
