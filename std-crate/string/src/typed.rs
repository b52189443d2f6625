//! The commonest functions of `std/string`, for arguments whose types are proven. They change
//! together with the compiler.

#![cfg_attr(feature = "project", warn(missing_docs))]

use zuzu_runtime::ops::{Index, Operand};
use zuzu_runtime::prelude::*;

/// A position or a count. Fractions are dropped, and a negative number counts as zero.
#[inline(always)]
fn count(number: impl Index) -> usize {
    number.to_i64().max(0) as usize
}

/// `substr( text, start, length )`
#[inline]
pub fn substr(text: &Str, start: impl Index, length: impl Index) -> Str {
    match count(length) {
        1 => character(text, count(start)),
        length => text.substring(count(start)..count(start).saturating_add(length)),
    }
}

/// The same, for arguments of any type.
#[inline]
pub fn substr_of(text: &Value, start: impl Operand, length: impl Operand) -> Result<Str> {
    part_of(text, &start.lend(), &length.lend())
}

#[inline(never)]
fn part_of(text: &Value, start: &Value, length: &Value) -> Result<Str> {
    match text.as_text() {
        Some(text) if length.as_num() == Some(1.0) => {
            Ok(text.char_at(count(start.to_num()?)).unwrap_or_default())
        }
        Some(text) => Ok(substr(text, start.to_num()?, length.to_num()?)),
        None => part_of(super::text_of(text)?.as_value(), start, length),
    }
}

#[inline(never)]
fn character(text: &Str, index: usize) -> Str {
    text.char_at(index).unwrap_or_default()
}

/// `substr( text, start )`
#[inline]
pub fn rest(text: &Str, start: impl Index) -> Str {
    text.substring(count(start)..usize::MAX)
}

/// `index( text, needle )`
#[inline]
pub fn index(text: &Str, needle: &Str) -> i64 {
    search(text, needle, 0)
}

/// `index( text, needle, start )`
#[inline]
pub fn index_from(text: &Str, needle: &Str, start: impl Index) -> i64 {
    search(text, needle, count(start))
}

#[inline(never)]
fn search(text: &Str, needle: &Str, start: usize) -> i64 {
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
        [byte] => memchr::memchr(byte, text.as_bytes()),
        _ => memchr::memmem::find(text.as_bytes(), needle.as_bytes()),
    }
}

/// The character position of a byte offset, or -1 for none.
#[inline]
pub(super) fn position(text: &Str, offset: Option<usize>) -> i64 {
    offset.map_or(-1, |offset| text.index_of(offset) as i64)
}

/// `contains( text, part )`
pub fn contains(text: &Str, part: &Str) -> bool {
    find(text.as_str(), part.as_str()).is_some()
}

/// `starts_with( text, prefix )`
pub fn starts_with(text: &Str, prefix: &Str) -> bool {
    text.as_str().starts_with(prefix.as_str())
}

/// `ends_with( text, suffix )`
pub fn ends_with(text: &Str, suffix: &Str) -> bool {
    text.as_str().ends_with(suffix.as_str())
}

/// `trim( text )`
pub fn trim(text: &Str) -> Str {
    text.part(text.as_str().trim())
}

/// `chr( code )`
#[inline]
pub fn chr(code: impl Index) -> Result<Str> {
    let code = integer(code, "chr() expects an integer")?;
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => Ok(character.into()),
        None => Err(no_such_character(code)),
    }
}

#[cold]
fn no_such_character(code: i64) -> Thrown {
    Thrown::new(match code {
        0xD800..=0xDFFF => "chr() rejects surrogate code points",
        _ => "chr() expects a Unicode code point in 0..0x10FFFF",
    })
}

/// `ord( text )`
pub fn ord(text: &Str) -> Result<i64> {
    code_of_first(text.as_str())
}

/// `ord( text, index )`
#[inline]
pub fn ord_at(text: &Str, index: impl Index) -> Result<i64> {
    let index = usize::try_from(integer(index, "ord() expects an integer")?).unwrap_or(usize::MAX);
    code_of_first(&text.as_str()[text.offset_of(index)..])
}

#[inline]
fn code_of_first(text: &str) -> Result<i64> {
    let first = text.chars().next().ok_or_else(|| Thrown::new("ord() index out of range"))?;
    Ok(u32::from(first).into())
}

#[inline(always)]
fn integer(number: impl Index, complaint: &str) -> Result<i64> {
    if number.is_whole() { Ok(number.to_i64()) } else { Err(Thrown::new(complaint)) }
}
