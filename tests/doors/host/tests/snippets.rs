//! The Rust in the README and in `docs/embedding.md`, which `build.rs` has gathered.

#![allow(dead_code, unused_variables)]

include!(concat!(env!("OUT_DIR"), "/snippets.rs"));
