//! Plans, subtests and the end of a run.

use zuzu_std_core::prelude::*;

use super::report::{self, TALLY, Tally, line, record};
use crate::arguments::{Body, Condition, Message, Name, Planned, Reason, Title, Total};

#[library::functions]
pub mod functions {
    use super::*;

    /// While this is true, tests are expected to fail. If it is a String, it says why.
    #[variable]
    pub fn TODO(reason: Option<&Value>) -> Value {
        if let Some(reason) = reason {
            report::TODO.set(reason.clone());
        }
        report::TODO.get()
    }

    /// What `bail_out` throws.
    #[constant]
    pub fn BailOutException() -> Value {
        builtin::exception_class("BailOutException", &builtin::EXCEPTION)
    }

    /// Stops the run with a `BailOutException`, which `subtest` and `exception` let through.
    pub fn bail_out(message: Option<Message>) -> Result<()> {
        let message = match message.and_then(|message| message.0) {
            Some(message) => format!("Bail out! {message}"),
            None => "Bail out!".to_owned(),
        };
        Err(Thrown::of_class(&values::BailOutException, message))
    }

    /// Says how many tests will run. It must come before the first.
    pub fn plan(count: Planned) -> Result<()> {
        let (Planned(count), tally) = (count, TALLY.get());
        refuse_if(tally.run > 0, "Must plan() before running any tests")?;
        refuse_if(tally.depth > 0, "Cannot plan() in a subtest")?;
        refuse_if(count < 1.0, "Must plan() at least one test")?;
        TALLY.set(Tally { plan: Some(count), ..tally });
        line(format_args!("1..{count}"));
        Ok(())
    }

    /// Ends the tests. It throws if any has failed, or if their number is not the one that was
    /// planned or is `expected`.
    pub fn done_testing(expected: Option<Total>) -> Result<bool> {
        let (expected, tally) = (expected.and_then(|count| count.0), TALLY.get());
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
            Some(count) => {
                Err(Thrown::new(format!("Planned {count} tests, but ran {}", tally.run)))
            }
            None => Ok(true),
        }
    }

    /// Runs the tests in `body` as one, which passes if they all do and it does not throw.
    pub fn subtest(name: Title, body: Body) -> Result<bool> {
        let outer = TALLY.replace(Tally { depth: TALLY.get().depth + 1, ..Tally::default() });
        line(format_args!("# Subtest: {}", name.0));
        let has_finished = run_guarded(body).map(|exception| exception.is_none());
        if let Ok(true) = has_finished {
            line(format_args!("1..{}", TALLY.get().run));
        }
        let inner = TALLY.replace(outer);
        record(has_finished? && inner.failures == 0, Some(Name(Some(name.0))))
    }

    /// Runs the tests in `body`, which are expected to fail if `condition` holds. It swallows what
    /// they throw.
    pub fn todo(condition: Condition, reason: Reason, body: Body) -> Result<bool> {
        let (Condition(is_todo), outer) = (condition, report::TODO.get());
        if is_todo {
            report::TODO.set(reason.0.clone().into());
        }
        let outcome = body.0.invoke(&[]);
        report::TODO.set(outer);
        match outcome {
            Err(thrown) if !thrown.is(Type::Any) => Err(thrown),
            _ => Ok(!is_todo),
        }
    }
}

fn any_exception() -> Type {
    Type::Named(name!("Exception"))
}

/// Calls `body`, and gives the Exception that it throws. Bailing out is not stopped.
pub fn run_guarded(body: Body) -> Result<Option<Value>> {
    match body.0.invoke(&[]) {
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
