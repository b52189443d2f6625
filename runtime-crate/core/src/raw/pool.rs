//! Small text cells that have been freed, kept for the next of their size.
//!
//! Only a whole program has a pool. A host's threads come and go, and would each leave one behind.

use std::alloc::{self, Layout};
use std::cell::Cell;

const IS_ON: bool = cfg!(feature = "allocator");
const WORD: usize = size_of::<usize>();
const MAX_WORDS: usize = 16;

/// Bounds the memory that cells of one size can keep from those of another.
const MAX_KEPT: usize = 1 << 12;

/// A free cell, which leads to the next.
#[derive(Clone, Copy)]
struct Free {
    next: *mut Free,
    /// How many there are from here on.
    count: usize,
}

thread_local! {
    static FREE: [Cell<*mut Free>; MAX_WORDS + 1] = const { [const { Cell::new(std::ptr::null_mut()) }; MAX_WORDS + 1] };
}

#[inline(always)]
fn size_class(layout: Layout) -> Option<usize> {
    let is_pooled = IS_ON && layout.align() == WORD && layout.size().is_multiple_of(WORD);
    Some(layout.size() / WORD).filter(|words| is_pooled && (2..=MAX_WORDS).contains(words))
}

/// # Safety
/// The size must not be zero.
#[inline(always)]
pub(super) unsafe fn allocate(layout: Layout) -> *mut u8 {
    let kept = size_class(layout).and_then(|class| {
        // SAFETY: every cell on a list is free, and starts with its link.
        FREE.with(|lists| unsafe {
            lists[class].get().as_ref().map(|free| lists[class].replace(free.next))
        })
    });
    // SAFETY: as the caller promised.
    kept.map_or_else(|| unsafe { alloc::alloc(layout) }, <*mut Free>::cast)
}

/// # Safety
/// `cell` must have come from [`allocate`] with this layout, and must not be used again.
#[inline(always)]
pub(super) unsafe fn release(cell: *mut u8, layout: Layout) {
    // SAFETY: the cell is as large and as aligned as a link, and the one after it is free.
    let is_kept = size_class(layout).is_some_and(|class| {
        FREE.with(|lists| unsafe {
            let next = lists[class].get();
            let count = next.as_ref().map_or(0, |next| next.count) + 1;
            if count <= MAX_KEPT {
                cell.cast::<Free>().write(Free { next, count });
                lists[class].set(cell.cast());
            }
            count <= MAX_KEPT
        })
    });
    if !is_kept {
        // SAFETY: as the caller promised.
        unsafe { alloc::dealloc(cell, layout) }
    }
}
