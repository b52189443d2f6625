//! Stopping the code that is running without ending the process, as Ctrl-C does in a REPL,
//! cancelling does to a worker, and a host's `Stopper` does to a script.

use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::raw::Fiber;
use crate::thrown::{Result, Thrown};

/// What a shell reports for a program that Ctrl-C has ended.
const STATUS: i32 = 130;

/// How long a sleeper takes to notice.
pub const LATENCY: Duration = Duration::from_millis(20);

/// How long a cleanup may run in spite of a [`Stop`].
const REPRIEVE: Duration = Duration::from_millis(100);

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// Makes interrupts possible from now on. They last for as long as the flag that this gives is set.
pub fn flag() -> &'static Arc<AtomicBool> {
    FLAG.get_or_init(Arc::default)
}

/// How many [`Stop`]s have been requested and still exist. While there are none, a check is one load.
static STOPS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static OWN_STOPS: RefCell<Vec<Arc<Stop>>> = const { RefCell::new(Vec::new()) };
    static SPARED_UNTIL: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The means to stop the script on one thread from another.
#[derive(Debug, Default)]
pub struct Stop(AtomicBool);

impl Stop {
    /// Makes it this thread's.
    pub fn heed(self: Arc<Self>) {
        let _ = OWN_STOPS.try_with(|stops| stops.borrow_mut().push(self));
    }

    /// The same, until `work` ends.
    pub(crate) fn heed_during<R>(self: Arc<Self>, work: impl FnOnce() -> R) -> R {
        struct Heeding;

        impl Drop for Heeding {
            fn drop(&mut self) {
                let _ = OWN_STOPS.try_with(|stops| stops.borrow_mut().pop());
            }
        }

        self.heed();
        let _heeding = Heeding;
        Fiber::apart(work)
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub fn request(&self) {
        if !self.0.swap(true, Relaxed) {
            STOPS.fetch_add(1, Relaxed);
        }
    }

    /// Lets scripts run again. It must not race with a request.
    pub fn withdraw(&self) {
        if self.0.swap(false, Relaxed) {
            STOPS.fetch_sub(1, Relaxed);
        }
    }
}

impl Drop for Stop {
    fn drop(&mut self) {
        self.withdraw();
    }
}

pub fn is_possible() -> bool {
    FLAG.get().is_some() || OWN_STOPS.try_with(|stops| !stops.borrow().is_empty()) == Ok(true)
}

/// During an interrupt, throws what no `catch` takes.
pub fn check() -> Result<()> {
    check_flag().and_then(|()| check_stop())
}

/// The same, for only the [`flag`].
pub(crate) fn check_flag() -> Result<()> {
    if FLAG.get().is_some_and(|flag| flag.load(Relaxed)) {
        Err(Thrown::exit(STATUS))
    } else {
        Ok(())
    }
}

/// The same, for only this thread's [`Stop`].
#[inline(always)]
pub fn check_stop() -> Result<()> {
    if STOPS.load(Relaxed) == 0 { Ok(()) } else { check_own_stop() }
}

#[cold]
#[inline(never)]
fn check_own_stop() -> Result<()> {
    if SPARED_UNTIL.get().is_some_and(|end| Instant::now() < end) {
        return Ok(());
    }
    match OWN_STOPS.try_with(|stops| stops.borrow().iter().any(|stop| stop.is_requested())) {
        Ok(true) => Err(Thrown::exit(STATUS)),
        _ => Ok(()),
    }
}

/// Runs a cleanup, which gets a moment if the script is being stopped.
#[inline]
pub(crate) fn sparing<R>(cleanup: impl FnOnce() -> R) -> R {
    if check_stop().is_ok() || SPARED_UNTIL.get().is_some() {
        return cleanup();
    }
    SPARED_UNTIL.set(Some(Instant::now() + REPRIEVE));
    let result = Fiber::apart(cleanup);
    SPARED_UNTIL.set(None);
    result
}

/// Sleeps for `time`, or until an interrupt.
pub fn sleep(time: Duration) -> Result<()> {
    let (started, nap) = (Instant::now(), if is_possible() { LATENCY } else { time });
    while let Some(left) = time.checked_sub(started.elapsed()) {
        check()?;
        std::thread::sleep(left.min(nap));
    }
    Ok(())
}
