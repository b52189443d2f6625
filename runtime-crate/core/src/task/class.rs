//! Tasks as a script sees them.

#![allow(unsafe_code, reason = "`class!` declares a handle, under the rules of `raw`")]

use std::collections::BTreeSet;

use super::{Task, scheduler};
use crate::args::Named;
use crate::function::Definition;
use crate::library::{self, Data};
use crate::raw::{Str, Value};
use crate::thrown::{Result, Thrown};
use crate::traced;

/// Work that goes on beside the code that began it.
#[library::class(name = "Task")]
impl TaskRef {
    /// It throws, as a Task comes from `spawn` or an async function.
    #[constructor]
    pub fn construct(arguments: &[&Data], named: Named) -> Result<Value> {
        let _ = (arguments, named);
        Err(Thrown::new("a Task comes from spawn or an async function"))
    }

    /// How far it has got, in a word.
    pub fn status(&self) -> Result<Str> {
        Ok(self.polled()?.status().into())
    }

    /// Whether it has ended, in any way.
    #[name("done", "is_done", "poll")]
    pub fn is_done(&self) -> Result<bool> {
        Ok(self.polled()?.is_settled())
    }

    /// Makes it throw a CancelledException with this reason, where it next waits.
    pub fn cancel(&self, reason: Option<&Data>) -> Result<&Self> {
        self.task()?.cancel(&Task::reason(reason)?);
        Ok(self)
    }

    /// `<Task>`
    #[allow(non_snake_case)]
    pub fn to_String(&self) -> Str {
        "<Task>".into()
    }

    fn task(&self) -> Result<&Task> {
        Ok(&self.expect_native::<Instance>("Task")?.task)
    }

    /// Asking after a task also lets it, and only it, get on.
    fn polled(&self) -> Result<&Task> {
        let task = self.task()?;
        scheduler::notice_events();
        task.nudge(&mut BTreeSet::new());
        Ok(task)
    }
}

/// `Task`
pub static TASK: Definition = Definition::lazy(|| TaskRef::CLASS.value());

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
