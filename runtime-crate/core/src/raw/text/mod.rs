//! The storage of a String.
//!
//! Text of up to six bytes is always kept in the value itself, so single characters cost no
//! allocation and short strings compare as integers. Longer text is a static [`Literal`], or a
//! counted cell with the bytes behind it. Both start with a [`LongText`].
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
mod view;

pub(crate) use view::MIN_SHARED_LEN;

const SHORT_MAX: usize = 6;
/// The width of a UTF-8 sequence, as one hex digit for each value of its first four bits.
const WIDTHS: u64 = 0x4322_0000_1111_1111;
const _: () =
    assert!(cfg!(target_endian = "little"), "short strings are read from the low bytes of a value");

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
    /// `more` must just have been written behind the text.
    #[inline(always)]
    unsafe fn count_appended(&mut self, more: &str) {
        let old_len = self.len;
        self.len += more.len() as u32;
        *self.hash.get_mut() = 0;
        if *self.char_count.get_mut() != 0 {
            self.count_appended_chars(old_len, more);
        }
    }

    fn count_appended_chars(&mut self, old_len: u32, more: &str) {
        *self.char_count.get_mut() += more.chars().count() as u32;
        // SAFETY: the table belongs to this text, which is borrowed exclusively.
        if let Some(offsets) = unsafe { self.offsets.get_mut().as_mut() } {
            offsets.extend(more.char_indices().map(|(at, _)| old_len + at as u32));
        }
    }

    /// The character at `index`, if the offsets are known and it is not among the last few bytes.
    /// It has no branch on the character's width, which in mixed text would often be mispredicted.
    #[inline(always)]
    pub fn indexed_char(&self, index: usize) -> Option<Str> {
        // SAFETY: a table that is set changes only under `&mut`.
        let offset = *unsafe { self.offsets.load(Acquire).as_ref() }?.get(index)?;
        let bytes = *self.as_str().as_bytes().get(offset as usize..)?.first_chunk()?;
        let width = WIDTHS >> (4 * (bytes[0] >> 4)) & 0xF;
        let packed = u64::from(u32::from_le_bytes(bytes)) | u64::MAX << (8 * width);
        // SAFETY: a character starts at the offset, and what follows it is now padding.
        Some(Str(unsafe { Value::tagged(SHORT_TEXT, packed) }))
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
        let char_count = match self.char_count.load(Relaxed) {
            0 => self.as_str().chars().count(),
            count => count as usize,
        };
        // Writing at every byte, and moving on only at those that start a character, has no branch.
        let (mut offsets, mut count) = (vec![0; char_count + 1], 0);
        for (at, byte) in (0..).zip(self.as_str().bytes()) {
            offsets[count] = at;
            count += usize::from(byte & 0xC0 != 0x80);
        }
        offsets.pop();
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
        let word = match Str::pack(text) {
            Some(packed) => SHORT_TEXT << 48 | packed & LOW_BITS,
            None => 0,
        };
        Self { literal: Literal::new(text), word: AtomicU64::new(word) }
    }

    #[inline]
    pub fn get(&'static self) -> &'static Str {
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

    // SAFETY: six bytes of padding are the empty short string.
    /// `""`
    pub const EMPTY: Str = Str(unsafe { Value::tagged(SHORT_TEXT, LOW_BITS) });

    /// Packs `text` into a value, if it fits.
    #[inline(always)]
    pub const fn short(text: &str) -> Option<Str> {
        match Str::pack(text) {
            // SAFETY: the low bytes are a whole `str`, and the rest is padding.
            Some(packed) => Some(Str(unsafe { Value::tagged(SHORT_TEXT, packed) })),
            None => None,
        }
    }

    /// The bytes of short text, and then padding of 0xFF, which UTF-8 never holds. Reads that
    /// overlap take the place of a loop.
    #[inline]
    const fn pack(text: &str) -> Option<u64> {
        let (bytes, len) = (text.as_bytes(), text.len());
        let word = match (bytes.first_chunk(), bytes.last_chunk()) {
            _ if len > SHORT_MAX => return None,
            (Some(&first), Some(&last)) => {
                u32::from_le_bytes(first) as u64
                    | (u32::from_le_bytes(last) as u64) << (8 * (len - 4))
            }
            _ if len == 0 => 0,
            _ => {
                let (middle, last) = (len / 2, len - 1);
                bytes[0] as u64
                    | (bytes[middle] as u64) << (8 * middle)
                    | (bytes[last] as u64) << (8 * last)
            }
        };
        Some(word | u64::MAX << (8 * len))
    }

    /// The word of [`short`](Self::short).
    #[inline]
    pub(crate) fn short_bits(text: &str) -> Option<u64> {
        Some(SHORT_TEXT << 48 | Str::pack(text)? & LOW_BITS)
    }

    /// The string of one ASCII character. The top bit of `byte` is ignored.
    #[inline(always)]
    pub(crate) fn ascii(byte: u8) -> Str {
        // SAFETY: one ASCII byte is a whole `str`, and the rest is padding.
        Str(unsafe { Value::tagged(SHORT_TEXT, !0xFF | u64::from(byte & 0x7F)) })
    }

    /// A copy of `text`.
    pub fn new(text: &str) -> Str {
        Str::short(text).unwrap_or_else(|| Str::allocate(text, "", text.len()))
    }

    /// The byte length of a short string.
    #[inline(always)]
    fn short_len(&self) -> usize {
        SHORT_MAX - (self.0.word() << 16).leading_ones() as usize / 8
    }

    /// Appends `more`. A short one, which is often one character, needs no call to `memcpy`.
    #[inline(never)]
    pub fn push(&mut self, more: &Str) {
        if more.long().is_some() {
            return self.push_long(more);
        }
        let added = more.short_len();
        if self.long().is_none() && self.short_len() + added <= SHORT_MAX {
            let used = 8 * self.short_len();
            let packed = self.0.bits() & !(u64::MAX << used) | more.0.bits() << used;
            // SAFETY: two whole `str`s one after the other, and then the second one's padding.
            *self = Str(unsafe { Value::tagged(SHORT_TEXT, packed) });
        } else if let Some(text) = self.unshared_with_room(size_of::<u64>()) {
            // SAFETY: there is room for the whole word, and only its `str` is counted.
            unsafe {
                text.bytes
                    .cast_mut()
                    .add(text.len as usize)
                    .cast::<u64>()
                    .write_unaligned(more.0.bits());
                text.count_appended(more.as_str());
            }
        } else {
            self.push_str(more.as_str());
        }
    }

    #[inline(always)]
    fn push_long(&mut self, more: &Str) {
        if self.is_empty() {
            self.clone_from(more);
        } else if Side::for_joining(self.as_str().len(), more.as_str().len()) == Side::Front {
            self.go_before(more);
        } else {
            self.push_str(more.as_str());
        }
    }

    /// Out of line, so that `push` saves no registers for it.
    #[inline(never)]
    fn go_before(&mut self, more: &Str) {
        *self = more.extended(Side::Front, self.as_str());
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
    fn allocate(first: &str, second: &str, capacity: usize) -> Str {
        Str::allocate_at(0, first, second, capacity)
    }

    /// The same, leaving up to `lead` of the bytes free in front of them.
    #[inline(always)]
    fn allocate_at(lead: usize, first: &str, second: &str, capacity: usize) -> Str {
        let len = first.len() + second.len();
        let capacity = capacity.next_multiple_of(16).min(Str::MAX_LEN).max(len);
        let mut text = LongText::new(ptr::null(), len, capacity);
        let cell = allocate(capacity);
        // SAFETY: the memory is fresh, with `capacity` bytes behind the fixed part.
        unsafe {
            let bytes = cell.add(1).cast::<u8>().add(lead.min(capacity - len));
            bytes.copy_from_nonoverlapping(first.as_ptr(), first.len());
            bytes.add(first.len()).copy_from_nonoverlapping(second.as_ptr(), second.len());
            text.bytes = bytes;
            cell.write(TextCell { header: Header::new(CellKind::Text), text });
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
        let len = self.as_str().len() + more.len();
        if len <= SHORT_MAX {
            self.push(&Str::new(more));
        } else if let Some(text) = self.unshared_with_room(more.len()) {
            // SAFETY: there is room, and `more` cannot borrow from text that has no other owner.
            unsafe {
                text.bytes
                    .cast_mut()
                    .add(text.len as usize)
                    .copy_from_nonoverlapping(more.as_ptr(), more.len());
                text.count_appended(more);
            }
        } else if len < MIN_SHARED_LEN {
            *self = Str::allocate(self.as_str(), more, self.capacity_for(len));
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

/// Memory for a text cell with `capacity` bytes behind it.
#[inline]
fn allocate(capacity: usize) -> *mut TextCell<Header> {
    cycles::note_block(capacity);
    let layout = layout(capacity);
    // SAFETY: every cell has a header, so the size is not zero.
    heap::checked(unsafe { super::pool::allocate(layout) }, layout).cast()
}

#[inline]
fn layout(capacity: usize) -> Layout {
    let fixed = Layout::new::<TextCell<Header>>();
    Layout::from_size_align(fixed.size() + capacity, fixed.align())
        .expect("a string is larger than memory")
}

/// # Safety
/// `cell` must be a text cell with no owner.
#[inline]
pub(super) unsafe fn free(cell: *mut Header) {
    // SAFETY: text is never weakly referenced, so its memory can go at once.
    unsafe {
        let text = &mut (*cell.cast::<TextCell<Header>>()).text;
        text.forget_offsets();
        let mut capacity = text.capacity as usize;
        if (*cell).state.get() == view::VIEW {
            capacity = view::drop_owner(cell.cast());
        }
        cycles::note_block_freed(capacity);
        super::pool::release(cell.cast(), layout(capacity));
    }
}
