//! The storage of a String.
//!
//! Text of up to six bytes is always kept in the value itself. Longer text is a static
//! [`Literal`], or a counted cell with the bytes behind it. Both start with a [`LongText`].
//!
//! A cell can also be a *view* of bytes that another cell has. So a long String can be cut and
//! extended at either end, while something else holds it, without being copied each time.

use std::alloc::Layout;
use std::ops::Deref;
use std::ptr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicU64};

use super::growth::Side;
use super::heap::{self, CellKind, Header};
use super::word::{HEAP_TEXT, LOW_BITS, SHORT_TEXT, STATIC_TEXT, Value};
use crate::cycles;

mod buffer;
mod draft;
mod short;
mod view;

pub(crate) use draft::Draft;
use short::{SHORT_MAX, first_char};
pub(crate) use view::MIN_SHARED_LEN;

/// A ZuzuScript String: immutable, shared Unicode text.
#[derive(Clone)]
#[repr(transparent)]
pub struct Str(pub(super) Value);

/// Text of more than six bytes, and what has been worked out about it. Zero means "not yet".
pub(crate) struct LongText {
    bytes: *const u8,
    len: u32,
    pub char_count: AtomicU32,
    pub hash: AtomicU32,
    capacity: u32,
    /// The byte offset of every character, for text outside ASCII that has been indexed.
    offsets: AtomicPtr<Vec<u32>>,
}

/// Has the size of a header, so that static and counted text are read alike.
#[repr(C)]
struct TextCell<H> {
    header: H,
    text: LongText,
}

/// A string literal, in a `static`.
#[doc(hidden)]
#[repr(transparent)]
pub struct Literal(TextCell<[u8; size_of::<Header>()]>);

// SAFETY: the bytes are immutable and the other fields that change are atomic.
unsafe impl Sync for Literal {}

