//! Running spawned tasks while nothing awaits them, for a thread that has its own loop.

use std::time::Duration;

use super::{Task, job, scheduler};
use crate::output;
use crate::thrown::Result;

/// How soon the end of a job is noticed, since its thread cannot wake such a loop.
const JOB_LATENCY: Duration = Duration::from_millis(5);

/// How long until [`give_turns`] has something to do. Gives nothing if no task can get on.
pub fn next_turn() -> Option<Duration> {
    if !Moment(0).has_later_tasks() {
        return None;
    } else if scheduler::is_any_ready() {
        return Some(Duration::ZERO);
    }
    scheduler::until_alarm().into_iter().chain(job::is_any_running().then_some(JOB_LATENCY)).min()
}

/// Gives one turn to each task that is ready. Throws only a stop.
pub fn give_turns() -> Result<()> {
    scheduler::run_round().map(|()| output::flush())
}

/// A point in the order that this thread makes its tasks in.
#[derive(Clone, Copy)]
pub struct Moment(u64);

impl Moment {
    /// The present.
    pub fn now() -> Self {
        Self(Task::next_id())
    }

    /// Whether a task that was spawned since is unfinished.
    pub fn has_later_tasks(self) -> bool {
        scheduler::last_spawned().is_some_and(|id| id >= self.0)
    }

    /// Cancels those tasks.
    pub fn cancel_later_tasks(self) {
        scheduler::spawned_from(self.0).iter().for_each(|task| task.cancel(&"stopped".into()));
    }
}
