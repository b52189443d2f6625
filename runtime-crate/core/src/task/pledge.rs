//! Work, on any thread, that the process does not end without.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

static OPEN: Mutex<usize> = Mutex::new(0);
static KEPT: Condvar = Condvar::new();

/// It is kept by being dropped.
pub struct Pledge(());

impl Pledge {
    pub fn make() -> Self {
        *open() += 1;
        Self(())
    }
}

impl Drop for Pledge {
    fn drop(&mut self) {
        *open() -= 1;
        KEPT.notify_all();
    }
}

fn open() -> MutexGuard<'static, usize> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits for the work of [`blocking_to_the_end`](super::blocking_to_the_end), whoever started it.
pub fn await_pledges() {
    drop(KEPT.wait_while(open(), |open| *open > 0));
}