impl LongText {
    const fn new(bytes: *const u8, len: usize, capacity: usize) -> Self {
        assert!(len <= Str::MAX_LEN, "a string is longer than 4 GiB");
        Self {
            bytes,
            len: len as u32,
            char_count: AtomicU32::new(0),
            hash: AtomicU32::new(0),
            capacity: capacity as u32,
            offsets: AtomicPtr::new(ptr::null_mut()),
        }
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: these bytes were copied from, or are, a `str`.
        unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(self.bytes, self.len as usize))
        }
    }

    /// # Safety
    /// So many bytes of a `str` must just have been written behind the text.
    #[inline(always)]
    unsafe fn count_appended(&mut self, added: usize) {
        self.len += added as u32;
        *self.hash.get_mut() = 0;
        if *self.char_count.get_mut() != 0 {
            self.count_appended_chars(self.len - added as u32);
        }
    }

    #[inline(never)]
    fn count_appended_chars(&mut self, old_len: u32) {
        let more = &self.as_str().as_bytes()[old_len as usize..];
        let starts = || (old_len..).zip(more).filter(|&(_, byte)| byte & 0xC0 != 0x80);
        // SAFETY: the table belongs to this text, which is borrowed exclusively.
        if let Some(offsets) = unsafe { self.offsets.load(Relaxed).as_mut() } {
            offsets.extend(starts().map(|(at, _)| at));
        }
        let added = if more.is_ascii() { more.len() } else { starts().count() };
        *self.char_count.get_mut() += added as u32;
    }

    /// Whether it has been counted, and has a character for each byte.
    #[inline(always)]
    pub fn is_known_ascii(&self) -> bool {
        self.char_count.load(Relaxed) == self.len
    }

    /// The character at `index` of text that is all ASCII.
    #[inline(always)]
    pub fn ascii_char(&self, index: usize) -> Option<Str> {
        self.as_str().as_bytes().get(index).copied().map(Str::ascii)
    }

    /// Up to six characters of such text, if they are not among its last few.
    #[inline(always)]
    pub fn short_ascii(&self, start: usize, count: usize) -> Option<Str> {
        let bytes = self.as_str().as_bytes().get(start..)?.first_chunk()?;
        Some(Str::ascii_prefix(u64::from_le_bytes(*bytes), count))
    }

    /// The character at `index`, if the offsets are known.
    #[inline(always)]
    pub fn indexed_char(&self, index: usize) -> Option<Str> {
        let offset = self.known_offset(index)?;
        let start = offset.min(self.len as usize - size_of::<u32>());
        // SAFETY: long text has more than four bytes, and a character starts at the offset.
        unsafe {
            let bytes = self.bytes.add(start).cast::<u32>().read_unaligned();
            Some(first_char(bytes.wrapping_shr(8 * (offset - start) as u32)))
        }
    }

    /// The byte offset of the character at `index`, if the offsets are known.
    #[inline(always)]
    pub fn known_offset(&self, index: usize) -> Option<usize> {
        // SAFETY: a table that is set changes only under `&mut`.
        Some(*unsafe { self.offsets.load(Acquire).as_ref() }?.get(index)? as usize)
    }

    #[inline]
    fn has_offsets(&self) -> bool {
        !self.offsets.load(Acquire).is_null()
    }

    #[inline]
    fn forget_offsets(&mut self) {
        let offsets = std::mem::replace(self.offsets.get_mut(), ptr::null_mut());
        if !offsets.is_null() {
            // SAFETY: the table belonged to this text, which is borrowed exclusively.
            drop(unsafe { Box::from_raw(offsets) });
        }
    }

    /// The byte offset of every character.
    #[inline]
    fn offsets(&self) -> &[u32] {
        if self.offsets.load(Acquire).is_null() {
            self.find_offsets();
        }
        // SAFETY: the table is set, and changes again only under `&mut`.
        unsafe { &*self.offsets.load(Acquire) }
    }

    #[cold]
    fn find_offsets(&self) {
        const RUN: usize = 16;
        let char_count = match self.char_count.load(Relaxed) {
            0 => self.as_str().chars().count(),
            count => count as usize,
        };
        let (mut offsets, mut count) = (vec![0; char_count + RUN], 0);
        let (runs, rest) = self.as_str().as_bytes().as_chunks::<RUN>();
        let mut last = [0x80; RUN];
        last[..rest.len()].copy_from_slice(rest);
        for (number, run) in runs.iter().chain([&last]).enumerate() {
            let (start, mut found) = ((RUN * number) as u32, 0);
            let window =
                offsets[count..].first_chunk_mut::<RUN>().expect("there is a run to spare");
            if u128::from_le_bytes(*run) & (u128::MAX / 0xFF) << 7 == 0 {
                (*window, found) = (std::array::from_fn(|at| start + at as u32), RUN);
            } else {
                // Writing at every byte, and moving on only at a character's first, has no branch.
                for (at, &byte) in run.iter().enumerate() {
                    window[found] = start + at as u32;
                    found += usize::from(byte as i8 >= -0x40);
                }
            }
            count += found;
        }
        offsets.truncate(count);
        let table = Box::into_raw(Box::new(offsets));
        if self.offsets.compare_exchange(ptr::null_mut(), table, AcqRel, Acquire).is_err() {
            // SAFETY: another thread indexed the same literal first, so ours was never shared.
            drop(unsafe { Box::from_raw(table) });
        }
    }
}

impl Literal {
    pub const fn new(text: &'static str) -> Self {
        // Static text is never short, even if a caller of `get` were to say that it is not.
        let text = if text.len() > SHORT_MAX { text } else { "(short text)" };
        Self(TextCell {
            header: [0; size_of::<Header>()],
            text: LongText::new(text.as_ptr(), text.len(), 0),
        })
    }

    /// The literal as a string. `short` is [`Str::short`] of the same text, found at compile time.
    #[inline(always)]
    pub fn get(&'static self, short: Option<Str>) -> Str {
        match short {
            Some(text) => text,
            None => {
                let address = ptr::from_ref(self).expose_provenance() as u64;
                if address > LOW_BITS {
                    out_of_reach();
                }
                // SAFETY: the address fits, and is that of a text cell that lives for ever.
                Str(unsafe { Value::tagged(STATIC_TEXT, address) })
            }
        }
    }
}

