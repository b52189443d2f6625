//! Compiles ZuzuScript to readable Rust.
//!
//! As a library this is for build scripts: see [`Build`]. Depend on it with
//! `default-features = false`, which leaves out the `zz2rs` command and all that only it needs.

#![forbid(unsafe_code)]

mod build;

pub use build::{Build, Error};
