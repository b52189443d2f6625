//! Tasks: `async`, `await` and `spawn`.
//!
//! A [`Task`] is some [`Work`], which is polled whenever it has been woken, until it has an
//! [`Outcome`]. A script's code is work that runs on a stack of its own, so generated functions
//! stay plain. Tasks only advance while the code outside all tasks awaits or polls one.

mod background;
mod class;
mod failures;
mod job;
mod news;
mod pledge;
mod routine;
mod scheduler;
mod stacks;
mod state;
mod timer;

use std::cell::Cell;

pub use background::{Moment, give_turns, next_turn};
pub use class::{TASK, TaskRef};
pub use failures::UNAWAITED;
pub use job::{Cancellation, Waker, blocking, blocking_to_the_end};
pub(crate) use pledge::await_pledges;
use routine::Routine;
pub(crate) use routine::{Pause, Signal};
pub use scheduler::watch;
pub use stacks::enlarge_stacks;
pub use state::{Fate, Outcome, Task, WeakTask, Work};
pub use timer::{checkpoint, deadline, sleep};

use crate::raw::{Fiber, Value};
use crate::thrown::{Result, Thrown};

/// What the rest of the runtime needs of the scheduler.
struct Hooks {
    shut_down: fn(),
    wind_up: fn(),
    await_news: fn() -> Result<bool>,
    announce: fn(),
}

thread_local! {
    /// Set once there are tasks, so that other programs do not link the scheduler.
    static HOOKS: Cell<Option<&'static Hooks>> = const { Cell::new(None) };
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

/// `await { … }`. If the task can finish at once, nothing else runs meanwhile, except now and then
/// in a long run of such waits.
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

/// Ends a script's tasks: finishes those that must be finished, cancels the others, and reports
/// the failures that nothing has awaited.
pub fn shut_down() {
    HOOKS.get().inspect(|hooks| (hooks.shut_down)());
}

/// The same, but cancels nothing, for a process that is about to end.
pub(crate) fn wind_up() {
    HOOKS.get().inspect(|hooks| (hooks.wind_up)());
}

/// Lets other tasks run until one calls [`announce`]. Gives false if none can.
pub(crate) fn await_news() -> Result<bool> {
    HOOKS.get().map_or(Ok(false), |hooks| (hooks.await_news)())
}

pub(crate) fn announce() {
    HOOKS.get().inspect(|hooks| (hooks.announce)());
}

fn awaitable(value: &Value) -> Result<&Task> {
    Task::of(value).ok_or_else(|| {
        Thrown::new(format!("await block must return a Task, got {}", value.type_name()))
    })
}

fn wait_for(task: &Task) -> Result<Value> {
    match (task.outcome(), scheduler::is_turn_over()) {
        (Some(outcome), false) => outcome.to_result(),
        (_, gives_way) => pause(task, gives_way),
    }
}

fn pause(awaited: &Task, gives_way: bool) -> Result<Value> {
    let gives_way = gives_way || awaited.is_checkpoint();
    match Fiber::suspend(Pause { awaited: awaited.clone(), gives_way }) {
        Ok(Signal::Proceed) => {}
        Ok(Signal::Unwind) => return Err(Thrown::uncatchable()),
        Err(_) => {
            if gives_way {
                // A stop is met again by the wait, or by the next check.
                let _ = scheduler::run_round();
            }
            scheduler::run_until_settled(awaited);
        }
    }
    awaited.outcome().expect("a wait ends when its task has settled").to_result()
}
