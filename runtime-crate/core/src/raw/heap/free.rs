//! Freeing a cell that has lost its last owner.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr;

use super::weak::release_weak;
use super::{Header, HeapCell, Payload, cell_size, object_size, record, revive};
use crate::raw::slab::{self, Size};
use crate::raw::word::Value;
use crate::{collections, object};

/// Cells nested deeper than this are set aside and freed from the top, so that freeing a long
/// chain needs little stack.
const MAX_DROP_DEPTH: u32 = 200;

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_SET_ASIDE: Cell<bool> = const { Cell::new(false) };
    static SET_ASIDE: ManuallyDrop<RefCell<Vec<Value>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// # Safety
/// `cell` must hold an object, and have no strong owner.
#[inline(never)]
pub(super) unsafe fn destroy_object(cell: *mut Header) {
    // SAFETY: while `__demolish__` runs the cell has an owner again, and it is freed when that
    // one, or whichever the script has made of it, is dropped.
    unsafe {
        if (*record(cell)).has_demolisher() && (*cell).state.replace(1) == 0 {
            return object::demolish(revive(cell));
        }
        free(cell, record(cell), object_size((*cell).field_count));
    }
}

/// # Safety
/// `cell` must hold a `T`, and have no strong owner.
#[inline(never)]
pub(super) unsafe fn destroy_payload<T: Payload>(cell: *mut Header) {
    // SAFETY: as the caller promised.
    unsafe { free(cell, &raw mut (*cell.cast::<HeapCell<T>>()).payload, cell_size::<T>()) }
}

/// # Safety
/// `cell` must have no strong owner, and `contents` and `size` must be its own.
#[inline(always)]
unsafe fn free<T: ?Sized>(cell: *mut Header, contents: *mut T, size: Size) {
    let depth = DROP_DEPTH.get();
    // SAFETY: nothing can reach the contents now. The memory stays while weak references do, and
    // one more is counted while the contents, which may hold the last of them, are dropped.
    unsafe {
        if depth >= MAX_DROP_DEPTH {
            return set_aside(revive(cell));
        }
        DROP_DEPTH.set(depth + 1);
        if (*cell).weak.get() == 0 {
            ptr::drop_in_place(contents);
            slab::give_back(cell, size);
        } else {
            free_weakly_held(cell, contents);
        }
    }
    if depth == 0 && HAS_SET_ASIDE.get() {
        drop_set_aside();
    }
    DROP_DEPTH.set(depth);
}

/// # Safety
/// As for [`free`].
#[cold]
unsafe fn free_weakly_held<T: ?Sized>(cell: *mut Header, contents: *mut T) {
    // SAFETY: as the caller promised.
    unsafe {
        (*cell).retain_weakly();
        collections::note_end_of(cell.addr());
        ptr::drop_in_place(contents);
        release_weak(cell);
    }
}

#[cold]
fn set_aside(value: Value) {
    HAS_SET_ASIDE.set(true);
    SET_ASIDE.with(|values| values.borrow_mut().push(value));
}

#[cold]
fn drop_set_aside() {
    while SET_ASIDE.with(|values| values.borrow_mut().pop()).is_some() {}
    SET_ASIDE.with(|values| values.take());
    HAS_SET_ASIDE.set(false);
}
