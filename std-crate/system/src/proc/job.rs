//! From the arguments of `run` and `pipeline` to the processes that they start.

use std::time::Instant;

use zuzu_runtime::{os_text, output};
use zuzu_std_core::arguments::{bytes_of, duration};
use zuzu_std_core::environment;
use zuzu_std_core::prelude::*;

use super::children::{self, Setup, Step, Words};
use super::variables::{variable_name, variable_value};
use super::{report, signals};

pub const OPTIONS: &[&str] =
    &["stdin", "capture_stdout", "capture_stderr", "merge_stderr", "env", "cwd", "timeout"];

/// What follows a command: its arguments, or if it has none, the options.
pub struct Argv<'a>(&'a Value);

impl<'a> Parameter<'a> for Argv<'a> {
    const TAKES: &'static str = "Data<Array,Dict,PairList,Null>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(value.unwrapped()))
    }
}

pub struct Commands(Vec<Words>);

impl Parameter<'_> for Commands {
    const TAKES: &'static str = "Data<Array>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        let Some(commands) = value.unwrapped().as_array() else {
            return Err(Thrown::new("Proc.pipeline() expects an array of commands"));
        };
        commands.iter().map(|command| words(&command)).collect::<Result<_>>().map(Self)
    }
}

/// One call's worth of processes.
pub struct Job {
    commands: Vec<Words>,
    setup: Setup,
    report: fn(&[Step]) -> Dict,
}

impl Job {
    pub fn command(
        method: &str,
        command: &Data,
        argv: Option<Argv>,
        mut options: Options,
    ) -> Result<Self> {
        let mut words = words(command)?;
        if let Some(Argv(argv)) = argv.filter(|argv| !argv.0.is_null()) {
            match argv.as_array() {
                Some(argv) => words.arguments.extend(texts(argv)?),
                None if Options::of(argv).is_some() && options.entries().is_empty() => {
                    options = Options::checked(method, Some(argv), OPTIONS)?;
                }
                None => return Err(library::expected(method, "its arguments as an Array", argv)),
            }
        }
        let report = |steps: &[Step]| report::of_step(&steps[0]);
        Ok(Self { commands: vec![words], setup: setup(method, &options)?, report })
    }

    pub fn pipeline(method: &str, Commands(commands): Commands, options: Options) -> Result<Self> {
        Ok(Self { commands, setup: setup(method, &options)?, report: report::of_pipeline })
    }

    pub fn run(self) -> Result<DictRef> {
        output::flush();
        let steps = children::run_in_turn(&self.commands, &self.setup);
        signals::deliver()?;
        Ok((self.report)(&steps).into())
    }

    pub fn start(self) -> Value {
        let Self { commands, setup, report } = self;
        output::flush();
        task::blocking(
            move |cancellation| {
                children::run_together(&commands, &setup, Instant::now(), cancellation)
            },
            move |steps| Ok(report(&steps).into()),
        )
    }
}

/// A command is a program's name, or an Array of that and its arguments. Text is never split.
fn words(command: &Value) -> Result<Words> {
    let mut words = match command.unwrapped().as_array() {
        Some(words) => texts(words)?,
        None => vec![os_text::name(command)?.to_string()],
    };
    if words.first().is_none_or(String::is_empty) {
        return Err(Thrown::new("Proc.run() command must not be empty"));
    }
    Ok(Words { program: words.remove(0), arguments: words })
}

fn texts(items: &Array) -> Result<Vec<String>> {
    items.iter().map(|item| Ok(os_text::name(&item)?.to_string())).collect()
}

fn setup(method: &str, options: &Options) -> Result<Setup> {
    let variables = options.get("env").map(|env| {
        Options::of(&env).ok_or_else(|| {
            Thrown::type_error(format!("{method} expects env as a Dict, got {}", env.type_name()))
        })
    });
    let directory = options.get("cwd").as_ref().map(os_text::name).transpose()?;
    let mut environment = environment::changes();
    for (name, value) in variables.transpose()?.unwrap_or_default().entries() {
        let value = (!value.is_null()).then(|| variable_value(&value)).transpose()?;
        environment.insert(variable_name(name.as_str())?, value);
    }
    Ok(Setup {
        input: options.get("stdin").map(|input| bytes_of(&input).map(Vec::from)).transpose()?,
        captures_stdout: options.flag("capture_stdout", true)?,
        captures_stderr: options.flag("capture_stderr", true)?,
        merges_stderr: options.flag("merge_stderr", false)?,
        directory: directory.map(|directory| os_text::encode(directory.as_str()).into()),
        timeout: options.number("timeout")?.and_then(duration),
        environment,
    })
}
