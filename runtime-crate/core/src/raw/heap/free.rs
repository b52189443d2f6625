//! Freeing a cell that has lost its last owner.
//!
//! Most cells own nothing but a row of values inside them, and most of those have other owners.
//! Such a cell is freed without a call.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr;

use super::weak::release_weak;
use super::{Header, HeapCell, Payload, cell_size, record, release, revive};
use crate::object::ObjectHead;
use crate::raw::list::Listed;
use crate::raw::slab::{self, Size};
use crate::raw::word::Value;
use crate::{collections, object};

/// Cells nested deeper than this are set aside and freed from the top, so that freeing a long
/// chain needs little stack.
const MAX_DROP_DEPTH: u32 = 200;

/// A cell with no more words than this behind its payload has pages of its very size.
const MAX_SIMPLE_TAIL: u16 = 56;

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_SET_ASIDE: Cell<bool> = const { Cell::new(false) };
    static SET_ASIDE: ManuallyDrop<RefCell<Vec<Value>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// # Safety
/// `cell` must hold an object, and have no strong owner.
#[inline(never)]
pub(super) unsafe fn destroy_object(cell: *mut Header) {
    // SAFETY: an ordinary object's head owns nothing but a count of its class, which has others.
    unsafe {
        let object = record(cell);
        let class = (*object).class().as_value().address::<Header>();
        let is_ordinary = is_simple(&*cell)
            && !(*object).has_extras()
            && !(*object).has_demolisher()
            && (*class).owners() > 1;
        if !is_ordinary {
            return destroy_rare_object(cell);
        }
        let size = cell_size::<ObjectHead>((*cell).tail);
        let fields = &raw mut (*object).fields as *mut [Value];
        release(class);
        free_row(cell, fields, size);
    }
}

/// # Safety
/// `cell` must hold a `T`, and have no strong owner.
#[inline(never)]
pub(super) unsafe fn destroy_listed<T: Payload + Listed>(cell: *mut Header) {
    // SAFETY: the row is all that the payload owns.
    unsafe {
        match (*cell.cast::<HeapCell<T>>()).payload.only_row() {
            Some(row) if is_simple(&*cell) => free_row(cell, row, cell_size::<T>((*cell).tail)),
            _ => destroy_payload::<T>(cell),
        }
    }
}

/// Whether it is small, and has no weak reference.
#[inline(always)]
fn is_simple(header: &Header) -> bool {
    header.weak.get() == 0 && header.tail <= MAX_SIMPLE_TAIL
}

/// # Safety
/// `cell` must have no count of either sort and be of this `size`, and `row` be all that it owns.
#[inline(always)]
unsafe fn free_row(cell: *mut Header, row: *mut [Value], size: Size) {
    let (mut next, end) = (row.cast::<Value>(), row.cast::<Value>().wrapping_add(row.len()));
    // SAFETY: each value gives up its count once, here or in `free_rest`.
    unsafe {
        while next != end {
            match (*next).header() {
                Some(header) if header.is_unique() => return free_rest(cell, next, end, size),
                Some(header) => header.strong.set(header.owners() - 1),
                None => {}
            }
            next = next.add(1);
        }
        slab::give_back(cell, size);
    }
}

/// # Safety
/// As for [`free_row`], where the values from `first` up to `end` are all that is left of the row.
#[inline(never)]
unsafe fn free_rest(cell: *mut Header, first: *mut Value, end: *mut Value, size: Size) {
    let depth = DROP_DEPTH.get();
    // SAFETY: nothing can reach the values now, and each is dropped or moved once.
    unsafe {
        let rest = ptr::slice_from_raw_parts_mut(first, end.offset_from_unsigned(first));
        if depth < MAX_DROP_DEPTH {
            DROP_DEPTH.set(depth + 1);
            rest.drop_in_place();
        } else {
            (*rest).iter().rev().for_each(|value| set_aside(ptr::read(value)));
        }
        slab::give_back(cell, size);
    }
    return_to(depth);
}

/// # Safety
/// As for [`destroy_object`].
#[inline(never)]
unsafe fn destroy_rare_object(cell: *mut Header) {
    // SAFETY: while `__demolish__` runs the cell has an owner again, and it is freed when that
    // one, or whichever the script has made of it, is dropped.
    unsafe {
        if (*record(cell)).has_demolisher() && (*cell).state.replace(1) == 0 {
            return object::demolish(revive(cell));
        }
        free(cell, record(cell), cell_size::<ObjectHead>);
    }
}

/// # Safety
/// `cell` must hold a `T`, and have no strong owner.
#[inline(never)]
pub(super) unsafe fn destroy_payload<T: Payload>(cell: *mut Header) {
    // SAFETY: as the caller promised.
    unsafe { free(cell, &raw mut (*cell.cast::<HeapCell<T>>()).payload, cell_size::<T>) }
}

/// # Safety
/// `cell` must have no strong owner, and `contents` and `size` must be its own.
#[inline(always)]
unsafe fn free<T: ?Sized>(cell: *mut Header, contents: *mut T, size: impl Fn(u16) -> Size) {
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
            slab::give_back(cell, size((*cell).tail));
        } else {
            free_weakly_held(cell, contents);
        }
    }
    return_to(depth);
}

#[inline(always)]
fn return_to(depth: u32) {
    if depth == 0 && HAS_SET_ASIDE.get() {
        drop_set_aside();
    }
    DROP_DEPTH.set(depth);
}

/// # Safety
/// As for [`free`].
#[cold]
#[inline(never)]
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
#[inline(never)]
fn set_aside(value: Value) {
    HAS_SET_ASIDE.set(true);
    SET_ASIDE.with(|values| values.borrow_mut().push(value));
}

#[cold]
#[inline(never)]
fn drop_set_aside() {
    while SET_ASIDE.with(|values| values.borrow_mut().pop()).is_some() {}
    SET_ASIDE.with(|values| values.take());
    HAS_SET_ASIDE.set(false);
}
