//! `std/log`

use std::cell::Cell;

use zuzu_runtime::prelude::*;

exports! {
    Log = lazy(log),
}

/// What upstream's module, on every implementation, prints where a timestamp belongs.
const TIMESTAMP: &str = "TIME ";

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

    /// An unknown name means `info`.
    fn named(name: &Value) -> Result<Level> {
        let name = name.to_str()?;
        let is_named = |level: &Level| level.name().eq_ignore_ascii_case(name.as_str());
        Ok(Level::ALL.into_iter().find(is_named).unwrap_or(Level::Info))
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
    let option = |key: &str| options.unwrapped().as_dict()?.get(&key.into());
    if let Some(level) = option("level") {
        THRESHOLD.set(Level::named(&level)?);
    }
    for (key, setting) in [("timestamps", &TIMESTAMPS), ("stderr_for_errors", &STDERR_FOR_ERRORS)] {
        if let Some(is_on) = option(key) {
            setting.set(is_on.is_true()?);
        }
    }
    Ok(Value::NULL)
}

fn write(level: Level, parts: &[&Value]) -> Result<Value> {
    if level >= THRESHOLD.get() {
        let timestamp = if TIMESTAMPS.get() { TIMESTAMP } else { "" };
        let mut line = Str::from(format!("{timestamp}{} ", level.name().to_uppercase()));
        for part in parts {
            line += &part.render()?;
        }
        if level >= Level::Warn && STDERR_FOR_ERRORS.get() { warn(&line) } else { say(&line) }
    }
    Ok(Value::NULL)
}
