//! Stopping a script that runs for too long.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::interrupt::Stop;

/// The means to stop scripts from another thread.
///
/// A script can be stopped only if it was compiled to be, by `zz2rs::Build::stoppable` or by
/// `stoppable_zuzu!`. It then ends at its next call, pass of a loop or wait. No `catch` takes that,
/// and the host gets an [`Error`](crate::Error) that [`is_stop`](crate::Error::is_stop).
#[derive(Clone, Debug, Default)]
pub struct Stopper(Arc<Stop>);

impl Stopper {
    /// One that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs `work`, whose calls of scripts on this thread it can stop.
    pub fn run<R>(&self, work: impl FnOnce() -> R) -> R {
        Arc::clone(&self.0).heed_during(work)
    }

    /// Stops what it is running, and all that it is given later.
    pub fn stop(&self) {
        self.0.request();
    }
}

/// Runs `work` under a [`Stopper`] that stops once `limit` has passed.
///
/// # Panics
///
/// If the system refuses the thread that keeps the time.
pub fn with_timeout<R>(limit: Duration, work: impl FnOnce() -> R) -> R {
    let (stopper, (running, ended)) = (Stopper::new(), mpsc::channel::<()>());
    let alarm = stopper.clone();
    thread::spawn(move || {
        if ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            alarm.stop();
        }
    });
    let result = stopper.run(work);
    drop(running);
    result
}
