//! Freeing a cell that has lost its last owner.
//!
//! Most cells own nothing but a row of values. One function frees those, and calls only itself.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr;

use super::weak::release_weak;
use super::{CellKind, Header, HeapCell, Payload, cell_size, destroy_any, record, revive};
use crate::collections::Bag;
use crate::object::ObjectHead;
use crate::raw::list::{Array, List, Listed};
use crate::raw::slab::{self, Size};
use crate::raw::word::{HEAP_TEXT, Value};
use crate::raw::{Dict, text};
use crate::{collections, object};

/// Cells nested deeper than this are set aside and freed from the top, so that freeing a long
/// chain needs little stack.
const MAX_DROP_DEPTH: u32 = 200;

/// How deep [`destroy_at`] goes before it adds that to the depth.
const MAX_NESTING: u32 = 64;

/// A cell with no more words than this behind its payload has pages of its very size.
const MAX_SIMPLE_TAIL: u16 = 56;

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_SET_ASIDE: Cell<bool> = const { Cell::new(false) };
    static SET_ASIDE: ManuallyDrop<RefCell<Vec<Value>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// # Safety
/// The last strong count of `cell` must just have been given up.
// Cold, so that callers save their registers only on the way here.
#[cold]
#[inline(never)]
pub(super) unsafe fn destroy(cell: *mut Header) {
    // SAFETY: as the caller promised.
    unsafe {
        match (*cell).kind {
            CellKind::Text => text::free(cell),
            CellKind::Object | CellKind::Array | CellKind::Dict | CellKind::Bag => {
                destroy_at(cell, 0)
            }
            _ => destroy_any(cell),
        }
    }
}

/// Frees a cell that is inside `nesting` others, which this function is freeing too.
///
/// # Safety
/// As for [`destroy`].
#[inline(never)]
unsafe fn destroy_at(cell: *mut Header, nesting: u32) {
    // SAFETY: the header names the payload's type. Nothing can reach the row now, and each of its
    // values gives up its count once.
    unsafe {
        let Some(Plain { row, list, size }) = Plain::of(cell, nesting) else {
            return destroy_other(cell, nesting);
        };
        let (mut next, end) = (row.cast::<Value>(), row.cast::<Value>().add(row.len()));
        while next != end {
            let value = ManuallyDrop::new(next.read());
            next = next.add(1);
            if value.is_counted() {
                let inner = value.address::<Header>();
                let owners = (*inner).owners() - 1;
                (*inner).strong.set(owners);
                match owners {
                    0 if value.tag() == HEAP_TEXT => text::free(inner),
                    0 => destroy_at(inner, nesting + 1),
                    _ => {}
                }
            }
        }
        drop(list.as_ref().and_then(|list| list.buffer()));
        slab::give_back(cell, size);
    }
}

/// What a small cell owns, if that is only a row and it has no weak reference.
struct Plain {
    row: *mut [Value],
    /// The list that the row is in, or null.
    list: *const List,
    size: Size,
}

impl Plain {
    /// An object gives up its class.
    ///
    /// # Safety
    /// `cell` must have no strong owner, and be freed if this gives anything.
    #[inline(always)]
    unsafe fn of(cell: *mut Header, nesting: u32) -> Option<Plain> {
        // SAFETY: each arm reads the type that the header names.
        unsafe {
            let header = &*cell;
            let tail = header.tail;
            if header.weak.get() != 0 || tail > MAX_SIMPLE_TAIL || nesting >= MAX_NESTING {
                return None;
            }
            match header.kind {
                CellKind::Object => Self::of_object(cell, tail),
                CellKind::Array => Self::of_list::<Array>(cell, tail),
                CellKind::Dict => Self::of_list::<Dict>(cell, tail),
                CellKind::Bag => Self::of_list::<Bag>(cell, tail),
                _ => None,
            }
        }
    }

    #[inline(always)]
    unsafe fn of_object(cell: *mut Header, tail: u16) -> Option<Plain> {
        // SAFETY: an ordinary object's head owns nothing but a count of its class, which has others.
        unsafe {
            let object = record(cell);
            let class = &*(*object).class().as_value().address::<Header>();
            if (*object).has_extras() || (*object).has_demolisher() || class.is_unique() {
                return None;
            }
            let row = &raw mut (*object).fields as *mut [Value];
            class.strong.set(class.owners() - 1);
            Some(Plain { row, list: ptr::null(), size: cell_size::<ObjectHead>(tail) })
        }
    }

    #[inline(always)]
    unsafe fn of_list<T: Listed>(cell: *mut Header, tail: u16) -> Option<Plain> {
        // SAFETY: the cell holds a `T`.
        let list = unsafe { (*cell.cast::<HeapCell<T>>()).payload.only_list()? };
        let row = ptr::slice_from_raw_parts_mut(list.start(), list.len());
        Some(Plain { row, list, size: cell_size::<T>(tail) })
    }
}

/// # Safety
/// As for [`destroy_at`].
#[inline(never)]
unsafe fn destroy_other(cell: *mut Header, nesting: u32) {
    let depth = DROP_DEPTH.get();
    DROP_DEPTH.set(depth + nesting);
    // SAFETY: as the caller promised.
    unsafe { destroy_any(cell) };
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
/// `cell` must hold an object, and have no strong owner.
#[inline(never)]
pub(super) unsafe fn destroy_object(cell: *mut Header) {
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
    DROP_DEPTH.set(1);
    while SET_ASIDE.with(|values| values.borrow_mut().pop()).is_some() {}
    SET_ASIDE.with(|values| values.take());
    HAS_SET_ASIDE.set(false);
}
