//! `std/proc`: child processes, signals, the environment and sleeping.

mod capture;
mod children;
mod report;
mod signals;

use std::time::Instant;

use children::{Setup, Step, Words};
use zuzu_runtime::prelude::*;
use zuzu_runtime::{os_text, output};
use zuzu_std_core::arguments::{Options, bytes_of, duration};
use zuzu_std_core::{environment, exports};

exports! {
    Proc = lazy(proc_class),
    Env = lazy(env_class),
    sleep = function(sleep),
    sleep_async = function(sleep_async),
}

fn proc_class() -> Value {
    ClassBuilder::new("Proc")
        .static_method("pid", |_, args| {
            args.exactly().map(|[]| f64::from(std::process::id()).into())
        })
        .static_method("exit", |_, args| {
            args.expect(0, 1)?;
            program::exit(args.get(0).to_num()? as i32)
        })
        .static_method("run", |_, args| Job::command("Proc.run", args)?.run())
        .static_method("run_async", |_, args| Job::command("Proc.run_async", args)?.start())
        .static_method("pipeline", |_, args| Job::pipeline("Proc.pipeline", args)?.run())
        .static_method("pipeline_async", |_, args| {
            Job::pipeline("Proc.pipeline_async", args)?.start()
        })
        .static_method("is_success", |_, args| {
            let ([], [result]) = args.with_optional()?;
            Ok((report::status_text(result)? == report::SUCCESS).into())
        })
        .static_method("status_text", |_, args| {
            let ([], [result]) = args.with_optional()?;
            report::status_text(result).map(Value::from)
        })
        .static_method("kill", |_, args| signals::kill(args))
        .static_method("onsignal", |_, args| signals::on_signal(args))
        .build()
}

/// One call's worth of processes.
struct Job {
    commands: Vec<Words>,
    setup: Setup,
    report: fn(&[Step]) -> Value,
}

impl Job {
    /// From `command, argv?, options?`.
    fn command(method: &str, args: Args) -> Result<Self> {
        let ([command], rest) = args.with_optional()?;
        let [argv, options] = match rest {
            [Some(options), None] if Options::of(options).is_some() => [None, Some(options)],
            rest => rest,
        };
        let mut words = words(command)?;
        if let Some(argv) = argv.map(Value::unwrapped).filter(|argv| !argv.is_null()) {
            let argv = argv.as_array().ok_or_else(|| {
                let found = argv.type_name();
                Thrown::type_error(format!(
                    "{method} expects its arguments as an Array, got {found}"
                ))
            })?;
            words.arguments.extend(texts(argv)?);
        }
        let report = |steps: &[Step]| steps.first().map(report::of_step).into();
        Ok(Self { commands: vec![words], setup: setup(method, options)?, report })
    }

    /// From `commands, options?`.
    fn pipeline(method: &str, args: Args) -> Result<Self> {
        let ([commands], [options]) = args.with_optional()?;
        let Some(commands) = commands.unwrapped().as_array() else {
            return Err(Thrown::new("Proc.pipeline() expects an array of commands"));
        };
        let commands = commands.iter().map(|command| words(&command)).collect::<Result<_>>()?;
        let report = |steps: &[Step]| report::of_pipeline(steps).into();
        Ok(Self { commands, setup: setup(method, options)?, report })
    }

    fn run(self) -> Result<Value> {
        output::flush();
        let steps = children::run_in_turn(&self.commands, &self.setup);
        signals::deliver()?;
        Ok((self.report)(&steps))
    }

    fn start(self) -> Result<Value> {
        let Self { commands, setup, report } = self;
        output::flush();
        Ok(task::blocking(
            move |cancellation| {
                children::run_together(&commands, &setup, Instant::now(), cancellation)
            },
            move |steps| Ok(report(&steps)),
        ))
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

const OPTIONS: [&str; 7] =
    ["stdin", "capture_stdout", "capture_stderr", "merge_stderr", "env", "cwd", "timeout"];

fn setup(method: &str, options: Option<&Value>) -> Result<Setup> {
    let options = Options::checked(method, options, &OPTIONS)?;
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

fn env_class() -> Value {
    ClassBuilder::new("Env")
        .static_method("get", |_, args| {
            let ([name], [_]) = args.with_optional()?;
            Ok(environment::get(name.render()?.as_str()).map_or_else(|| args.get(1), Value::from))
        })
        .static_method("set", |_, args| {
            let [name, value] = args.exactly()?;
            let value = variable_value(value)?;
            environment::change(variable_name(name.render()?.as_str())?, Some(value.clone()));
            Ok(value.into())
        })
        .static_method("remove", |_, args| {
            let [name] = args.exactly()?;
            environment::change(variable_name(name.render()?.as_str())?, None);
            Ok(Value::NULL)
        })
        .build()
}

fn variable_name(name: &str) -> Result<String> {
    if name.is_empty() || name.contains(['=', '\0']) {
        return Err(Thrown::new(format!("{name:?} is not a name for an environment variable")));
    }
    Ok(name.to_owned())
}

fn variable_value(value: &Value) -> Result<String> {
    let value = os_text::name(value)?.to_string();
    if value.contains('\0') {
        return Err(Thrown::new("an environment variable cannot hold a NUL character"));
    }
    Ok(value)
}

fn sleep(args: Args) -> Result<Value> {
    args.expect(0, 1)?;
    signals::sleep(duration(args.get(0).to_num()?).unwrap_or_default()).map(Value::from)
}

fn sleep_async(args: Args) -> Result<Value> {
    args.expect(0, 1)?;
    Ok(task::sleep(args.get(0).to_num()?))
}