#[cold]
#[inline(never)]
fn out_of_reach() -> ! {
    panic!("the program is loaded at an address of more than 48 bits")
}

/// A string literal in a `static`, with a [`Str`] of it that can be lent.
#[doc(hidden)]
pub struct LentLiteral {
    literal: Literal,
    /// Zero until it is known, since a constant cannot depend on an address. Then it never changes.
    word: AtomicU64,
}

impl LentLiteral {
    pub const fn new(text: &'static str) -> Self {
        Self { literal: Literal::new(text), word: AtomicU64::new(0) }
    }

    /// The literal as a string. `short` is [`Str::short`] of the same text, found at compile time.
    #[inline(always)]
    pub fn get(&'static self, short: &'static Option<Str>) -> &'static Str {
        match short {
            Some(text) => text,
            None => self.long(),
        }
    }

    #[inline]
    fn long(&'static self) -> &'static Str {
        if self.word.load(Acquire) == 0 {
            self.find_word();
        }
        // SAFETY: the word is that of text which is not counted, and is never written again.
        unsafe { &*self.word.as_ptr().cast() }
    }

    #[cold]
    #[inline(never)]
    fn find_word(&'static self) {
        let _ = self.word.compare_exchange(0, self.literal.get(None).0.bits(), AcqRel, Acquire);
    }
}

impl Str {
    /// The most bytes that one string can hold.
    pub const MAX_LEN: usize = u32::MAX as usize;

    /// A copy of `text`.
    pub fn new(text: &str) -> Str {
        Str::short(text).unwrap_or_else(|| Str::long_copy(text))
    }

    #[inline(never)]
    fn long_copy(text: &str) -> Str {
        Str::allocate_at_once(text, "", text.len())
            .unwrap_or_else(|| Str::allocate(text, "", text.len()))
    }

    /// A copy of `text` that `edit` has changed in place.
    #[inline(always)]
    pub(crate) fn edited(text: &str, edit: impl FnOnce(&mut str)) -> Str {
        let mut copy = Str::new(text);
        let start = match copy.long() {
            Some(long) => long.bytes.cast_mut(),
            None => ptr::from_mut(&mut copy).cast(),
        };
        // SAFETY: the bytes are new, nothing has been worked out about them, and they stay a `str`.
        edit(unsafe {
            str::from_utf8_unchecked_mut(std::slice::from_raw_parts_mut(start, text.len()))
        });
        copy
    }

    /// Lends a copy of the word to an out-of-line slow path, as [`Value::aside`] does.
    #[inline(always)]
    pub(crate) fn lend_copy<R>(&self, slow_path: impl FnOnce(&Str) -> R) -> R {
        // SAFETY: `Str` is a transparent wrapper, and the copy has the same tag.
        self.0.aside(|copy| slow_path(unsafe { &*ptr::from_ref(copy).cast() }))
    }

    /// Appends `more`. A short one, which is often one character, is written as one word.
    #[inline(never)]
    pub fn push(&mut self, more: &Str) {
        if more.long().is_some() {
            return self.push_long(more);
        }
        if let Some(text) = self.unshared_with_room(size_of::<u64>()) {
            // SAFETY: there is room for the whole word, and only its `str` is counted.
            unsafe {
                let end = text.bytes.cast_mut().add(text.len as usize);
                let added = more.short_len();
                end.cast::<u64>().write_unaligned(more.0.bits());
                text.count_appended(added);
            }
        } else if !self.push_short(more) {
            self.push_elsewhere(more.as_str());
        }
    }

    #[inline(never)]
    fn push_long(&mut self, more: &Str) {
        if self.is_empty() {
            self.clone_from(more);
        } else if Side::for_joining(self.as_str().len(), more.as_str().len()) == Side::Front {
            *self = more.extended(Side::Front, self.as_str());
        } else {
            self.push_str(more.as_str());
        }
    }

