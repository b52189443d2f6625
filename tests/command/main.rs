//! The `zz2rs` command, used as a person would use it.
#![cfg(all(feature = "cli", unix))]

mod build;
mod cache;
mod carried;
mod check;
mod convert;
#[cfg(unix)]
mod endings;
mod pod;
mod project;
mod run;
mod support;
mod tap;
