//! A short text that is put together on the stack, so that its cell is made only once.

use std::mem::MaybeUninit;

use super::{Str, copy};

const CAPACITY: usize = 192;

/// The first `len` bytes are a `str`.
pub(crate) struct Draft {
    bytes: [MaybeUninit<u8>; CAPACITY],
    len: usize,
}

impl Draft {
    #[inline(always)]
    pub fn new() -> Self {
        Self { bytes: [MaybeUninit::uninit(); CAPACITY], len: 0 }
    }

    /// Appends `more`, or gives nothing if there is no room for it.
    #[inline(never)]
    pub fn push(&mut self, more: &str) -> Option<()> {
        let room = self.bytes.get_mut(self.len..self.len + more.len())?;
        self.len += more.len();
        // SAFETY: the room is as long as the text, and is borrowed exclusively.
        unsafe { copy(more, room.as_mut_ptr().cast()) };
        Some(())
    }

    #[inline(always)]
    pub fn finish(&self) -> Str {
        // SAFETY: whole `str`s have been written there, one after the other.
        Str::new(unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(
                self.bytes.as_ptr().cast(),
                self.len,
            ))
        })
    }
}
