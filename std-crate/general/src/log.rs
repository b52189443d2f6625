//! `std/log`

use std::cell::Cell;

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{Options, expect_choice};
use zuzu_std_core::exports;

exports! {
    Log = lazy(log),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Debug,
    Info,
    Warn,
    Error,
}

impl Level {
    const ALL: [Level; 4] = [Level::Debug, Level::Info, Level::Warn, Level::Error];

    fn name(self) -> &'static str {
        match self {
            Level::Debug => "debug",
            Level::Info => "info",
            Level::Warn => "warn",
            Level::Error => "error",
        }
    }

    /// No name means `info`.
    fn named(name: &Value) -> Result<Level> {
        let name = if name.is_null() { text!("info") } else { name.to_str()?.to_lower() };
        expect_choice("Log", "level", name.as_str(), &Level::ALL.map(Level::name))?;
        Ok(Level::ALL
            .into_iter()
            .find(|level| level.name() == name.as_str())
            .unwrap_or(Level::Info))
    }
}

thread_local! {
    static THRESHOLD: Cell<Level> = const { Cell::new(Level::Info) };
    static TIMESTAMPS: Cell<bool> = const { Cell::new(true) };
    static STDERR_FOR_ERRORS: Cell<bool> = const { Cell::new(true) };
}

fn log() -> Value {
    let class = ClassBuilder::new("Log")
        .static_method("configure", |_, args| configure(args))
        .static_method("level", |_, args| args.exactly().map(|[]| THRESHOLD.get().name().into()))
        .static_method("log", |_, args| {
            args.expect(1, usize::MAX)?;
            write(Level::named(args.positional()[0])?, &args.positional()[1..])
        });
    let add_level = |class: ClassBuilder, level: Level| {
        class.static_method(level.name(), move |_, args| {
            args.expect(0, usize::MAX)?;
            write(level, args.positional())
        })
    };
    Level::ALL.into_iter().fold(class, add_level).build()
}

fn configure(args: Args) -> Result<Value> {
    let [options] = args.exactly()?;
    let known = ["level", "stderr_for_errors", "timestamps"];
    for (name, value) in Options::checked("Log.configure", Some(options), &known)?.entries() {
        match name.as_str() {
            "level" => THRESHOLD.set(Level::named(&value)?),
            "timestamps" => TIMESTAMPS.set(value.is_true()?),
            _ => STDERR_FOR_ERRORS.set(value.is_true()?),
        }
    }
    Ok(Value::NULL)
}

fn write(level: Level, parts: &[&Value]) -> Result<Value> {
    if level >= THRESHOLD.get() {
        let timestamp = TIMESTAMPS.get().then(|| format!("{:.3} ", jiff::Timestamp::now()));
        let timestamp = timestamp.unwrap_or_default();
        let mut line = Str::from(format!("{timestamp}{} ", level.name().to_uppercase()));
        for part in parts {
            line += &part.render()?;
        }
        if level >= Level::Warn && STDERR_FOR_ERRORS.get() { warn(&line) } else { say(&line) }
    }
    Ok(Value::NULL)
}
