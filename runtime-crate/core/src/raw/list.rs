//! The storage of an Array: indexed like a slice, and cheap to change at both ends.
//!
//! A list that is made in a cell keeps its first few items in that cell, behind the payload.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr;

use super::heap::{Handle, Payload};
use super::{Reading, Value, slice};
use crate::collections::{Bag, Watch};
use crate::cycles;

/// The most values that a list keeps in its cell.
const MAX_IN_CELL: usize = 32;

/// The room of a list that starts empty, and the least that one grows by.
const FIRST_ROOM: usize = 4;

/// A list that is shorter than this grows threefold, and a longer one twofold.
const MAX_SHORT: usize = 64;

/// The items of an Array.
pub struct Array(pub(crate) List);

/// A window of `len` live values at `start`, inside a buffer. The buffer has `before` free slots
/// ahead of the window, and `room` slots from `start` to its end.
pub(crate) struct List {
    start: Cell<*mut Value>,
    len: Cell<u32>,
    room: Cell<u32>,
    before: Cell<u32>,
    /// Whether the buffer was taken from a `Vec`. Otherwise it is empty, or is in the list's cell.
    owns_buffer: Cell<bool>,
    /// The collection's, which is here because it fits beside the rest.
    pub watch: Watch,
    /// A number for the collection's own use, which is here for the same reason.
    pub note: Cell<u8>,
    /// Not zero while a [`Slice`](super::Slice) may point into the buffer.
    pub(super) slices: Cell<u8>,
}

/// A payload that as a rule owns nothing but a list.
///
/// # Safety
/// Dropping the list, if it gives one, must do all that dropping the payload would.
pub(super) unsafe trait Listed {
    fn only_list(&self) -> Option<&List>;
}

// SAFETY: it is only its list.
unsafe impl Listed for Array {
    #[inline(always)]
    fn only_list(&self) -> Option<&List> {
        Some(&self.0)
    }
}

// SAFETY: it is only its Array.
unsafe impl Listed for Bag {
    #[inline(always)]
    fn only_list(&self) -> Option<&List> {
        self.0.only_list()
    }
}

impl Array {
    /// A new Array that takes `room` items without growing, or a few if that is zero.
    #[inline(always)]
    pub(crate) fn with_room(room: usize) -> Handle<Array> {
        // SAFETY: the list is the payload's own.
        unsafe { List::in_cell(room, Array, |array| &array.0) }
    }
}

