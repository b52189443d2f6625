//! Freeing the cycles that nothing can reach, by trial deletion.
//!
//! The references that cells hold are counted. A cell with more owners than that is held from
//! outside, by a variable or by Rust code, and all that it leads to is alive. The rest is garbage.
//!
//! The resources of the garbage are closed, but no code of a script runs, and nothing that one can
//! read changes. So destructors are skipped, and the target of a live weak reference is alive. And
//! what the garbage held stays held, by the `REMAINS`, for as long as anything else holds it too.

mod pace;
mod tracer;

use std::cell::Cell;
use std::mem::ManuallyDrop;

pub use pace::{Resource, Weight};
pub(crate) use pace::{collect_if_due, is_eager, note_block, note_block_freed, note_cells};
use tracer::Nodes;
pub use tracer::Tracer;

use crate::raw;

thread_local! {
    /// One reference to each live node that garbage has held.
    static REMAINS: ManuallyDrop<Cell<Option<Nodes>>> = const { ManuallyDrop::new(Cell::new(None)) };
    static IS_COLLECTING: Cell<bool> = const { Cell::new(false) };
}

/// Frees the cycles that nothing can reach.
pub fn collect() {
    free_garbage(true);
}

/// Whether garbage is being freed, which may be in the middle of anything.
pub(crate) fn is_collecting() -> bool {
    IS_COLLECTING.get()
}

/// Frees every cycle that nothing can reach, as the thread ends and no script can run.
pub(crate) fn forget_all() {
    drop(REMAINS.with(|remains| remains.take()));
    while free_garbage(false) {}
}

/// Returns whether there was any.
fn free_garbage(is_discreet: bool) -> bool {
    if IS_COLLECTING.replace(true) {
        return false;
    }
    let remains = REMAINS.with(|remains| remains.take()).unwrap_or_default();
    let mut tracer = Tracer::new(is_discreet);
    tracer.count(&remains);
    tracer.mark();
    let (remains, has_garbage) = tracer.settle(remains);
    REMAINS.with(|all| all.set(is_discreet.then_some(remains)));
    let (in_use, in_pages) = raw::sweep();
    pace::start_again(in_use, in_pages, has_garbage);
    IS_COLLECTING.set(false);
    has_garbage
}
