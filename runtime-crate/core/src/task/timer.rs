//! Tasks that only let time, or other tasks, pass.

use std::time::{Duration, Instant};

use super::{Outcome, Task, Work};
use crate::raw::Value;
use crate::traced;

/// A century, which every platform's clock can add.
const LONGEST_DELAY: f64 = 100.0 * 365.0 * 86_400.0;

/// The time `seconds` from now. A delay that is not a positive, finite number is none.
pub fn deadline(seconds: f64) -> Instant {
    let seconds = if seconds.is_finite() { seconds.clamp(0.0, LONGEST_DELAY) } else { 0.0 };
    Instant::now() + Duration::from_secs_f64(seconds)
}

/// A task that gives null `seconds` after it is made.
pub fn sleep(seconds: f64) -> Value {
    if seconds > 0.0 { Task::lazy(Sleep(deadline(seconds))).into() } else { checkpoint() }
}

/// A task that gives null, and whose awaiter first lets every other task have a turn.
pub fn checkpoint() -> Value {
    Task::lazy(Checkpoint).into()
}

traced! { Sleep {} Checkpoint {} }

struct Sleep(Instant);

impl Work for Sleep {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        if Instant::now() < self.0 {
            this.wake_at(self.0);
            return None;
        }
        Some(Outcome::Fulfilled(Value::NULL))
    }

    fn status(&self) -> &'static str {
        "sleeping"
    }
}

struct Checkpoint;

impl Work for Checkpoint {
    fn poll(&self, _: &Task) -> Option<Outcome> {
        Some(Outcome::Fulfilled(Value::NULL))
    }

    fn is_checkpoint(&self) -> bool {
        true
    }
}
