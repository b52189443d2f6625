//! Text cells whose bytes belong to another.
//!
//! A view has its owner where other cells have their bytes, and a `capacity` of just its length.
//! Bytes that more than one String shows never change.

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::{LongText, Str, TextCell, allocate};
use crate::raw::heap::{self, CellKind, Header};

/// Shorter text is quicker to copy.
pub const MIN_SHARED_LEN: usize = 256;

/// A search in the owner's table of characters costs as much as listing this many bytes.
const SEARCH_COST: usize = 64;

/// The `state` of a view's cell.
pub const VIEW: u8 = 1;

/// What a view has behind the fixed part of its cell.
struct Tail {
    owner: Str,
    /// How often it has looked for a character in the owner's table.
    searches: Cell<usize>,
}

impl Str {
    pub(super) fn state(&self) -> u8 {
        self.0.header().map_or(0, |header| header.state.get())
    }

    pub(super) fn set_state(&self, state: u8) {
        self.0.header().inspect(|header| header.state.set(state));
    }

    fn tail(&self) -> Option<&Tail> {
        // SAFETY: a view has its tail behind the fixed part.
        (self.state() == VIEW)
            .then(|| unsafe { &*self.0.address::<TextCell<Header>>().add(1).cast() })
    }

    /// The text that has its bytes, which is itself unless it is a view.
    pub(super) fn owner(&self) -> &Str {
        self.tail().map_or(self, |tail| &tail.owner)
    }

    /// # Safety
    /// The `len` bytes at `start` must be a `str` inside `owner`, which is long and is no view.
    pub(super) unsafe fn view(owner: Str, start: *const u8, len: usize, char_count: usize) -> Str {
        let text = LongText::new(start, len, len);
        text.char_count.store(char_count as u32, Relaxed);
        let cell = allocate(size_of::<Tail>());
        // SAFETY: the memory is fresh, with room for the tail behind the fixed part.
        let view = unsafe {
            cell.write(TextCell { header: Header::new(CellKind::Text), text });
            cell.add(1).cast::<Tail>().write(Tail { owner, searches: Cell::new(0) });
            Str(heap::own(cell.cast(), CellKind::Text))
        };
        view.set_state(VIEW);
        view
    }

    /// The text at a range of bytes. It shares them unless that would keep many more alive.
    #[inline]
    pub fn between(&self, bytes: Range<usize>) -> Str {
        self.counted_between(bytes, None)
    }

    /// The same, where the number of its characters may be known.
    #[inline(always)]
    pub(crate) fn counted_between(&self, bytes: Range<usize>, char_count: Option<usize>) -> Str {
        let part = &self.as_str()[bytes.clone()];
        let shared = if part.len() < MIN_SHARED_LEN { None } else { self.share(bytes, char_count) };
        shared.unwrap_or_else(|| {
            let copy = Str::new(part);
            copy.long()
                .zip(char_count)
                .inspect(|(it, count)| it.char_count.store(*count as u32, Relaxed));
            copy
        })
    }

    #[inline(never)]
    fn share(&self, bytes: Range<usize>, char_count: Option<usize>) -> Option<Str> {
        let (text, owner) = (self.long()?, self.owner().long()?);
        let (all, len) = (text.as_str(), text.as_str().get(bytes.clone())?.len());
        if len == all.len() {
            return Some(self.clone());
        }
        if len < (owner.len / 2).max(owner.capacity / 8) as usize {
            return None;
        }
        // Counting what is left out keeps a loop that trims from counting what is kept.
        let char_count = char_count.unwrap_or_else(|| match text.char_count.load(Relaxed) {
            0 => 0,
            count if count == text.len => len,
            count => {
                let left_out = [&all[..bytes.start], &all[bytes.end..]];
                left_out.iter().fold(count as usize, |count, it| count - it.chars().count())
            }
        });
        // SAFETY: the part is a `str` inside the owner.
        Some(unsafe {
            Str::view(self.owner().clone(), text.bytes.add(bytes.start), len, char_count)
        })
    }

    /// The byte offset of the character at `index`, which long text must have.
    pub(crate) fn listed_offset(&self, index: usize) -> usize {
        let (offsets, base) = self.listing();
        offsets[index] as usize - base
    }

    /// The index of the character of long text that starts at the byte `offset`.
    pub(crate) fn listed_index(&self, offset: usize) -> usize {
        let (offsets, base) = self.listing();
        offsets.partition_point(|&at| (at as usize) < base + offset)
    }

    /// The offsets of its characters, perhaps with more after them, and the offset of the first.
    ///
    /// A view uses its owner's table until one of its own would have been cheaper, so a loop that
    /// makes many views lists the characters once. That table changes when the owner grows.
    #[inline(always)]
    fn listing(&self) -> (&[u32], usize) {
        let Some(text) = self.long() else { return (&[], 0) };
        let borrower = self.tail().filter(|tail| {
            tail.searches.set(tail.searches.get() + 1);
            !text.has_offsets() && tail.searches.get() * SEARCH_COST < text.len as usize
        });
        let Some(owner) = borrower.and_then(|tail| tail.owner.long()) else {
            return (text.offsets(), 0);
        };
        let (offsets, base) = (owner.offsets(), text.bytes.addr() - owner.bytes.addr());
        (&offsets[offsets.partition_point(|&at| (at as usize) < base)..], base)
    }

    /// Writes `part` over as many bytes, from `start` on, if no other String shows them and every
    /// character keeps its place. Gives whether it did.
    pub(crate) fn overwrite(&mut self, start: usize, part: &str) -> bool {
        let starts = |text| str::char_indices(text).map(|(at, _)| at);
        let old = self.as_str().get(start..start + part.len());
        let can = self.is_unshared()
            && self.owner().is_unshared()
            && old.is_some_and(|old| starts(old).eq(starts(part)));
        if can {
            // SAFETY: nothing else reaches the cell or its bytes, and a `str` replaces a `str`.
            unsafe {
                let text = &mut (*self.0.address::<TextCell<Header>>()).text;
                let place = text.bytes.cast_mut().add(start);
                place.copy_from_nonoverlapping(part.as_ptr(), part.len());
                *text.hash.get_mut() = 0;
            }
        }
        can
    }
}

/// Gives the number of bytes behind the fixed part of the cell.
///
/// # Safety
/// `cell` must be a view with no owner of its own.
#[inline(never)]
pub unsafe fn drop_owner(cell: *mut TextCell<Header>) -> usize {
    // SAFETY: a view has its tail behind the fixed part.
    unsafe { cell.add(1).cast::<Tail>().drop_in_place() };
    size_of::<Tail>()
}
