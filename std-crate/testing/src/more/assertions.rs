//! Single tests, and comments among them.

use zuzu_runtime::prelude::*;

use super::dump::dump;
use super::report::{TODO, line, record};
use super::structure::run_guarded;

pub fn pass(args: Args) -> Result<Value> {
    let ([], [name]) = args.with_optional()?;
    record(true, name).map(Value::from)
}

pub fn fail(args: Args) -> Result<Value> {
    let ([], [name]) = args.with_optional()?;
    record(false, name).map(Value::from)
}

pub fn ok(args: Args) -> Result<Value> {
    let ([condition], [name]) = args.with_optional()?;
    record(condition.is_true()?, name).map(Value::from)
}

/// `≡`, except that a Boolean is also the Number that it coerces to, and an instance of a
/// collection's subclass is also its collection.
fn is_alike(a: &Value, b: &Value) -> bool {
    let number = |value: &Value| value.as_num().or(value.as_bool().map(f64::from));
    a == b || a.unwrapped() == b || number(a).is_some() && number(a) == number(b)
}

pub fn is(args: Args) -> Result<Value> {
    let ([got, expected], [name]) = args.with_optional()?;
    let passed = record(is_alike(got, expected), name)?;
    if !passed {
        line(format_args!("# expected: {}", dump(expected)));
        line(format_args!("# got:      {}", dump(got)));
    }
    Ok(passed.into())
}

pub fn isnt(args: Args) -> Result<Value> {
    let ([got, unexpected], [name]) = args.with_optional()?;
    record(!is_alike(got, unexpected), name).map(Value::from)
}

pub fn like(args: Args) -> Result<Value> {
    check_match(args, true, "expected")
}

pub fn unlike(args: Args) -> Result<Value> {
    check_match(args, false, "unexpected")
}

fn check_match(args: Args, should_match: bool, adjective: &str) -> Result<Value> {
    let ([got, pattern], [name]) = args.with_optional()?;
    Type::Regexp.check(pattern, &format!("{adjective}_re"))?;
    let passed = record(ops::is_match(got, pattern)? == should_match, name)?;
    if !passed {
        let label = format!("{adjective} (regexp):");
        line(format_args!("# {label} {}", pattern.render()?));
        line(format_args!("# {:width$} {}", "got:", got.render()?, width = label.len()));
    }
    Ok(passed.into())
}

/// What the compiler calls with the result of each assertion, and its place.
pub fn located(args: Args) -> Result<Value> {
    let [passed, place] = args.exactly()?;
    if passed.as_bool() == Some(false) && !TODO.get().is_true()? {
        line(format_args!("# at {}", place.render_plain().as_str().replace(['\n', '\r'], " ")));
    }
    Ok(passed.clone())
}

pub fn diag(args: Args) -> Result<Value> {
    let [diagnostic] = args.exactly()?;
    line(format_args!("# {}", diagnostic.render()?));
    Ok(true.into())
}

pub fn explain(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    line(format_args!("# {}", dump(value)));
    Ok(true.into())
}

pub fn exception(args: Args) -> Result<Value> {
    let [body] = args.exactly()?;
    Type::Function.check(body, "f")?;
    run_guarded(body).map(Value::from)
}
