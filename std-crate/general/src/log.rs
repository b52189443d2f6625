//! `std/log`

use std::cell::Cell;

use zuzu_std_core::arguments::expect_choice;
use zuzu_std_core::prelude::*;

module! {
    /// Messages with a level and a time.
    classes: Log;
}

const OPTIONS: &[&str] = &["level", "stderr_for_errors", "timestamps"];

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

/// Prints the messages that are at or above a level: `debug`, `info`, `warn` or `error`.
#[library::class(parts(LEVELS))]
impl Log {
    /// Sets the lowest level that is printed, whether a line starts with the time, and whether
    /// warnings and errors go to standard error.
    pub fn configure(#[options(OPTIONS)] options: Options) -> Result<()> {
        for (name, value) in options.entries() {
            match name.as_str() {
                "level" => THRESHOLD.set(Level::named(&value)?),
                "timestamps" => TIMESTAMPS.set(value.is_true()?),
                _ => STDERR_FOR_ERRORS.set(value.is_true()?),
            }
        }
        Ok(())
    }

    /// The name of the lowest level that is printed, which starts as `info`.
    pub fn level() -> Str {
        THRESHOLD.get().name().into()
    }

    /// Logs the parts as one message, at the level with this name.
    pub fn log(level: &Data, parts: &[&Data]) -> Result<()> {
        write(Level::named(level)?, parts)
    }
}

macro_rules! levels {
    ($($(#[doc = $doc:literal])* $method:ident: $level:ident;)*) => {
        #[library::methods(LEVELS)]
        impl Log {$(
            $(#[doc = $doc])*
            pub fn $method(parts: &[&Data]) -> Result<()> {
                write(Level::$level, parts)
            }
        )*}
    };
}

levels! {
    /// Logs the parts as one message, at the level `debug`.
    debug: Debug;
    /// Logs the parts as one message, at the level `info`.
    info: Info;
    /// Logs the parts as one message, at the level `warn`.
    warn: Warn;
    /// Logs the parts as one message, at the level `error`.
    error: Error;
}

fn write(level: Level, parts: &[&Value]) -> Result<()> {
    if level >= THRESHOLD.get() {
        let timestamp = TIMESTAMPS.get().then(|| format!("{:.3} ", jiff::Timestamp::now()));
        let timestamp = timestamp.unwrap_or_default();
        let mut line = Str::from(format!("{timestamp}{} ", level.name().to_uppercase()));
        for part in parts {
            line += &part.render()?;
        }
        if level >= Level::Warn && STDERR_FOR_ERRORS.get() { warn(&line) } else { say(&line) }
    }
    Ok(())
}
