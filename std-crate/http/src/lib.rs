//! `std/net/http`, and `std/net/url`, which it builds on.

#![forbid(unsafe_code)]

#[cfg(feature = "client")]
pub mod client;
pub mod url;
mod url_template;

zuzu_sources::hand_over!("std-crate/http");
