//! Text cells whose bytes belong to another.
//!
//! A view has its owner where other cells have their bytes, and a `capacity` of just its length. A
//! *buffer* is an owner that no script sees. The view that ends where it does may append to it,
//! since bytes that any view shows never change.

use std::sync::atomic::Ordering::Relaxed;

use super::{LongText, Str, TextCell, allocate};
use crate::raw::heap::{self, CellKind, Header};
use crate::raw::word::HEAP_TEXT;

/// Shorter text is quicker to copy.
pub const MIN_LEN: usize = 256;

// The `state` of a text cell, where it is not 0.
/// Made by appending, and not appended to since.
const GROWN: u8 = 1;
pub const VIEW: u8 = 2;
const BUFFER: u8 = 3;

impl Str {
    fn state(&self) -> u8 {
        self.0.header().map_or(0, |header| header.state.get())
    }

    fn with_state(self, state: u8) -> Str {
        self.0.header().inspect(|header| header.state.set(state));
        self
    }

    /// The text that has its bytes, which is itself unless it is a view.
    fn owner(&self) -> &Str {
        match self.state() {
            // SAFETY: a view has its owner behind the fixed part.
            VIEW => unsafe { &*self.0.address::<TextCell<Header>>().add(1).cast() },
            _ => self,
        }
    }

    /// # Safety
    /// The `len` bytes at `start` must be a `str` inside `owner`, which is long and is no view.
    unsafe fn view(owner: Str, start: *const u8, len: usize, char_count: u32) -> Str {
        let (cell, text) = (allocate(size_of::<Str>()), LongText::new(start, len, len));
        text.char_count.store(char_count, Relaxed);
        // SAFETY: the memory is fresh, with room for the owner behind the fixed part.
        unsafe {
            cell.write(TextCell { header: Header::new(CellKind::Text), text });
            cell.add(1).cast::<Str>().write(owner);
            Str(heap::own(cell.cast(), CellKind::Text)).with_state(VIEW)
        }
    }

    /// The text between two byte offsets, which has `char_count` characters, or 0 if that is not
    /// known. It shares the bytes unless that would keep many more alive.
    #[inline]
    pub(crate) fn between(&self, start: usize, end: usize, char_count: usize) -> Str {
        let part = &self.as_str()[start..end];
        if part.len() < MIN_LEN || part.len() < self.owner().as_str().len() / 2 {
            return Str::new(part);
        }
        // SAFETY: the part is inside the owner, which is at least as long.
        unsafe { Str::view(self.owner().clone(), part.as_ptr(), part.len(), char_count as u32) }
    }

    /// Appends where the result is long, and the text cannot simply grow in its own cell.
    #[inline(never)]
    pub(super) fn push_long(&mut self, more: &str) {
        let (text, state) = (self.as_str(), self.state());
        let len = text.len() + more.len();
        let char_count = match self.long().map_or(0, |text| text.char_count.load(Relaxed)) {
            0 => 0,
            count => count.wrapping_add(more.chars().count() as u32),
        };
        let is_at_end = self.owner().state() == BUFFER
            && text.as_bytes().as_ptr_range().end
                == self.owner().as_str().as_bytes().as_ptr_range().end;
        *self = if is_at_end && self.owner().extend_buffer(more) {
            let start = self.long().map_or(text.as_ptr(), |text| text.bytes);
            // SAFETY: `more` now follows the text in its owner.
            unsafe { Str::view(self.owner().clone(), start, len, char_count) }
        } else if is_at_end || state == GROWN && !self.is_unshared() {
            // A prefix that many Strings start with is given a buffer only once.
            self.0.header().filter(|_| state == GROWN).inspect(|header| header.state.set(0));
            let buffer = Str::allocate(text, more, 2 * len).with_state(BUFFER);
            let start = buffer.long().map_or(text.as_ptr(), |text| text.bytes);
            // SAFETY: the view is of the whole buffer, which is long.
            unsafe { Str::view(buffer, start, len, char_count) }
        } else {
            let capacity = self.capacity_for(len);
            Str::allocate(text, more, capacity).with_state(GROWN)
        };
    }

    /// Appends to a buffer, if it has the room.
    fn extend_buffer(&self, more: &str) -> bool {
        assert!(self.0.tag() == HEAP_TEXT && self.state() == BUFFER);
        // SAFETY: only this file reaches a buffer's cell, and it holds no other reference to it. The
        // bytes that are written are in no view yet.
        unsafe {
            let text = &mut (*self.0.address::<TextCell<Header>>()).text;
            let has_room = more.len() <= (text.capacity - text.len) as usize;
            if has_room {
                let end = text.bytes.cast_mut().add(text.len as usize);
                end.copy_from_nonoverlapping(more.as_ptr(), more.len());
                text.len += more.len() as u32;
            }
            has_room
        }
    }
}

/// Gives the number of bytes behind the fixed part of the cell.
///
/// # Safety
/// `cell` must be a view with no owner of its own.
#[inline(never)]
pub unsafe fn drop_owner(cell: *mut TextCell<Header>) -> usize {
    // SAFETY: a view has its owner behind the fixed part.
    unsafe { cell.add(1).cast::<Str>().drop_in_place() };
    size_of::<Str>()
}
