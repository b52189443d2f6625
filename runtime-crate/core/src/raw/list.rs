//! The storage of an Array: indexed like a slice, and cheap to change at both ends.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::{Reading, Value};
use crate::collections::Watch;
use crate::cycles;

/// The items of an Array.
pub struct Array(pub(crate) List);

/// A window of `len` live values at `start`, inside a buffer taken from a `Vec`. The buffer has
/// `before` free slots ahead of the window, and `room` slots from `start` to its end.
pub(crate) struct List {
    start: Cell<*mut Value>,
    len: Cell<usize>,
    room: Cell<usize>,
    before: Cell<u32>,
    /// The Array's, which is here because it fits beside `before`.
    pub watch: Watch,
}

impl List {
    #[inline]
    pub fn new(items: Vec<Value>) -> Self {
        cycles::note_block(size_of::<Value>() * items.capacity());
        let mut items = ManuallyDrop::new(items);
        Self {
            start: Cell::new(items.as_mut_ptr()),
            len: Cell::new(items.len()),
            room: Cell::new(items.capacity()),
            before: Cell::new(0),
            watch: Watch::default(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len.get()
    }

    #[inline(always)]
    pub fn read<R: Reading>(&self, index: usize) -> Option<R> {
        // SAFETY: the index is inside the window, and reading runs no foreign code.
        if index < self.len() { R::of(unsafe { &*self.start.get().add(index) }) } else { None }
    }

    /// Reads an item of the Array that is the item at `outer`, without counting that Array.
    #[inline(always)]
    pub fn read_nested<R: Reading>(&self, outer: usize, inner: usize) -> Option<R> {
        // SAFETY: as in `read`.
        if outer < self.len() {
            unsafe { (*self.start.get().add(outer)).downcast::<Array>()?.0.read(inner) }
        } else {
            None
        }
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
        // SAFETY: the window is initialised, and loading runs no foreign code.
        let all = unsafe { std::slice::from_raw_parts(self.start.get(), self.len()) };
        let rest = all.get(from..).unwrap_or_default();
        rest[..count.min(rest.len())].iter().map(Value::load).collect()
    }

    #[inline]
    pub fn push(&self, value: Value) {
        if self.len() == self.room.get() {
            self.grow();
        }
        // SAFETY: there is room behind the window.
        unsafe { self.start.get().add(self.len()).write(value) };
        self.len.set(self.len() + 1);
    }

    #[inline(never)]
    fn grow(&self) {
        self.edit(|items| items.reserve(items.len().max(4)));
        assert!(self.len() < self.room.get());
    }

    #[inline]
    pub fn pop(&self) -> Option<Value> {
        self.len.set(self.len().checked_sub(1)?);
        // SAFETY: the slot has just left the window, so it is read only once.
        Some(unsafe { self.start.get().add(self.len()).read() })
    }

    #[inline]
    pub fn shift(&self) -> Option<Value> {
        if self.before.get() == u32::MAX {
            self.close_up();
        }
        self.len.set(self.len().checked_sub(1)?);
        self.room.set(self.room.get() - 1);
        self.before.set(self.before.get() + 1);
        // SAFETY: the window was not empty, and its first slot leaves it.
        Some(unsafe { self.start.replace(self.start.get().add(1)).read() })
    }

    #[cold]
    fn close_up(&self) {
        self.edit(|_| ());
        assert!(self.before.get() == 0);
    }

    pub fn unshift(&self, value: Value) {
        if self.before.get() == 0 {
            let spare = (self.len() / 2 + 1).min(u32::MAX as usize);
            self.edit(|items| drop(items.splice(0..0, std::iter::repeat_n(Value::NULL, spare))));
            (0..spare).for_each(|_| drop(self.shift()));
        }
        self.before.set(self.before.get().checked_sub(1).expect("room has been made"));
        self.room.set(self.room.get() + 1);
        self.len.set(self.len() + 1);
        // SAFETY: there was a free slot ahead of the window.
        unsafe {
            self.start.set(self.start.get().sub(1));
            self.start.get().write(value);
        }
    }

    /// Lends the stored items to `change`. The list reads as empty meanwhile.
    #[inline]
    pub fn edit<R>(&self, change: impl FnOnce(&mut Vec<Value>) -> R) -> R {
        let mut items = self.take();
        let result = change(&mut items);
        let changed = List::new(items);
        self.start.swap(&changed.start);
        self.len.swap(&changed.len);
        self.room.swap(&changed.room);
        self.before.swap(&changed.before);
        result
    }

    #[inline]
    fn take(&self) -> Vec<Value> {
        let start = self.start.replace(std::ptr::dangling_mut());
        let (len, room, before) = (self.len.take(), self.room.take(), self.before.take() as usize);
        // SAFETY: these are the parts of the `Vec` that the buffer came from, once the window is
        // back at its beginning. The list no longer refers to it.
        let items = unsafe {
            let buffer = start.sub(before);
            if before > 0 {
                buffer.copy_from(start, len);
            }
            Vec::from_raw_parts(buffer, len, before + room)
        };
        cycles::note_block_freed(size_of::<Value>() * items.capacity());
        items
    }
}

impl Drop for List {
    #[inline]
    fn drop(&mut self) {
        drop(self.take());
    }
}
