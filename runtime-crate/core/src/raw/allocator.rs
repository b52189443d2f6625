//! mimalloc as the global allocator.
//!
//! The `mimalloc` crate always takes the entry points for aligned memory, which are slower, and
//! nothing that a script makes needs them.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};

/// What every block of mimalloc's is aligned to.
const NATURAL_ALIGNMENT: usize = size_of::<usize>();

/// The allocator.
pub struct MiMalloc;

// The unit tests also link this crate as a dependency.
#[cfg(all(feature = "allocator", not(test)))]
#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc;

/// Makes mimalloc the global allocator, unless the feature `allocator` has.
#[cfg(not(feature = "allocator"))]
#[doc(hidden)]
#[macro_export]
macro_rules! use_mimalloc {
    () => {
        #[global_allocator]
        static ALLOCATOR: $crate::MiMalloc = $crate::MiMalloc;
    };
}

#[cfg(feature = "allocator")]
#[doc(hidden)]
#[macro_export]
macro_rules! use_mimalloc {
    () => {};
}

// SAFETY: mimalloc keeps `malloc`'s contract, and is asked for any alignment beyond its own.
unsafe impl GlobalAlloc for MiMalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any size and any power of two may be asked for.
        noted(unsafe {
            match layout.align() {
                ..=NATURAL_ALIGNMENT => mi_malloc(layout.size()),
                alignment => mi_malloc_aligned(layout.size(), alignment),
            }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller got the block from this allocator.
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller got the block from this allocator.
        noted(unsafe {
            match layout.align() {
                ..=NATURAL_ALIGNMENT => mi_realloc(block.cast(), size),
                alignment => mi_realloc_aligned(block.cast(), size, alignment),
            }
        })
    }
}

#[inline(always)]
fn noted(block: *mut std::ffi::c_void) -> *mut u8 {
    #[cfg(unix)]
    if block.is_null() {
        super::signals::note_no_memory();
    }
    block.cast()
}
