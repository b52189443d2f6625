//! Single tests, and comments among them.

use zuzu_std_core::prelude::*;

use super::dump::dump;
use super::report::{TODO, line, record};
use super::structure::run_guarded;
use crate::arguments::{Body, Expected, Name, Unexpected};

#[library::functions]
pub mod functions {
    use super::*;

    /// A test that passes.
    pub fn pass(name: Option<Name>) -> Result<bool> {
        record(true, name)
    }

    /// A test that fails.
    pub fn fail(name: Option<Name>) -> Result<bool> {
        record(false, name)
    }

    /// Tests that `condition` is true, and gives whether it is.
    pub fn ok(condition: bool, name: Option<Name>) -> Result<bool> {
        record(condition, name)
    }

    /// Tests that two values are the same, as `≡` has it, and shows both if they are not. A Boolean
    /// is also the same as its Number.
    pub fn is(got: &Data, expected: &Data, name: Option<Name>) -> Result<bool> {
        let passed = record(is_alike(got, expected), name)?;
        if !passed {
            line(format_args!("# expected: {}", dump(expected)));
            line(format_args!("# got:      {}", dump(got)));
        }
        Ok(passed)
    }

    /// The opposite of `is`.
    pub fn isnt(got: &Data, unexpected: &Data, name: Option<Name>) -> Result<bool> {
        record(!is_alike(got, unexpected), name)
    }

    /// Tests that the text of `got` matches a Regexp.
    pub fn like(got: &Data, pattern: Expected, name: Option<Name>) -> Result<bool> {
        check_match(got, pattern.0, true, name)
    }

    /// Tests that the text of `got` does not match a Regexp.
    pub fn unlike(got: &Data, pattern: Unexpected, name: Option<Name>) -> Result<bool> {
        check_match(got, pattern.0, false, name)
    }

    /// Takes the result of an assertion, and says where it is if it has failed.
    #[internal]
    pub fn located(passed: bool, place: &Str) -> Result<bool> {
        if !passed && !TODO.get().is_true()? {
            line(format_args!("# at {}", place.as_str().replace(['\n', '\r'], " ")));
        }
        Ok(passed)
    }

    /// Prints a comment among the results.
    pub fn diag(diagnostic: &Str) -> bool {
        line(format_args!("# {diagnostic}"));
        true
    }

    /// Prints a value as source code, in a comment.
    pub fn explain(value: &Data) -> bool {
        line(format_args!("# {}", dump(value)));
        true
    }

    /// Calls `body`, and gives the Exception that it throws, or else null.
    pub fn exception(body: Body) -> Result<Value> {
        run_guarded(body).map(Value::from)
    }
}

/// `≡`, except that a Boolean is also the Number that it coerces to, and an instance of a
/// collection's subclass is also its collection.
fn is_alike(a: &Value, b: &Value) -> bool {
    let number = |value: &Value| value.as_num().or(value.as_bool().map(f64::from));
    a == b || a.unwrapped() == b || number(a).is_some() && number(a) == number(b)
}

fn check_match(got: &Data, pattern: &Data, should_match: bool, name: Option<Name>) -> Result<bool> {
    let passed = record(ops::is_match(got, pattern)? == should_match, name)?;
    if !passed {
        let label = if should_match { "expected (regexp):" } else { "unexpected (regexp):" };
        line(format_args!("# {label} {}", pattern.render()?));
        line(format_args!("# {:width$} {}", "got:", got.render()?, width = label.len()));
    }
    Ok(passed)
}
