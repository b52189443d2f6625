//! Hearing that a collection is about to change.
//!
//! A loop that reads a collection as it goes, and a Set that has hashed one by its contents, both
//! need to. Each sets a flag in the collection, so that one which nothing watches pays one test.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::mem::ManuallyDrop;

use super::snapshot;

/// A Set that has missed more changes than this hashes all its members again.
const MAX_LOGGED: usize = 4096;

const READ: u8 = 1;
const HASHED: u8 = 2;

/// Part of a collection. Its address stands for the collection.
#[derive(Default)]
pub(crate) struct Watch(Cell<u8>);

thread_local! {
    /// The addresses of the latest changes to what has been hashed, and of the ends of weak
    /// references' targets.
    static LOG: ManuallyDrop<RefCell<VecDeque<usize>>> = const { ManuallyDrop::new(RefCell::new(VecDeque::new())) };
    /// How many there have ever been.
    static CHANGES: Cell<u64> = const { Cell::new(0) };
    static HAS_HASHED_WEAK: Cell<bool> = const { Cell::new(false) };
}

impl Watch {
    fn start(&self, reason: u8) -> usize {
        self.0.set(self.0.get() | reason);
        std::ptr::from_ref(self).addr()
    }

    pub(super) fn for_reading(&self) -> usize {
        self.start(READ)
    }

    pub fn for_hashing(&self) -> usize {
        self.start(HASHED)
    }

    /// Call while the collection can still be read.
    #[inline(always)]
    pub(super) fn before_change(&self) {
        if self.0.get() != 0 {
            self.tell();
        }
    }

    #[cold]
    #[inline(never)]
    fn tell(&self) {
        let (address, reasons) = (self.start(0), self.0.take());
        if reasons & READ != 0 {
            snapshot::complete_all(address);
        }
        if reasons & HASHED != 0 {
            log(address);
        }
    }
}

fn log(address: usize) {
    CHANGES.set(CHANGES.get() + 1);
    LOG.with(|log| {
        let mut log = log.borrow_mut();
        log.truncate(MAX_LOGGED - 1);
        log.push_front(address);
    });
}

/// Has the ends of weak references' targets logged from now on.
pub(crate) fn watch_weak_targets() {
    HAS_HASHED_WEAK.set(true);
}

/// Says that the weak references to the cell at `address` have become null.
pub(crate) fn note_end_of(address: usize) {
    if HAS_HASHED_WEAK.get() {
        log(address);
    }
}

#[inline]
pub(super) fn changes_so_far() -> u64 {
    CHANGES.get()
}

/// The addresses of the latest `count` changes, if they are still known.
pub(super) fn latest(count: u64) -> Option<Vec<usize>> {
    let count = usize::try_from(count).ok()?;
    LOG.with(|log| {
        let log = log.borrow();
        (count <= log.len()).then(|| log.range(..count).copied().collect())
    })
}

/// Frees this thread's log, as it ends.
pub(crate) fn forget_all() {
    HAS_HASHED_WEAK.set(false);
    LOG.with(|log| log.take());
    snapshot::forget_all();
}
