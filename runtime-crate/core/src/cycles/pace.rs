//! When to collect: once the heap has grown in proportion to what was alive the last time.
//!
//! So the work is linear in what a program allocates, and one whose heap does not grow pays nothing.
//! The heap is its cells and the large blocks that they own, such as the bytes of a String.
//! Resources run out long before memory does, so their number is watched in the same way.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::LazyLock;

use crate::{output, raw};

/// The least growth that is worth a collection. It fits the processor's cache.
const MIN_GROWTH: usize = 1 << 20;

/// Smaller blocks are not counted, as the cells that own them are.
const MIN_BLOCK: usize = 256;

/// How many more resources are worth a collection: one for each MiB of the heap, within these
/// bounds. A database server may allow 100 connections, and a system 1,024 open files.
const RESOURCE_GROWTH: (usize, usize) = (32, 256);

#[derive(PartialEq, Eq)]
enum Mode {
    Paced,
    Never,
    Eager,
}

/// Tests and benchmarks of the collector set this.
static MODE: LazyLock<Mode> = LazyLock::new(|| match std::env::var("ZZ2RS_COLLECT").as_deref() {
    Ok("never") => Mode::Never,
    Ok("always") => Mode::Eager,
    _ => Mode::Paced,
});

thread_local! {
    static CELLS: Cell<usize> = const { Cell::new(0) };
    static BLOCKS: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(MIN_GROWTH) };
    static RESOURCES: Cell<usize> = const { Cell::new(0) };
    static RESOURCE_LIMIT: Cell<usize> = const { Cell::new(RESOURCE_GROWTH.0) };
    static IS_DUE: Cell<bool> = const { Cell::new(false) };
}

/// Whether to collect at every chance.
#[inline]
pub(crate) fn is_eager() -> bool {
    *MODE == Mode::Eager
}

/// Called where a cell is needed and none is on offer.
pub(crate) fn collect_if_due() {
    crate::host::free_at_thread_end();
    if IS_DUE.take() || is_eager() {
        super::collect();
    }
}

pub(crate) fn note_cells(bytes: usize) {
    CELLS.set(CELLS.get() + bytes);
    check_growth();
}

#[inline(always)]
pub(crate) fn note_block(bytes: usize) {
    if bytes >= MIN_BLOCK {
        note_large_block(bytes);
    }
}

#[inline(never)]
fn note_large_block(bytes: usize) {
    BLOCKS.set(BLOCKS.get() + bytes);
    if check_growth() {
        raw::withdraw_offers();
    }
}

#[inline(always)]
pub(crate) fn note_block_freed(bytes: usize) {
    if bytes >= MIN_BLOCK {
        BLOCKS.set(BLOCKS.get().saturating_sub(bytes));
    }
}

/// Returns whether a collection has become due.
fn check_growth() -> bool {
    let heap = CELLS.get() + BLOCKS.get();
    if heap <= LIMIT.get() {
        return false;
    }
    LIMIT.set(heap.saturating_add(heap / 2));
    // The system may kill a program whose memory keeps growing, and gives no warning.
    output::flush_own();
    IS_DUE.set(*MODE != Mode::Never);
    IS_DUE.get()
}

/// A heap that had no garbage may grow further before it is looked at again. Half-empty pages are
/// walked too, so they count for something.
pub(super) fn start_again(in_use: usize, in_pages: usize, had_garbage: bool) {
    CELLS.set(in_use);
    let alive = in_use + BLOCKS.get();
    let growth = if had_garbage { alive } else { alive.saturating_mul(2) };
    LIMIT.set(alive.saturating_add(growth.max(in_pages / 4).max(MIN_GROWTH)));
    let growth = (alive >> 20).clamp(RESOURCE_GROWTH.0, RESOURCE_GROWTH.1);
    RESOURCE_LIMIT.set(RESOURCES.get() + growth.max(RESOURCES.get() / 2));
}

/// Counts something scarce, such as an open file, for as long as this lasts on its thread.
pub struct Resource(PhantomData<*const ()>);

impl Resource {
    /// One more.
    pub fn open() -> Self {
        RESOURCES.set(RESOURCES.get() + 1);
        if RESOURCES.get() > RESOURCE_LIMIT.get() && *MODE != Mode::Never {
            IS_DUE.set(true);
            raw::withdraw_offers();
        }
        Self(PhantomData)
    }
}

impl Drop for Resource {
    fn drop(&mut self) {
        RESOURCES.set(RESOURCES.get() - 1);
    }
}

/// Counts a block as part of the heap, for as long as this lasts.
#[derive(Default)]
pub struct Weight(usize);

impl Weight {
    /// The weight of a block of this size.
    #[inline]
    pub fn of(bytes: usize) -> Self {
        note_block(bytes);
        Self(bytes)
    }

    /// Says that the block now has this size.
    #[inline]
    pub fn set(&mut self, bytes: usize) {
        if bytes != self.0 {
            *self = Self::of(bytes);
        }
    }
}

impl Clone for Weight {
    fn clone(&self) -> Self {
        Self::of(self.0)
    }
}

impl Drop for Weight {
    #[inline]
    fn drop(&mut self) {
        note_block_freed(self.0);
    }
}
