//! Small text cells that have been freed, kept for the next of their size.
//!
//! Only a whole program has pools, one for each thread. In a host, freed cells go straight back to
//! the host's allocator.

use std::alloc::{self, Layout};
use std::cell::Cell;

const IS_ON: bool = cfg!(feature = "allocator");
const WORD: usize = size_of::<usize>();
const MAX_WORDS: usize = 24;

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
    /// How long a list may grow: not at all, unless `KEEPER` is there to empty it.
    static LIMIT: Cell<usize> = const { Cell::new(0) };
    static KEEPER: Keeper = const { Keeper };
}

/// Gives the cells back to the allocator as the thread ends.
struct Keeper;

impl Drop for Keeper {
    fn drop(&mut self) {
        LIMIT.set(0);
        for words in 2..=MAX_WORDS {
            let layout = Layout::array::<usize>(words).expect("it is small");
            while let Some(cell) = take(words) {
                // SAFETY: the cells of this list were allocated with this layout.
                unsafe { alloc::dealloc(cell, layout) }
            }
        }
    }
}

#[cold]
fn open() {
    _ = KEEPER.try_with(|_| LIMIT.set(MAX_KEPT));
}

#[inline(always)]
fn take(class: usize) -> Option<*mut u8> {
    // SAFETY: every cell on a list is free, and starts with its link.
    FREE.with(|lists| unsafe {
        lists[class].get().as_ref().map(|free| lists[class].replace(free.next).cast())
    })
}

#[inline(always)]
fn size_class(layout: Layout) -> Option<usize> {
    let is_pooled = IS_ON && layout.align() == WORD && layout.size().is_multiple_of(WORD);
    Some(layout.size() / WORD).filter(|words| is_pooled && (2..=MAX_WORDS).contains(words))
}

/// A cell with this layout, if one has been kept.
#[inline(always)]
pub(super) fn take_kept(layout: Layout) -> Option<*mut u8> {
    size_class(layout).and_then(take)
}

/// # Safety
/// The size must not be zero.
#[inline(always)]
pub(super) unsafe fn allocate(layout: Layout) -> *mut u8 {
    take_kept(layout).unwrap_or_else(|| {
        if IS_ON && LIMIT.get() == 0 {
            open();
        }
        // SAFETY: as the caller promised.
        unsafe { alloc::alloc(layout) }
    })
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
            let has_room = count <= LIMIT.get();
            if has_room {
                cell.cast::<Free>().write(Free { next, count });
                lists[class].set(cell.cast());
            }
            has_room
        })
    });
    if !is_kept {
        // SAFETY: as the caller promised.
        unsafe { alloc::dealloc(cell, layout) }
    }
}

// On Linux, thread-locals are dropped in the reverse of the order in which they were first used.
#[cfg(all(test, feature = "allocator", target_os = "linux"))]
mod tests {
    use std::sync::mpsc::{Sender, channel};

    use super::*;

    fn keeps_a_freed_cell() -> bool {
        let layout = Layout::new::<[usize; 4]>();
        // SAFETY: the size is not zero, and the cell is not used.
        unsafe { release(allocate(layout), layout) };
        FREE.with(|lists| lists.iter().any(|list| !list.get().is_null()))
    }

    struct Last(Sender<bool>);

    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(keeps_a_freed_cell()).unwrap();
        }
    }

    #[test]
    fn a_thread_that_ends_leaves_no_cell_behind() {
        thread_local!(static LAST: Cell<Option<Last>> = const { Cell::new(None) });
        let (sender, answers) = channel();
        std::thread::spawn(move || {
            LAST.set(Some(Last(sender.clone())));
            sender.send(keeps_a_freed_cell()).unwrap();
        });
        assert_eq!(Vec::from_iter(answers), [true, false]);
    }
}
