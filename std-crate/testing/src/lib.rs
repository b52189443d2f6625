//! Writing and reading tests.

#![forbid(unsafe_code)]

mod arguments;
pub mod more;
pub mod parser;
pub mod tap;

zuzu_sources::hand_over!("std-crate/testing");
