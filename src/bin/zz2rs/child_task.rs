//! Work that the command hands to another process of itself.
//!
//! That process is given the same command line, after the arguments that name its task.

use std::env;
use std::ffi::{OsStr, OsString};
use std::process::Command;

use anyhow::{Context, Result};

const MARK: &str = "--child-task";

#[derive(Clone, Copy)]
pub enum Kind {
    /// Starts a [`Kind::Build`] apart from the user's terminal.
    Detach,
    /// Builds the script on standard input, whose name is the detail.
    Build,
    /// Evaluates a test script. The details are its path, and a file for what else there is to say.
    Test,
    /// Evaluates test scripts that share modules, as it is told on standard input.
    Template,
    /// Runs the command once, for `--watch`.
    Once,
    /// Ends a [family](crate::family) of processes, whose mark is the detail.
    Sweep,
}

const KINDS: [(&str, Kind, usize); 6] = [
    ("detach", Kind::Detach, 1),
    ("build", Kind::Build, 1),
    ("test", Kind::Test, 2),
    ("template", Kind::Template, 0),
    ("once", Kind::Once, 0),
    ("sweep", Kind::Sweep, 1),
];

pub struct ChildTask {
    pub kind: Kind,
    pub details: Vec<OsString>,
}

/// This process's task if it is such a child, and the command line that the user gave.
pub fn current() -> (Option<ChildTask>, Vec<OsString>) {
    let mut words: Vec<OsString> = env::args_os().collect();
    let known = KINDS
        .iter()
        .find(|(name, _, count)| words.len() >= 3 + count && words[1] == MARK && words[2] == *name);
    let task = known.map(|&(_, kind, count)| ChildTask {
        kind,
        details: words.drain(1..3 + count).skip(2).collect(),
    });
    (task, words)
}

pub fn command(kind: Kind, details: &[&OsStr]) -> Result<Command> {
    let mut command = Command::new(env::current_exe().context("cannot find the zz2rs executable")?);
    command.args([MARK, KINDS[kind as usize].0]).args(details).args(&current().1[1..]);
    Ok(command)
}