    /// The text, if it can grow by `added` bytes where it is.
    #[inline(always)]
    fn unshared_with_room(&mut self, added: usize) -> Option<&mut LongText> {
        // SAFETY: a text cell with no other owner is as exclusively borrowed as `self` is.
        let text = self
            .is_unshared()
            .then(|| unsafe { &mut (*self.0.address::<TextCell<Header>>()).text })?;
        (added <= (text.capacity - text.len) as usize).then_some(text)
    }

    #[inline(always)]
    fn is_unshared(&self) -> bool {
        self.0.tag() == HEAP_TEXT && self.0.header().is_some_and(Header::is_unique)
    }

    /// Makes a cell for `first` followed by `second`, which together are too long to be short.
    #[inline(never)]
    fn allocate(first: &str, second: &str, capacity: usize) -> Str {
        Str::allocate_at(0, first, second, capacity)
    }

    /// The same, if both are small and a cell is at hand, so that it takes no call.
    #[inline(always)]
    fn allocate_at_once(first: &str, second: &str, capacity: usize) -> Option<Str> {
        let is_small = first.len().max(second.len()) <= MAX_INLINE_COPY;
        if !is_small || !(first.len() + second.len()..=4 * MAX_INLINE_COPY).contains(&capacity) {
            return None;
        }
        let capacity = capacity.next_multiple_of(16);
        let cell = super::pool::take_kept(layout(capacity))?.cast();
        // SAFETY: the pool has had it from `allocate`, and there is room for both.
        Some(unsafe { Str::in_cell(cell, 0, first, second, capacity) })
    }

    /// The same, leaving up to `lead` of the bytes free in front of them.
    #[inline(always)]
    fn allocate_at(lead: usize, first: &str, second: &str, capacity: usize) -> Str {
        let len = first.len() + second.len();
        let capacity = capacity.next_multiple_of(16).min(Str::MAX_LEN).max(len);
        assert!(len <= Str::MAX_LEN, "a string is longer than 4 GiB");
        // SAFETY: the memory is fresh, and the capacity is at least the length.
        unsafe {
            Str::in_cell(allocate(capacity), lead.min(capacity - len), first, second, capacity)
        }
    }

    /// # Safety
    /// `cell` must be fresh from [`allocate`], for a `capacity` that holds the `lead` and the text.
    #[inline(always)]
    unsafe fn in_cell(
        cell: *mut TextCell<Header>,
        lead: usize,
        first: &str,
        second: &str,
        capacity: usize,
    ) -> Str {
        // SAFETY: as the caller promised.
        unsafe {
            let bytes = cell.add(1).cast::<u8>().add(lead);
            let text = LongText::new(bytes, first.len() + second.len(), capacity);
            cell.write(TextCell { header: Header::new(CellKind::Text), text });
            copy(first, bytes);
            copy(second, bytes.add(first.len()));
            Str(heap::own(cell.cast(), CellKind::Text))
        }
    }

    /// Whether these bits will stand for this text for the rest of the process.
    pub(crate) fn lives_for_ever(&self) -> bool {
        self.0.tag() != HEAP_TEXT
    }

    #[inline(always)]
    pub(crate) fn long(&self) -> Option<&LongText> {
        if self.0.tag() == SHORT_TEXT {
            return None;
        }
        // SAFETY: both other tags point at a live text cell.
        Some(unsafe { &(*self.0.address::<TextCell<Header>>()).text })
    }

