//! One module for each thing that the command does.

mod build;
mod check;
mod convert;
mod manual;
mod run;
mod test;

use std::process::ExitCode;

use anyhow::Result;

use crate::args::{Cli, Command};
use crate::driver::Driver;

pub fn dispatch(cli: Cli) -> Result<ExitCode> {
    let succeeded = |()| ExitCode::SUCCESS;
    match cli.command {
        None => convert::convert(&cli.convert).map(succeeded),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Build(args)) => build::build(&args).map(succeeded),
        Some(Command::Check(args)) => check::check(&args),
        Some(Command::Test(args)) => test::test(&args),
        Some(Command::Clean) => Driver::open()?.clean().map(succeeded),
        Some(Command::Completions { shell }) => manual::completions(shell).map(succeeded),
        Some(Command::Man { command }) => manual::man_page(command.as_deref()).map(succeeded),
    }
}
