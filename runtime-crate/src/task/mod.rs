//! Tasks: `async`, `await` and `spawn`.
//!
//! A [`Task`] is some [`Work`], which is polled whenever it has been woken, until it has an
//! [`Outcome`]. A script's code is work that runs on a stack of its own, so generated functions
//! stay plain. Tasks only advance while the code outside all tasks awaits or polls one.

mod class;
mod job;
mod routine;
mod scheduler;
mod stacks;
mod state;
mod timer;

use std::cell::Cell;

pub use class::TASK;
pub use job::{Cancellation, blocking};
use routine::Routine;
pub(crate) use routine::{Pause, Signal};
pub use state::{Outcome, Task, Work};
pub use timer::{checkpoint, deadline, sleep};

use crate::raw::{Fiber, Value};
use crate::thrown::{Result, Thrown};

thread_local! {
    /// Set once there are tasks to end, so that other programs do not link the scheduler.
    static AT_EXIT: Cell<Option<fn()>> = const { Cell::new(None) };
}

/// `spawn { … }`. The body starts when it is awaited, or when anything else is waited for.
pub fn spawn(body: Value) -> Value {
    Task::spawn(Routine::new(body)).into()
}

/// What calling an async function gives. The body does not start until it is awaited or polled.
pub fn lazy(body: Value) -> Value {
    Task::lazy(Routine::new(body)).into()
}

/// A task that has already finished.
pub fn settled(result: Result<Value>) -> Value {
    Task::settled(result.into()).into()
}

/// `await { … }`. If the task can finish at once, nothing else runs meanwhile.
pub fn wait(task: &Value) -> Result<Value> {
    wait_for(awaitable(task)?)
}

/// `await { … }` as a whole statement, or all that is returned, directly in the body of a task
/// or in its bare blocks. There, other tasks always get a turn first.
pub fn wait_in_turn(task: &Value) -> Result<Value> {
    pause(awaitable(task)?, true)
}

/// Awaits `value` if it is a Task.
#[inline(always)]
pub fn resolve(value: Value) -> Result<Value> {
    if value.as_object().is_some() { class::resolve_object(value) } else { Ok(value) }
}

/// Cancels the tasks that are still running when the script ends.
pub fn shut_down() {
    if let Some(cancel_all) = AT_EXIT.take() {
        cancel_all();
    }
}

fn awaitable(value: &Value) -> Result<&Task> {
    Task::of(value).ok_or_else(|| {
        Thrown::new(format!("await block must return a Task, got {}", value.type_name()))
    })
}

fn wait_for(task: &Task) -> Result<Value> {
    match task.outcome() {
        Some(outcome) => outcome.to_result(),
        None => pause(task, false),
    }
}

fn pause(awaited: &Task, gives_way: bool) -> Result<Value> {
    let is_checkpoint = awaited.is_checkpoint();
    match Fiber::suspend(Pause { awaited: awaited.clone(), gives_way: gives_way || is_checkpoint })
    {
        Ok(Signal::Proceed) => {}
        Ok(Signal::Unwind) => return Err(Thrown::uncatchable()),
        Err(_) => {
            if is_checkpoint {
                scheduler::run_round();
            }
            scheduler::run_until_settled(awaited);
        }
    }
    awaited.outcome().expect("a wait ends when its task has settled").to_result()
}
