//! The `zz2rs` command.
//!
//! [`args`] says what can be typed and [`commands`] does it. The compiler turns scripts into Rust,
//! which the [`driver`] turns into executables, or into programs for the [`evaluator`]. Nothing here
//! knows the language.

mod args;
mod child_task;
mod commands;
mod distribution;
mod driver;
mod evaluator;
mod family;
mod files;
mod output;
mod pod;
mod report;
mod script;

use std::process::ExitCode;

use zuzu_allocator as _;

fn main() -> ExitCode {
    let (task, words) = child_task::current();
    commands::dispatch(args::parse(words), task).unwrap_or_else(|error| {
        report::print(&report::describe(&error));
        ExitCode::FAILURE
    })
}
