//! Processes, the terminal and C libraries.

// The one exception is `clib::foreign`.
#![deny(unsafe_code)]

#[cfg(feature = "clib")]
pub mod clib;
#[cfg(feature = "proc")]
pub mod proc;
#[cfg(feature = "tui")]
pub mod tui;

zuzu_sources::hand_over!("std-crate/system");
