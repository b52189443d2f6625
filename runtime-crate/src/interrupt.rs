//! Stopping the code that is running without ending the process, as Ctrl-C does in a REPL.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::thrown::{Result, Thrown};

/// What a shell reports for a program that Ctrl-C has ended.
const STATUS: i32 = 130;

/// How long a sleeper takes to notice.
const LATENCY: Duration = Duration::from_millis(20);

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// Makes interrupts possible from now on. They last for as long as the flag that this gives is set.
pub fn flag() -> &'static Arc<AtomicBool> {
    FLAG.get_or_init(Arc::default)
}

pub fn is_possible() -> bool {
    FLAG.get().is_some()
}

/// During an interrupt, throws what no `catch` takes.
pub fn check() -> Result<()> {
    if FLAG.get().is_some_and(|flag| flag.load(Relaxed)) {
        Err(Thrown::exit(STATUS))
    } else {
        Ok(())
    }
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
