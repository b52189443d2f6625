//! Bytes that are a part of a shared buffer, so that cutting and extending them copies little.

use std::cell::Cell;
use std::ops::{Deref, Range};
use std::rc::Rc;
use std::slice;

use super::growth::{Extent, Room, Side};
use crate::cycles::Weight;

/// The bytes that it shows do not change while it is shared.
pub struct Window {
    buffer: Rc<Buffer>,
    part: Range<usize>,
}

struct Buffer {
    /// It only owns the memory, which is reached through `floor`.
    memory: Vec<u8>,
    floor: *mut u8,
    /// The bounds of the bytes that have been written, and that a window may show.
    filled: Cell<(usize, usize)>,
    /// Whether it was made by extending, and so may well be extended again.
    is_growing: Cell<bool>,
    _weight: Weight,
}

impl Window {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self::from(0, bytes)
    }

    fn from(start: usize, mut memory: Vec<u8>) -> Self {
        let part = start..memory.len();
        let buffer = Buffer {
            floor: memory.as_mut_ptr(),
            filled: Cell::new((part.start, part.end)),
            is_growing: Cell::new(false),
            _weight: Weight::of(memory.capacity()),
            memory,
        };
        Self { buffer: Rc::new(buffer), part }
    }

    /// A range of these bytes, unless sharing them would keep many more alive.
    pub fn between(&self, range: Range<usize>) -> Option<Self> {
        let (start, len) = (self.part.start + range.start, self[range].len());
        (len >= self.buffer.memory.capacity() / 4)
            .then(|| Self { buffer: Rc::clone(&self.buffer), part: start..start + len })
    }

    /// These bytes with `more` on one side.
    pub fn extended(&self, side: Side, more: &[u8]) -> Self {
        let (buffer, (start, end)) = (&self.buffer, self.buffer.filled.get());
        let extent = Extent {
            part: self.part.clone(),
            filled: start..end,
            capacity: buffer.memory.capacity(),
            is_alone: Rc::strong_count(buffer) == 1,
        };
        if !extent.is_open(side) || !extent.fits(side, more.len()) {
            return self.copied(side, more);
        }
        let (added, filled) = (extent.beside(side, more.len()), extent.filled(side, more.len()));
        // SAFETY: those bytes are inside the buffer, and no window shows them.
        unsafe {
            buffer.floor.add(added.start).copy_from_nonoverlapping(more.as_ptr(), more.len());
        }
        buffer.filled.set((filled.start, filled.end));
        let part = added.start.min(self.part.start)..added.end.max(self.part.end);
        Self { buffer: Rc::clone(buffer), part }
    }

    fn copied(&self, side: Side, more: &[u8]) -> Self {
        let len = self.len() + more.len();
        // A part that many have in common is given room only once.
        let room = match self.buffer.is_growing.take() {
            true => side.room(len, self.part.start),
            false => Room { front: 0, back: 0 },
        };
        let mut memory = Vec::with_capacity(room.front + len + room.back);
        memory.resize(room.front, 0);
        side.order(&**self, more).iter().for_each(|bytes| memory.extend_from_slice(bytes));
        let copy = Self::from(room.front, memory);
        copy.buffer.is_growing.set(true);
        copy
    }

    /// The bytes, if no other window could show them.
    pub fn unshared(&mut self) -> Option<&mut [u8]> {
        let floor = Rc::get_mut(&mut self.buffer)?.floor;
        // SAFETY: they have been written, and nothing else reaches the buffer.
        Some(unsafe { slice::from_raw_parts_mut(floor.add(self.part.start), self.part.len()) })
    }
}

impl Deref for Window {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        // SAFETY: they have been written, and change only under `&mut` of the one window.
        unsafe { slice::from_raw_parts(self.buffer.floor.add(self.part.start), self.part.len()) }
    }
}
