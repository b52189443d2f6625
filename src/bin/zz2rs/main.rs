//! The `zz2rs` command.
//!
//! [`args`] says what can be typed and [`commands`] does it. The library turns scripts into Rust,
//! and the [`driver`] turns Rust into executables. Nothing here knows the language.

mod args;
mod commands;
mod driver;
mod files;
mod output;
mod pod;
mod report;
mod script;

use std::process::ExitCode;

/// Converting a script makes and frees millions of small tokens and nodes.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    commands::dispatch(args::parse()).unwrap_or_else(|error| {
        report::print(&report::describe(&error));
        ExitCode::FAILURE
    })
}
