//! The `zz2rs` command, used as a person would use it.
#![cfg(all(feature = "cli", unix))]

mod build;
mod cache;
mod carried;
mod check;
mod computed_imports;
mod convert;
mod distribution;
#[cfg(unix)]
mod endings;
mod engines;
#[cfg(target_os = "linux")]
mod families;
mod files;
mod pod;
mod project;
mod pty;
mod repl;
mod run;
mod serve;
mod services;
mod stdlib;
mod support;
mod tap;
#[cfg(target_os = "linux")]
mod terminal;
mod tutorial;
mod unawaited;
mod watch;
