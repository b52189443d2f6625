//! Hearing that a collection is about to change.
//!
//! A loop that reads a collection as it goes, and a Set that has hashed one by its contents, both
//! need to. Each makes a note in one byte of the collection, so that one which nothing watches pays
//! one test.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::mem::ManuallyDrop;

use super::{snapshot, walk};

/// A Set that has missed more changes than this hashes all its members again.
const MAX_LOGGED: usize = 4096;

const READ: u8 = 1;
const HASHED: u8 = 2;
/// The higher bits count the walks over an Array.
const WALK: u8 = 4;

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

    /// Counts one more walk, unless there are too many.
    #[inline(always)]
    pub(super) fn start_walk(&self) -> bool {
        self.0.get().checked_add(WALK).inspect(|&more| self.0.set(more)).is_some()
    }

    #[inline(always)]
    pub(super) fn end_walk(&self) {
        self.0.set(self.0.get() - WALK);
    }

    #[inline(always)]
    pub fn is_watched(&self) -> bool {
        self.0.get() != 0
    }

    /// Call while the collection can still be read.
    #[inline(always)]
    pub(super) fn before_change(&self) {
        if self.is_watched() {
            self.tell();
        }
    }

    /// Gives the number of walks, which it has stopped counting.
    #[cold]
    #[inline(never)]
    pub(super) fn tell(&self) -> u8 {
        let (address, reasons) = (self.start(0), self.0.take());
        if reasons & READ != 0 {
            snapshot::complete_all(address);
        }
        if reasons & HASHED != 0 {
            log(address);
        }
        reasons / WALK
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
    walk::forget_all();
}
