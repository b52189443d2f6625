//! The running count of results, and the lines that report them.

use std::cell::Cell;
use std::fmt::Display;

use zuzu_runtime::prelude::*;

use crate::arguments::Name;

/// The results of the whole script, or of the subtest that is running.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// How many subtests this is inside.
    pub depth: usize,
    pub plan: Option<f64>,
    pub run: u32,
    pub failures: u32,
    pub todo_failures: u32,
    pub todo_passes: u32,
}

thread_local! {
    pub static TALLY: Cell<Tally> = Cell::default();
    pub static TODO: Global<Value> = const { Global::UNSET };
}

/// Prints a line at the indentation of the running subtest.
pub fn line(text: impl Display) {
    say(&format!("{}{text}", "    ".repeat(TALLY.get().depth)).into());
}

/// Counts and prints a result, and gives `passed` back.
pub fn record(passed: bool, name: Option<Name>) -> Result<bool> {
    let name = name.and_then(|name| name.0).map_or_else(String::new, |name| format!(" - {name}"));
    let todo = TODO.get();
    let is_todo = todo.is_true()?;
    let directive = match todo.as_str() {
        _ if !is_todo => String::new(),
        Some(reason) => format!(" # TODO {reason}"),
        None => " # TODO".to_owned(),
    };
    let mut tally = TALLY.get();
    tally.run += 1;
    match (passed, is_todo) {
        (true, false) => {}
        (true, true) => tally.todo_passes += 1,
        (false, true) => tally.todo_failures += 1,
        (false, false) => tally.failures += 1,
    }
    TALLY.set(tally);
    line(format_args!("{} {}{name}{directive}", if passed { "ok" } else { "not ok" }, tally.run));
    Ok(passed)
}

impl Tally {
    /// A summary of the failures, if there are any.
    pub fn failure_summary(self) -> Option<String> {
        match (self.failures, self.todo_failures) {
            (0, 0) => None,
            (real, 0) => Some(format!("Failed {real} tests")),
            (real, todo) => {
                Some(format!("Failed {} tests ({todo} todo, {real} true fails)", real + todo))
            }
        }
    }
}
