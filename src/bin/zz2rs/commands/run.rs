//! `zz2rs run`: build if needed, then become the program.

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};
use zuzu_compiler::source::Source;

use crate::args::Run;
use crate::driver::Profile;
use crate::script;

pub fn run(args: &Run) -> Result<ExitCode> {
    let (source, arguments) = match args.words.split_first() {
        Some((file, rest)) if args.code.is_empty() => (script::read(Path::new(file))?, rest),
        _ => (Source::new("-e", args.code.join("\n")), &args.words[..]),
    };
    let name = source.name().to_owned();
    let executable = script::executable(source, &args.compiler, Profile::Run)?;
    hand_over(Command::new(&executable).args(arguments), &name)
        .with_context(|| format!("cannot start {}", executable.display()))
}

/// Replaces this process, so that signals and the exit status need no forwarding.
#[cfg(unix)]
fn hand_over(program: &mut Command, name: &str) -> Result<ExitCode> {
    use std::os::unix::process::CommandExt;

    Err(program.arg0(name).exec().into())
}

#[cfg(not(unix))]
fn hand_over(program: &mut Command, _name: &str) -> Result<ExitCode> {
    std::process::exit(program.status()?.code().unwrap_or(1))
}
