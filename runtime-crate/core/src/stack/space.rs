//! Sharing out the address space of a process that has a cap on it, as from `ulimit -v`.
//!
//! Stacks are large and mostly untouched. Were they to take all that is left, the next small
//! allocation would end the program.

use std::fs;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crate::raw::arenas;
use crate::thrown::{Result, Thrown};

/// Left for the heap, and for what the system maps for each thread.
const SLACK: usize = 192 << 20;

/// The number after `label` in one of Linux's accounts of the process.
fn figure(file: &str, label: &str) -> Option<usize> {
    let account = fs::read_to_string(file).ok()?;
    account.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

static CAP: LazyLock<Option<usize>> = LazyLock::new(|| {
    // Arenas are mapped at any moment, so no claim could allow for them.
    figure("/proc/self/limits", "Max address space").inspect(|_| arenas::stop_reserving())
});

/// How many bytes stacks may still take.
pub(super) fn spare() -> usize {
    let used = || figure("/proc/self/status", "VmSize:").unwrap_or(0) << 10;
    CAP.map_or(usize::MAX, |cap| cap.saturating_sub(used() + SLACK))
}

/// Makes sure of `bytes` for `purpose`. Under a cap, other threads that ask wait until the result
/// is dropped.
pub fn claim(bytes: usize, purpose: &str) -> Result<Option<MutexGuard<'static, ()>>> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = CAP.map(|_| TURN.lock().unwrap_or_else(PoisonError::into_inner));
    if bytes <= spare() {
        return Ok(turn);
    }
    Err(Thrown::new(format!("no address space is left for {purpose}; `ulimit -v` sets the cap")))
}