    /// The text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        if let Some(text) = self.long() {
            return text.as_str();
        }
        // SAFETY: the low bytes of the word, up to the padding, are a `str`.
        unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(
                ptr::from_ref(self.0.word()).cast(),
                self.short_len(),
            ))
        }
    }

    /// Appends `more`: in place if nothing shares the text, and in amortised constant time.
    pub fn push_str(&mut self, more: &str) {
        match self.unshared_with_room(more.len()) {
            // SAFETY: there is room, and `more` cannot borrow from text that has no other owner.
            Some(text) if more.len() <= MAX_INLINE_COPY => unsafe {
                copy(more, text.bytes.cast_mut().add(text.len as usize));
                text.count_appended(more.len());
            },
            _ => self.push_elsewhere(more),
        }
    }

    /// Appends what takes a call: a long copy, or a move to another cell.
    #[inline(never)]
    fn push_elsewhere(&mut self, more: &str) {
        let len = self.as_str().len() + more.len();
        if len <= SHORT_MAX {
            self.push_short(&Str::new(more));
        } else if let Some(text) = self.unshared_with_room(more.len()) {
            // SAFETY: as in `push_str`.
            unsafe {
                let end = text.bytes.cast_mut().add(text.len as usize);
                end.copy_from_nonoverlapping(more.as_ptr(), more.len());
                text.count_appended(more.len());
            }
        } else if len < MIN_SHARED_LEN {
            let (text, capacity) = (self.as_str(), self.capacity_for(len));
            let at_once = Str::allocate_at_once(text, more, capacity);
            *self = at_once.unwrap_or_else(|| Str::allocate(text, more, capacity));
        } else if !more.is_empty() {
            *self = self.extended(Side::Back, more);
        }
    }

    /// The room for a copy that has grown to `len` bytes. Text that has been appended to once is
    /// likely to be again.
    fn capacity_for(&self, len: usize) -> usize {
        if self.is_unshared() { 2 * len } else { len + size_of::<u64>() }
    }

    /// Turns it into a value.
    #[inline(always)]
    pub fn into_value(self) -> Value {
        self.0
    }
}

impl Deref for Str {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        &self.0
    }
}

/// Up to this many bytes are copied as two pieces that overlap, which is quicker than a call.
const MAX_INLINE_COPY: usize = 32;

/// # Safety
/// `to` must have room for the text, and not overlap it.
#[inline(always)]
unsafe fn copy(text: &str, to: *mut u8) {
    let (from, len) = (text.as_ptr(), text.len());
    // SAFETY: each piece is inside the text.
    unsafe {
        let ends = |size| {
            to.copy_from_nonoverlapping(from, size);
            to.add(len - size).copy_from_nonoverlapping(from.add(len - size), size);
        };
        if len < 4 {
            if len >= 2 {
                ends(2);
            } else if len == 1 {
                ends(1);
            }
        } else if len < 8 {
            ends(4);
        } else if len <= 16 {
            ends(8);
        } else if len <= MAX_INLINE_COPY {
            ends(16);
        } else {
            to.copy_from_nonoverlapping(from, len);
        }
    }
}

/// Memory for a text cell with `capacity` bytes behind it.
#[inline(always)]
fn allocate(capacity: usize) -> *mut TextCell<Header> {
    cycles::note_block(capacity);
    let layout = layout(capacity);
    // SAFETY: every cell has a header, so the size is not zero.
    heap::checked(unsafe { super::pool::allocate(layout) }, layout).cast()
}

#[inline(always)]
fn layout(capacity: usize) -> Layout {
    let fixed = Layout::new::<TextCell<Header>>();
    Layout::from_size_align(fixed.size() + capacity, fixed.align())
        .expect("a string is larger than memory")
}

/// # Safety
/// `cell` must be a text cell with no owner.
#[inline(never)]
pub(super) unsafe fn free(cell: *mut Header) {
    #[inline(never)]
    unsafe fn free_any(cell: *mut TextCell<Header>) {
        // SAFETY: as for `free`.
        unsafe {
            (*cell).text.forget_offsets();
            let is_view = (*cell).header.state.get() == view::VIEW;
            let capacity =
                if is_view { view::drop_owner(cell) } else { (*cell).text.capacity as usize };
            cycles::note_block_freed(capacity);
            super::pool::release(cell.cast(), layout(capacity));
        }
    }

    // SAFETY: text is never weakly referenced, so its memory can go at once.
    unsafe {
        let text = &(*cell.cast::<TextCell<Header>>()).text;
        let capacity = text.capacity as usize;
        if capacity < MIN_SHARED_LEN && !text.has_offsets() && (*cell).state.get() != view::VIEW {
            cycles::note_block_freed(capacity);
            super::pool::release(cell.cast(), layout(capacity));
        } else {
            free_any(cell.cast());
        }
    }
}
