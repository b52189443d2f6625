//! Text of up to six bytes, which is kept in the value itself.
//!
//! So single characters cost no allocation, and short strings are compared, counted and cut as
//! integers. After the text comes padding of 0xFF, which UTF-8 never holds.

use super::Str;
use crate::raw::word::{LOW_BITS, SHORT_TEXT, Value};

pub const SHORT_MAX: usize = 6;

const _: () =
    assert!(cfg!(target_endian = "little"), "short strings are read from the low bytes of a value");

/// The top bit of each byte that a short string can use.
const HIGH_BITS: u64 = 0x8080_8080_8080;

/// The tag, and the padding after a character, for each value of that character's first four bits.
static PADDING: [u64; 16] = {
    let (widths, mut padding, mut at) = (b"1111111111112234", [0; 16], 0);
    while at < padding.len() {
        padding[at] = SHORT_TEXT << 48 | LOW_BITS << (8 * (widths[at] - b'0')) & LOW_BITS;
        at += 1;
    }
    padding
};

/// It has no branch on the character's width, which in mixed text would often be mispredicted.
///
/// # Safety
/// The `bytes` must start with a whole character, or be all padding.
#[inline(always)]
pub unsafe fn first_char(bytes: u32) -> Str {
    let word = u64::from(bytes) | PADDING[(bytes >> 4 & 0xF) as usize];
    // SAFETY: what follows the character has become padding, and the rest is the tag.
    Str(unsafe { Value::with_tag(SHORT_TEXT, word) })
}

impl Str {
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

    /// The bytes of short text, and then padding. Reads that overlap take the place of a loop.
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
        Str::ascii_prefix(byte.into(), 1)
    }

    /// The string of up to six of the low `bytes`, whose top bits are ignored.
    #[inline(always)]
    pub(super) fn ascii_prefix(bytes: u64, count: usize) -> Str {
        let packed = bytes & !HIGH_BITS | u64::MAX << (8 * count.min(SHORT_MAX));
        // SAFETY: ASCII bytes are a whole `str`, and the rest is padding.
        Str(unsafe { Value::tagged(SHORT_TEXT, packed) })
    }

    /// The code of its character, if it has only one and that is ASCII.
    #[inline(always)]
    pub fn as_ascii(&self) -> Option<u8> {
        (self.bits() | 0x7F == Str::ascii(0x7F).bits()).then_some(self.bits() as u8)
    }

    /// The byte length of a short string.
    #[inline(always)]
    pub(super) fn short_len(&self) -> usize {
        SHORT_MAX - (self.0.word() << 16).leading_ones() as usize / 8
    }

    /// The top bit of each byte of a short string that continues a character.
    #[inline(always)]
    fn continuations(&self) -> u64 {
        self.bits() & !(self.bits() << 1) & HIGH_BITS
    }

    /// The number of characters in a short string.
    #[inline(always)]
    pub(crate) fn short_char_count(&self) -> usize {
        let continued = (self.continuations() >> 7).wrapping_mul(u64::MAX / 0xFF) >> 56;
        self.short_len() - continued as usize
    }

    /// Where the character at `index` starts in a short string. Padding counts as characters, and
    /// there is none after the sixth byte.
    #[inline(always)]
    fn short_start(&self, index: usize) -> usize {
        if self.continuations() == 0 {
            return index.min(SHORT_MAX);
        }
        let starts = self.continuations() ^ HIGH_BITS;
        let rest = (0..index.min(SHORT_MAX)).fold(starts, |rest, _| rest & rest.wrapping_sub(1));
        (rest | 1 << (8 * SHORT_MAX)).trailing_zeros() as usize / 8
    }

    /// The byte offset of the character at `index` of a short string, or else its length.
    #[inline(never)]
    pub(crate) fn short_offset(&self, index: usize) -> usize {
        self.short_start(index).min(self.short_len())
    }

    /// The character at `index` of a short string, or else `""`.
    #[inline(always)]
    pub(crate) fn short_char(&self, index: usize) -> Str {
        assert!(self.long().is_none());
        let rest = (self.bits() | !LOW_BITS) as i64 >> (8 * self.short_start(index));
        // SAFETY: the rest starts with a character or with padding, and ends in padding.
        unsafe { first_char(rest as u32) }
    }

    /// Appends `more`, if the result is short. Gives whether it did.
    #[inline(always)]
    pub(super) fn push_short(&mut self, more: &Str) -> bool {
        let fits = self.long().is_none()
            && more.long().is_none()
            && self.short_len() + more.short_len() <= SHORT_MAX;
        if fits {
            let used = 8 * self.short_len();
            let packed = self.bits() & !(u64::MAX << used) | more.bits() << used;
            // SAFETY: two whole `str`s one after the other, and then the second one's padding.
            *self = Str(unsafe { Value::tagged(SHORT_TEXT, packed) });
        }
        fits
    }

    /// An integer that sorts as its first six bytes do.
    #[inline(always)]
    pub(crate) fn leading_key(&self) -> u64 {
        let word = match self.long() {
            // SAFETY: long text has more than six bytes.
            Some(text) => unsafe {
                let front = text.bytes.cast::<u32>().read_unaligned();
                u64::from(front) | u64::from(text.bytes.add(4).cast::<u16>().read_unaligned()) << 32
            },
            None => self.bits(),
        };
        // Adding one to each byte turns the padding into zeros, which sort first.
        (((word & !HIGH_BITS) + (HIGH_BITS >> 7)) ^ (word & HIGH_BITS)).swap_bytes() >> 16
    }
}
