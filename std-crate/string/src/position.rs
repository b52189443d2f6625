//! Finding text by its position, and its position by the text.

use zuzu_runtime::ops::Index;
use zuzu_std_core::prelude::*;

use super::{Text, to_count};

/// Up to this many bytes are searched sooner than `memchr` is ready.
const MAX_NEAR: usize = 96;

#[library::functions]
pub mod functions {
    use super::*;

    /// `substr( text, start, length )`
    #[shortcut]
    #[inline]
    pub fn substr(text: &Str, start: impl Index, length: impl Index) -> Str {
        match to_count(length) {
            1 => text.char_or_empty(to_count(start)),
            length => text.substring(to_count(start)..to_count(start).saturating_add(length)),
        }
    }

    /// `substr( text, start )`
    #[shortcut]
    #[name("substr")]
    #[inline]
    pub fn rest(text: &Str, start: impl Index) -> Str {
        text.substring(to_count(start)..usize::MAX)
    }

    /// The characters from `start` on: `length` of them, or else all.
    #[name("substr")]
    #[inline]
    pub fn substr_of(text: Text, start: f64, length: Option<f64>) -> Result<Str> {
        Ok(substr(&text, start, length.unwrap_or(f64::INFINITY)))
    }

    /// `index( text, needle )`
    #[shortcut]
    #[inline]
    pub fn index(text: &Str, needle: &Str) -> Position {
        search(text, needle, 0)
    }

    /// `index( text, needle, start )`
    #[shortcut]
    #[name("index")]
    #[inline]
    pub fn index_from(text: &Str, needle: &Str, start: impl Index) -> Position {
        search(text, needle, to_count(start))
    }

    /// Where `needle` first stands in `text`, at `start` or after it, or else -1.
    #[name("index")]
    pub fn index_of(text: Text, needle: Text, start: Option<f64>) -> Result<Position> {
        Ok(index_from(&text, &needle, start.unwrap_or(0.0)))
    }

    /// Where `needle` last stands in `text`, at `last_start` or before it, or else -1.
    pub fn rindex(text: Text, needle: Text, last_start: Option<f64>) -> Result<Position> {
        let end = last_start.map_or(usize::MAX, to_count).saturating_add(needle.char_count());
        Ok(position(&text, text.as_str()[..text.offset_of(end)].rfind(needle.as_str())))
    }

    /// Whether `part` is somewhere in `text`.
    pub fn contains(text: &Str, part: &Str) -> bool {
        find(text.as_str(), part.as_str()).is_some()
    }

    /// Whether `text` begins with `prefix`.
    pub fn starts_with(text: &Str, prefix: &Str) -> bool {
        text.as_str().starts_with(prefix.as_str())
    }

    /// Whether `text` ends with `suffix`.
    pub fn ends_with(text: &Str, suffix: &Str) -> bool {
        text.as_str().ends_with(suffix.as_str())
    }
}

#[inline(never)]
fn search(text: &Str, needle: &Str, start: usize) -> Position {
    let near = || find_near(text.known_ascii()?.get(start..)?, needle.as_ascii()?);
    match near() {
        Some(found) => found.map_or(-1, |offset| (start + offset) as Position),
        None => search_far(text, needle, start),
    }
}

#[inline(never)]
fn search_far(text: &Str, needle: &Str, start: usize) -> Position {
    let from = match start {
        0 => 0,
        _ if start <= text.char_count() => text.offset_of(start),
        _ => return -1,
    };
    position(text, find(&text.as_str()[from..], needle.as_str()).map(|offset| from + offset))
}

/// Like `str::find`, without the cost of preparing a searcher for what is often a short search.
#[inline(always)]
fn find(text: &str, needle: &str) -> Option<usize> {
    match *needle.as_bytes() {
        [byte] => find_near(text.as_bytes(), byte)
            .unwrap_or_else(|| memchr::memchr(byte, text.as_bytes())),
        _ => memchr::memmem::find(text.as_bytes(), needle.as_bytes()),
    }
}

/// Searches a short text, such as an alphabet, a word at a time. A longer one gives no answer.
#[inline(always)]
fn find_near(text: &[u8], byte: u8) -> Option<Option<usize>> {
    const ONES: u64 = u64::MAX / 0xFF;
    let in_word = |start: usize, word: &[u8; 8]| {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(byte));
        let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        (zeros != 0).then(|| start + zeros.trailing_zeros() as usize / 8)
    };
    (text.len() <= MAX_NEAR).then(|| match text.last_chunk() {
        Some(last) => {
            let mut words = text.as_chunks().0.iter().enumerate();
            words
                .find_map(|(at, word)| in_word(8 * at, word))
                .or_else(|| in_word(text.len() - 8, last))
        }
        None => text.iter().position(|&it| it == byte),
    })
}

/// The character position of a byte offset, or -1 for none.
#[inline(always)]
fn position(text: &Str, offset: Option<usize>) -> Position {
    offset.map_or(-1, |offset| text.index_of(offset) as Position)
}
