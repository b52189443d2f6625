//! The data formats that are small enough to share a crate.

#![forbid(unsafe_code)]

#[cfg(feature = "cbor")]
pub mod cbor;
#[cfg(feature = "ini")]
pub mod ini;
#[cfg(feature = "toml")]
pub mod toml;
#[cfg(feature = "yaml")]
pub mod yaml;

zuzu_sources::hand_over!("std-crate/formats");