impl List {
    #[inline]
    pub fn new(items: Vec<Value>) -> Self {
        let list = Self::empty();
        list.adopt(items);
        list
    }

    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            start: Cell::new(ptr::dangling_mut()),
            len: Cell::new(0),
            room: Cell::new(0),
            before: Cell::new(0),
            owns_buffer: Cell::new(false),
            watch: Watch::default(),
            note: Cell::new(0),
            slices: Cell::new(0),
        }
    }

    /// A new cell whose payload has an empty list, with `room` as for [`Array::with_room`].
    ///
    /// # Safety
    /// `list_of` must give the list that `payload` was given, as a part of the payload.
    #[inline(always)]
    pub(super) unsafe fn in_cell<T: Payload>(
        room: usize,
        payload: impl FnOnce(List) -> T,
        list_of: impl FnOnce(&T) -> &List,
    ) -> Handle<T> {
        let in_cell = match room {
            0 => FIRST_ROOM,
            1..=MAX_IN_CELL => room,
            _ => 0,
        };
        let (handle, tail) = Handle::with_tail(in_cell as u16, payload(List::empty()));
        let list = list_of(&handle);
        list.start.set(tail);
        list.room.set(in_cell as u32);
        if in_cell < room {
            list.grow(room);
        }
        handle
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len.get() as usize
    }

    #[inline(always)]
    pub(super) fn start(&self) -> *mut Value {
        self.start.get()
    }

    /// # Safety
    /// The list must not change while the slice is in use.
    #[inline(always)]
    pub(super) unsafe fn as_slice(&self) -> &[Value] {
        // SAFETY: the window is initialised.
        unsafe { std::slice::from_raw_parts(self.start.get(), self.len()) }
    }

    #[inline(always)]
    pub fn read<R: Reading>(&self, index: usize) -> Option<R> {
        // SAFETY: reading runs no foreign code.
        R::of(unsafe { self.as_slice() }.get(index)?)
    }

    /// Swaps in `value` and returns the old item, or hands `value` back if there is no such item.
    #[inline(always)]
    pub fn replace(&self, index: usize, value: Value) -> Result<Value, Value> {
        // SAFETY: the index is inside the window.
        if index < self.len() {
            Ok(unsafe { self.start.get().add(index).replace(value) })
        } else {
            Err(value)
        }
    }

    /// Loads up to `count` items.
    #[inline]
    pub fn load(&self, from: usize, count: usize) -> Vec<Value> {
        // SAFETY: loading runs no foreign code.
        let rest = unsafe { self.as_slice() }.get(from..).unwrap_or_default();
        rest[..count.min(rest.len())].iter().map(Value::load).collect()
    }

    #[inline]
    pub fn push(&self, value: Value) {
        let len = self.len.get();
        if len == self.room.get() {
            self.grow(1);
        }
        // SAFETY: there is room behind the window, which has kept its length.
        unsafe { self.start.get().add(len as usize).write(value) };
        self.len.set(len + 1);
    }

    /// Adds rows of items at the end.
    #[inline(always)]
    pub fn append<const WIDTH: usize, const N: usize>(&self, rows: [[Value; WIDTH]; N]) {
        let end = self.make_room(WIDTH * N, WIDTH * FIRST_ROOM);
        // SAFETY: there is room for them behind the window.
        unsafe { end.cast::<[[Value; WIDTH]; N]>().write(rows) };
        self.len.set(self.len.get() + (WIDTH * N) as u32);
    }

    /// Adds the items of `other` as they are stored, so that a weak one stays weak.
    #[inline]
    pub fn append_copies(&self, other: &List) {
        let end = self.make_room(other.len(), 0);
        // SAFETY: there is room for them behind the window, and cloning runs no foreign code.
        unsafe { (0..).zip(other.as_slice()).for_each(|(at, it)| end.add(at).write(it.clone())) };
        self.len.set(self.len.get() + other.len.get());
    }

    /// Gives the first of `more` free slots behind the window. It grows by no fewer than `least`.
    #[inline(always)]
    fn make_room(&self, more: usize, least: usize) -> *mut Value {
        if more > (self.room.get() - self.len.get()) as usize {
            self.grow(more.max(least));
        }
        self.start.get().wrapping_add(self.len())
    }

    #[inline(never)]
    fn grow(&self, more: usize) {
        let (len, before) = (self.len(), self.before.get() as usize);
        if before >= len.max(more) && self.slices.get() == 0 {
            // SAFETY: the window moves down to the beginning of its buffer.
            unsafe { self.start().sub(before).copy_from(self.start(), len) };
            self.start.set(self.start().wrapping_sub(before));
            return self.room.set(self.room.get() + self.before.take());
        }
        let spare = if len < MAX_SHORT { 2 * len } else { len.min(u32::MAX as usize - len) };
        let spare = spare.max(FIRST_ROOM);
        self.adopt(self.take(spare.max(more)));
    }

    #[inline]
    pub fn pop(&self) -> Option<Value> {
        self.len.set(self.len.get().checked_sub(1)?);
        // SAFETY: the slot has just left the window, so it is read only once.
        Some(unsafe { self.start.get().add(self.len()).read() })
    }

    #[inline]
    pub fn shift(&self) -> Option<Value> {
        self.len.set(self.len.get().checked_sub(1)?);
        self.room.set(self.room.get() - 1);
        self.before.set(self.before.get() + 1);
        // SAFETY: the window was not empty, and its first slot leaves it.
        Some(unsafe { self.start.replace(self.start.get().add(1)).read() })
    }

    pub fn unshift(&self, value: Value) {
        if self.before.get() == 0 {
            let spare = self.len() / 2 + 1;
            self.make_room(spare, 0);
            let start = self.start.get();
            // SAFETY: the window moves up into the room that is behind it.
            unsafe { start.add(spare).copy_from(start, self.len()) };
            self.start.set(start.wrapping_add(spare));
            self.room.set(self.room.get() - spare as u32);
            self.before.set(spare as u32);
        }
        self.before.set(self.before.get() - 1);
        self.room.set(self.room.get() + 1);
        self.len.set(self.len.get() + 1);
        // SAFETY: there was a free slot ahead of the window.
        unsafe {
            self.start.set(self.start.get().sub(1));
            self.start.get().write(value);
        }
    }

    /// Lends the stored items to `change`. The list reads as empty meanwhile.
    #[inline]
    pub fn edit<R>(&self, change: impl FnOnce(&mut Vec<Value>) -> R) -> R {
        let mut items = self.take_all();
        let result = change(&mut items);
        let _added_meanwhile = self.detach();
        self.adopt(items);
        result
    }

    /// Empties the list, and then drops what it held.
    #[inline]
    pub fn clear(&self) {
        drop(self.detach());
    }

    /// Moves the buffer to a new list, which must be dropped while this one is borrowed.
    #[inline(always)]
    fn detach(&self) -> List {
        if self.slices.get() != 0 {
            self.leave_slices();
        }
        let other = List::empty();
        other.start.set(self.start.replace(ptr::dangling_mut()));
        other.len.set(self.len.take());
        other.room.set(self.room.take());
        other.before.set(self.before.take());
        other.owns_buffer.set(self.owns_buffer.take());
        other
    }

    /// Moves the items to a buffer that no slice points into.
    #[cold]
    #[inline(never)]
    fn leave_slices(&self) {
        let mut items = Vec::<Value>::with_capacity(self.len());
        // SAFETY: the items are moved, and the list gives up their slots before any is read again.
        unsafe {
            items.as_mut_ptr().copy_from_nonoverlapping(self.start(), self.len());
            items.set_len(self.len());
            std::slice::from_raw_parts_mut(self.start().cast(), self.len()).fill(slice::MOVED);
            self.buffer().into_iter().for_each(|buffer| slice::keep(self, buffer));
        }
        self.before.set(0);
        self.adopt(items);
    }

    #[inline(never)]
    fn take_all(&self) -> Vec<Value> {
        self.take(0)
    }

    /// Moves the items to a `Vec` with room for `spare` more.
    #[inline(always)]
    fn take(&self, spare: usize) -> Vec<Value> {
        let old = ManuallyDrop::new(self.detach());
        let (start, len) = (old.start.get(), old.len());
        // SAFETY: the window is moved to the beginning of a buffer, and no list refers to it now.
        unsafe {
            let mut items = old.buffer().unwrap_or_else(|| Vec::with_capacity(len + spare));
            if items.as_ptr() != start {
                items.as_mut_ptr().copy_from(start, len);
            }
            items.set_len(len);
            items.reserve_exact(spare);
            items
        }
    }

    /// The `Vec` that the buffer came from, with no items.
    ///
    /// # Safety
    /// The list gives up the buffer, and must not use it once the `Vec` is changed or dropped.
    #[inline(always)]
    pub(super) unsafe fn buffer(&self) -> Option<Vec<Value>> {
        self.owns_buffer.get().then(|| {
            let before = self.before.get() as usize;
            let capacity = before + self.room.get() as usize;
            cycles::note_block_freed(size_of::<Value>() * capacity);
            // SAFETY: these are the parts of that `Vec`.
            unsafe { Vec::from_raw_parts(self.start.get().sub(before), 0, capacity) }
        })
    }

    /// Makes `items` the contents of a list that has no buffer.
    #[inline]
    fn adopt(&self, items: Vec<Value>) {
        let mut items = ManuallyDrop::new(items);
        let Ok(room) = u32::try_from(items.capacity()) else {
            alloc::handle_alloc_error(Layout::for_value(items.as_slice()));
        };
        self.start.set(items.as_mut_ptr());
        self.len.set(items.len() as u32);
        self.room.set(room);
        self.owns_buffer.set(true);
        cycles::note_block(size_of::<Value>() * items.capacity());
    }
}

impl Drop for List {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the window is initialised, and neither it nor the buffer is used again.
        unsafe {
            ptr::slice_from_raw_parts_mut(self.start.get(), self.len()).drop_in_place();
            drop(self.buffer());
        }
    }
}
