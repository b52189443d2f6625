//! One module for each thing that the command does.

mod build;
mod check;
mod convert;
mod manual;
mod repl;
mod run;
mod serve;
mod stdlib;
mod test;
mod watch;

use std::process::ExitCode;

use anyhow::Result;

use crate::args::{Check, Cli, Command, Stdlib, Test};
use crate::child_task::{ChildTask, Kind};
use crate::distribution;
use crate::driver::Driver;
use crate::family::sweep;

pub fn dispatch(cli: Cli, task: Option<ChildTask>) -> Result<ExitCode> {
    let succeeded = |()| ExitCode::SUCCESS;
    let task = task.as_ref().map(|task| (task.kind, &task.details[..]));
    if let Some((Kind::Sweep, [mark])) = task {
        return sweep::sweep(mark).map(succeeded);
    }
    if let Some(Command::Check(Check { files: paths, .. }) | Command::Test(Test { paths, .. })) =
        &cli.command
        && paths.is_empty()
    {
        distribution::enter()?;
    }
    match (task, &cli.command) {
        (Some((Kind::Detach, [name])), _) => return run::background::detach(name).map(succeeded),
        (Some((Kind::Build, [name])), Some(Command::Run(args))) => {
            return run::background::build(name, &args.compiler).map(succeeded);
        }
        (Some((Kind::Test, [script, mailbox])), Some(Command::Test(args))) => {
            return test::evaluated::run(script.as_ref(), mailbox.as_ref(), &args.compiler);
        }
        #[cfg(target_os = "linux")]
        (Some((Kind::Template, _)), Some(Command::Test(args))) => {
            return test::template::serve(&args.compiler);
        }
        (None, Some(Command::Run(args))) if args.manner.watch => watch::run(args)?,
        (None, Some(Command::Test(args))) if args.manner.watch => watch::test(args)?,
        (None, Some(Command::Serve(args))) if args.reload => watch::serve(args)?,
        _ => {}
    }
    match cli.command {
        None => convert::convert(&cli.convert).map(succeeded),
        Some(Command::Repl(compiler)) => repl::repl(&compiler),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Build(args)) => build::build(&args).map(succeeded),
        Some(Command::Serve(args)) => serve::serve(&args),
        Some(Command::Stdlib(Stdlib::Install)) => stdlib::install().map(succeeded),
        Some(Command::Check(args)) => check::check(&args),
        Some(Command::Test(args)) => test::test(&args),
        Some(Command::Clean) => Driver::open()?.clean().map(succeeded),
        Some(Command::Completions { shell }) => manual::completions(shell).map(succeeded),
        Some(Command::Man { command }) => manual::man_page(command.as_deref()).map(succeeded),
    }
}
