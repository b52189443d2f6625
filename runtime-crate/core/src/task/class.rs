//! Tasks as a script sees them.

use std::collections::BTreeSet;

use super::{Task, scheduler};
use crate::args::Args;
use crate::class::ClassBuilder;
use crate::function::Definition;
use crate::raw::{Str, Value};
use crate::thrown::{Result, Thrown};
use crate::traced;

/// `Task`
pub static TASK: Definition = Definition::lazy(|| {
    let is_done = |this: &Value, args: Args| Ok(polled(this, args)?.is_settled().into());
    ClassBuilder::new("Task")
        .constructor(|_, _| Err(Thrown::new("a Task comes from spawn or an async function")))
        .method("status", |this, args| Ok(polled(this, args)?.status().into()))
        .method("done", is_done)
        .method("is_done", is_done)
        .method("poll", is_done)
        .method("cancel", cancel)
        .method("to_String", |_, args| args.exactly().map(|[]| "<Task>".into()))
        .build()
});

struct Instance {
    task: Task,
    /// Every callback's result may be a task. Reaching the scheduler through a pointer keeps it
    /// out of the programs that make none.
    wait: fn(&Task) -> Result<Value>,
}

traced! { Instance { task } }

impl From<Task> for Value {
    fn from(task: Task) -> Self {
        TASK.class().wrap(Instance { task, wait: super::wait_for })
    }
}

impl Task {
    /// The task, if `value` is an instance of `Task`.
    pub fn of(value: &Value) -> Option<&Task> {
        value.native::<Instance>().map(|instance| &instance.task)
    }

    /// The reason that a `cancel(reason?)` method was given, as text.
    pub fn reason(given: Option<&Value>) -> Result<Str> {
        given.map_or_else(|| Ok("Task cancelled".into()), Value::render)
    }
}

#[inline(never)]
pub fn resolve_object(value: Value) -> Result<Value> {
    match value.native::<Instance>() {
        Some(Instance { task, wait }) => wait(task),
        None => Ok(value),
    }
}

/// Asking after a task also lets it, and only it, get on.
fn polled<'a>(this: &'a Value, args: Args) -> Result<&'a Task> {
    let [] = args.exactly()?;
    let task = &this.expect_native::<Instance>("Task")?.task;
    scheduler::notice_events();
    task.nudge(&mut BTreeSet::new());
    Ok(task)
}

fn cancel(this: &Value, args: Args) -> Result<Value> {
    let ([], [reason]) = args.with_optional()?;
    this.expect_native::<Instance>("Task")?.task.cancel(&Task::reason(reason)?);
    Ok(this.clone())
}
