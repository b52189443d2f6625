//! The storage of a String.
//!
//! Text of up to six bytes is always kept in the value itself, so single characters cost no
//! allocation and short strings compare as integers. Longer text is a static [`Literal`], or a
//! counted cell with the bytes behind it. Both start with a [`LongText`].

use std::alloc::{self, Layout};
use std::ops::Deref;
use std::ptr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicPtr, AtomicU32};

use super::heap::{self, CellKind, Header};
use super::word::{HEAP_TEXT, LOW_BITS, SHORT_TEXT, STATIC_TEXT, Value};

const SHORT_MAX: usize = 6;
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

    /// The byte offset of every character.
    #[inline]
    pub fn offsets(&self) -> &[u32] {
        if self.offsets.load(Acquire).is_null() {
            self.find_offsets();
        }
        // SAFETY: the table is set, and changes again only under `&mut`.
        unsafe { &*self.offsets.load(Acquire) }
    }

    #[cold]
    fn find_offsets(&self) {
        let table = Box::into_raw(Box::new(
            self.as_str().char_indices().map(|(at, _)| at as u32).collect(),
        ));
        if self.offsets.compare_exchange(ptr::null_mut(), table, AcqRel, Acquire).is_err() {
            // SAFETY: another thread indexed the same literal first, so ours was never shared.
            drop(unsafe { Box::from_raw(table) });
        }
    }
}

impl Literal {
    pub const fn new(text: &'static str) -> Self {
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
            // SAFETY: the address is that of a text cell that lives for ever.
            None => Str(unsafe {
                Value::tagged(STATIC_TEXT, ptr::from_ref(self).expose_provenance() as u64)
            }),
        }
    }
}

impl Str {
    /// The most bytes that one string can hold.
    pub const MAX_LEN: usize = u32::MAX as usize;

    // SAFETY: six bytes of padding are the empty short string.
    pub const EMPTY: Str = Str(unsafe { Value::tagged(SHORT_TEXT, LOW_BITS) });

    /// Packs `text` into a value, if it fits. The padding is 0xFF, which UTF-8 never holds.
    #[inline(always)]
    pub const fn short(text: &str) -> Option<Str> {
        let bytes = text.as_bytes();
        if bytes.len() > SHORT_MAX {
            return None;
        }
        let (mut packed, mut at) = (u64::MAX, bytes.len());
        while at > 0 {
            at -= 1;
            packed = packed << 8 | bytes[at] as u64;
        }
        // SAFETY: the low bytes are a whole `str`, and the rest is padding.
        Some(Str(unsafe { Value::tagged(SHORT_TEXT, packed) }))
    }

    /// The string of one ASCII character. The top bit of `byte` is ignored.
    #[inline(always)]
    pub(crate) fn ascii(byte: u8) -> Str {
        // SAFETY: one ASCII byte is a whole `str`, and the rest is padding.
        Str(unsafe { Value::tagged(SHORT_TEXT, !0xFF | u64::from(byte & 0x7F)) })
    }

    #[inline]
    pub fn new(text: &str) -> Str {
        Str::short(text).unwrap_or_else(|| Str::allocate(text, "", text.len()))
    }

    /// Makes a cell for `first` followed by `second`, which together are too long to be short.
    fn allocate(first: &str, second: &str, capacity: usize) -> Str {
        let len = first.len() + second.len();
        let capacity = capacity.next_multiple_of(16).min(Str::MAX_LEN).max(len);
        let mut text = LongText::new(ptr::null(), len, capacity);
        let cell = heap::allocate(layout(capacity)).cast::<TextCell<Header>>();
        // SAFETY: the memory is fresh, with `capacity` bytes behind the fixed part.
        unsafe {
            let bytes = cell.add(1).cast::<u8>();
            bytes.copy_from_nonoverlapping(first.as_ptr(), first.len());
            bytes.add(first.len()).copy_from_nonoverlapping(second.as_ptr(), second.len());
            text.bytes = bytes;
            cell.write(TextCell { header: Header::new(CellKind::Text), text });
            Str(heap::own(cell.cast(), CellKind::Text))
        }
    }

    #[inline(always)]
    pub(crate) fn long(&self) -> Option<&LongText> {
        if self.0.tag() == SHORT_TEXT {
            return None;
        }
        // SAFETY: both other tags point at a live text cell.
        Some(unsafe { &(*self.0.address::<TextCell<Header>>()).text })
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        if let Some(text) = self.long() {
            return text.as_str();
        }
        let padding = (self.0.word() << 16).leading_ones() as usize / 8;
        // SAFETY: the low bytes of the word, up to the padding, are a `str`.
        unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(
                ptr::from_ref(self.0.word()).cast(),
                SHORT_MAX - padding,
            ))
        }
    }

    /// Appends `more`: in place if nothing shares the text, and in amortised constant time.
    pub fn push_str(&mut self, more: &str) {
        let old_len = self.as_str().len();
        let len = old_len + more.len();
        if len <= SHORT_MAX {
            let more = Str::short(more).map_or(LOW_BITS, |more| more.0.bits());
            let kept = self.0.bits() & !(u64::MAX << (8 * old_len));
            // SAFETY: two whole `str`s one after the other, and then the second one's padding.
            *self = Str(unsafe { Value::tagged(SHORT_TEXT, kept | more << (8 * old_len)) });
        } else if self.0.tag() != HEAP_TEXT || !self.0.header().is_some_and(Header::is_unique) {
            *self = Str::allocate(self.as_str(), more, len);
        } else if self.long().is_some_and(|text| len > text.capacity as usize) {
            *self = Str::allocate(self.as_str(), more, len * 2);
        } else {
            // SAFETY: the cell has room and no other owner, so `more` cannot borrow from it.
            unsafe {
                let text = &mut (*self.0.address::<TextCell<Header>>()).text;
                text.bytes
                    .cast_mut()
                    .add(old_len)
                    .copy_from_nonoverlapping(more.as_ptr(), more.len());
                text.len = len as u32;
                text.hash.store(0, Relaxed);
                if *text.char_count.get_mut() != 0 {
                    *text.char_count.get_mut() += more.chars().count() as u32;
                }
                if let Some(offsets) = text.offsets.get_mut().as_mut() {
                    offsets.extend(more.char_indices().map(|(at, _)| (old_len + at) as u32));
                }
            }
        }
    }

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
        let (offsets, capacity) = (*text.offsets.get_mut(), text.capacity);
        if !offsets.is_null() {
            drop(Box::from_raw(offsets));
        }
        alloc::dealloc(cell.cast(), layout(capacity as usize));
    }
}
