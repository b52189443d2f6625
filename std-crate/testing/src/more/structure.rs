//! Plans, subtests and the end of a run.

use zuzu_runtime::prelude::*;

use super::exports::BailOutException;
use super::report::{TALLY, TODO, Tally, line, record};

fn any_exception() -> Type {
    Type::Named(name!("Exception"))
}

pub fn bail_out_exception() -> Value {
    builtin::exception_class("BailOutException", &builtin::EXCEPTION)
}

pub fn bail_out(args: Args) -> Result<Value> {
    let ([], [message]) = args.with_optional()?;
    let message = match message.filter(|message| !message.is_null()) {
        Some(message) => format!("Bail out! {}", message.expect_str("message")?),
        None => "Bail out!".to_owned(),
    };
    Err(Thrown::of_class(&BailOutException, message))
}

/// Calls `body`, and gives the Exception that it throws. Bailing out is not stopped.
pub fn run_guarded(body: &Value) -> Result<Option<Value>> {
    match body.invoke(&[]) {
        Ok(_) => Ok(None),
        Err(thrown) if thrown.is(Type::Named(name!("BailOutException"))) => Err(thrown),
        Err(thrown) if thrown.is(any_exception()) => Ok(Some(thrown.caught_as(any_exception()))),
        Err(thrown) => Err(thrown),
    }
}

/// Throws `complaint` if a function has been called when it should not be.
pub fn refuse_if(is_misuse: bool, complaint: &str) -> Result<()> {
    if is_misuse { Err(Thrown::new(complaint)) } else { Ok(()) }
}

pub fn plan(args: Args) -> Result<Value> {
    let [count] = args.exactly()?;
    let (count, tally) = (count.expect_num("n")?, TALLY.get());
    refuse_if(tally.run > 0, "Must plan() before running any tests")?;
    refuse_if(tally.depth > 0, "Cannot plan() in a subtest")?;
    refuse_if(count < 1.0, "Must plan() at least one test")?;
    TALLY.set(Tally { plan: Some(count), ..tally });
    line(format_args!("1..{count}"));
    Ok(Value::NULL)
}

pub fn done_testing(args: Args) -> Result<Value> {
    let ([], [expected]) = args.with_optional()?;
    let expected = expected.filter(|count| !count.is_null()).map(|count| count.expect_num("n"));
    let (expected, tally) = (expected.transpose()?, TALLY.get());
    let is_wrong = |count: &f64| *count != f64::from(tally.run);
    refuse_if(tally.depth > 0, "Unexpected done_testing() in subtest")?;
    if let Some(count) = expected.filter(is_wrong) {
        return Err(Thrown::new(format!("Expected {count} tests, but ran {}", tally.run)));
    }
    if tally.plan.is_none() {
        line(format_args!("1..{}", tally.run));
    }
    if tally.todo_passes > 0 {
        warn(&format!("Passed {} TODO tests!", tally.todo_passes).into());
    }
    let missed_plan = tally.plan.filter(is_wrong);
    if let Some(summary) = tally.failure_summary() {
        refuse_if(tally.failures > 0 && missed_plan.is_none(), &summary)?;
        warn(&summary.into());
    }
    match missed_plan {
        Some(count) => Err(Thrown::new(format!("Planned {count} tests, but ran {}", tally.run))),
        None => Ok(true.into()),
    }
}

pub fn subtest(args: Args) -> Result<Value> {
    let [name, body] = args.exactly()?;
    let title = name.expect_str("name")?;
    Type::Function.check(body, "f")?;
    let outer = TALLY.replace(Tally { depth: TALLY.get().depth + 1, ..Tally::default() });
    line(format_args!("# Subtest: {title}"));
    let has_finished = run_guarded(body).map(|exception| exception.is_none());
    if let Ok(true) = has_finished {
        line(format_args!("1..{}", TALLY.get().run));
    }
    let inner = TALLY.replace(outer);
    record(has_finished? && inner.failures == 0, Some(name)).map(Value::from)
}

/// Runs tests that are expected to fail if a condition holds. It swallows what they throw.
pub fn todo(args: Args) -> Result<Value> {
    let [condition, reason, body] = args.exactly()?;
    let (is_todo, reason) = (condition.expect_bool("c")?, reason.expect_str("reason")?);
    Type::Function.check(body, "f")?;
    let outer = TODO.get();
    if is_todo {
        TODO.set(reason.clone().into());
    }
    let outcome = body.invoke(&[]);
    TODO.set(outer);
    match outcome {
        Err(thrown) if !thrown.is(Type::Any) => Err(thrown),
        _ => Ok((!is_todo).into()),
    }
}
