//! `std/proc`: child processes, signals, the environment and sleeping.

mod capture;
mod children;
mod job;
mod report;
mod signals;
mod variables;

use job::{Argv, Commands, Job, OPTIONS};
use zuzu_std_core::arguments::duration;
use zuzu_std_core::prelude::*;

module! {
    /// Child processes, signals, the environment and sleeping.
    functions: functions;
    classes: Proc, variables::Env;
}

#[library::functions]
pub mod functions {
    use super::*;

    /// Pauses the script and all its tasks for `seconds`. Signals are handled meanwhile.
    pub fn sleep(seconds: Option<f64>) -> Result<()> {
        signals::sleep(seconds.and_then(duration).unwrap_or_default())
    }

    /// A task that is done after `seconds`.
    pub fn sleep_async(seconds: Option<f64>) -> Value {
        task::sleep(seconds.unwrap_or(0.0))
    }
}

/// This process, and those that it starts.
#[library::class(parts(SIGNALS))]
impl Proc {
    /// The id of this process.
    pub fn pid() -> f64 {
        std::process::id().into()
    }

    /// Ends this process with `status`, or else with 0.
    pub fn exit(status: Option<f64>) -> Result<()> {
        program::exit(status.unwrap_or(0.0) as i32)
    }

    /// Runs a program, with no shell, and gives a Dict of its output and how it ended. The command
    /// is its name, or an Array of that and its arguments.
    pub fn run(
        command: &Data,
        argv: Option<Argv>,
        #[options(OPTIONS)] options: Options,
    ) -> Result<DictRef> {
        Job::command("Proc.run", command, argv, options)?.run()
    }

    /// The same as `run`, as a task.
    pub fn run_async(
        command: &Data,
        argv: Option<Argv>,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        Job::command("Proc.run_async", command, argv, options).map(Job::start)
    }

    /// Runs commands in turn, each reading the output of the one before. The result is like that
    /// of `run`, with one for each command in `steps`.
    pub fn pipeline(commands: Commands, #[options(OPTIONS)] options: Options) -> Result<DictRef> {
        Job::pipeline("Proc.pipeline", commands, options)?.run()
    }

    /// The same as `pipeline`, as a task, with the commands all running at once.
    pub fn pipeline_async(
        commands: Commands,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        Job::pipeline("Proc.pipeline_async", commands, options).map(Job::start)
    }

    /// Whether a result of `run` or `pipeline` is that of a success.
    pub fn is_success(result: Option<&Data>) -> Result<bool> {
        Ok(report::status_text(result)? == report::SUCCESS)
    }

    /// How a process ended, such as `exit 0` or `signal 9`, from the result of `run` or `pipeline`.
    pub fn status_text(result: Option<&Data>) -> Result<Str> {
        report::status_text(result).map(Str::from)
    }
}
