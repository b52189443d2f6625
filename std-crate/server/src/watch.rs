//! The time limit: what a worker is doing, as it and the thread that watches it both see it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use zuzu_runtime::interrupt::Stop;

use super::queue::Job;

/// A script that takes longer than this to heed a stop is blocked.
const NOTICE: Duration = Duration::from_millis(500);

/// A handler's call, or a turn of the tasks that handlers have left behind.
pub struct Duty {
    deadline: Instant,
    pub job: Option<Job>,
}

pub struct Watch {
    pub limit: Duration,
    pub stop: Arc<Stop>,
    /// It is contended only when a deadline comes.
    duty: Mutex<Option<Duty>>,
}

impl Watch {
    pub fn new(limit: Duration) -> Self {
        Self { limit, stop: Arc::default(), duty: Mutex::default() }
    }

    fn duty(&self) -> MutexGuard<'_, Option<Duty>> {
        self.duty.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does `work` under the limit, and gives `job` back unless [`Self::enforce`] has taken it. No
    /// stop is requested after this returns.
    pub fn during<R>(&self, job: Option<Job>, work: impl FnOnce() -> R) -> (R, Option<Job>) {
        *self.duty() = Some(Duty { deadline: Instant::now() + self.limit, job });
        let result = work();
        (result, self.duty().take().and_then(|duty| duty.job))
    }

    /// How long [`Self::enforce`] can wait. A duty that starts meanwhile ends no sooner.
    pub fn time_left(&self) -> Duration {
        let left = |duty: &Duty| duty.deadline.saturating_duration_since(Instant::now());
        self.duty().as_ref().map_or(self.limit, left)
    }

    /// Stops a script that is overdue. Gives its duty if that has been tried, and it is blocked.
    pub fn enforce(&self) -> Option<Duty> {
        let (mut duty, now) = (self.duty(), Instant::now());
        let overdue = duty.as_mut().filter(|duty| duty.deadline <= now)?;
        if self.stop.is_requested() {
            return duty.take();
        }
        overdue.deadline = now + NOTICE;
        self.stop.request();
        None
    }
}
