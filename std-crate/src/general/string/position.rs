//! Finding text and characters by position.

use zuzu_runtime::prelude::*;

use super::to_count;

#[inline]
pub fn substr(args: Args) -> Result<Value> {
    let ([text, start], [length]) = args.with_optional()?;
    let (text, start) = (text.render()?, to_count(start)?);
    Ok(match length.map_or(Ok(usize::MAX), to_count)? {
        1 => text.char_at(start).unwrap_or_default(),
        length => text.substring(start..start.saturating_add(length)),
    }
    .into())
}

pub fn index(args: Args) -> Result<Value> {
    let ([text, needle], [start]) = args.with_optional()?;
    let (text, needle) = (text.render()?, needle.render()?);
    let from = match start.map_or(Ok(0), to_count)? {
        0 => 0,
        start if start <= text.char_count() => text.offset_of(start),
        _ => return Ok(position(&text, None)),
    };
    let found = find(&text.as_str()[from..], needle.as_str());
    Ok(position(&text, found.map(|offset| from + offset)))
}

pub fn rindex(args: Args) -> Result<Value> {
    let ([text, needle], [last_start]) = args.with_optional()?;
    let (text, needle) = (text.render()?, needle.render()?);
    let end = last_start.map_or(Ok(usize::MAX), to_count)?.saturating_add(needle.char_count());
    let found = text.as_str()[..text.offset_of(end)].rfind(needle.as_str());
    Ok(position(&text, found))
}

/// Like `str::find`, without the cost of preparing a searcher for what is often a short search.
fn find(text: &str, needle: &str) -> Option<usize> {
    match *needle.as_bytes() {
        [byte] => memchr::memchr(byte, text.as_bytes()),
        _ => memchr::memmem::find(text.as_bytes(), needle.as_bytes()),
    }
}

/// The character position of a byte offset, or -1 for none.
fn position(text: &Str, offset: Option<usize>) -> Value {
    offset.map_or(-1.0, |offset| text.index_of(offset) as f64).into()
}

pub fn contains(args: Args) -> Result<Value> {
    test(args, |text, needle| find(text, needle).is_some())
}

pub fn starts_with(args: Args) -> Result<Value> {
    test(args, |text, prefix| text.starts_with(prefix))
}

pub fn ends_with(args: Args) -> Result<Value> {
    test(args, |text, suffix| text.ends_with(suffix))
}

#[inline]
fn test(args: Args, holds: impl Fn(&str, &str) -> bool) -> Result<Value> {
    let [text, part] = args.exactly()?;
    Ok(holds(text.render()?.as_str(), part.render()?.as_str()).into())
}

#[inline]
pub fn chr(args: Args) -> Result<Value> {
    let [code] = args.exactly()?;
    let code = to_integer(code, "chr() expects an integer")?;
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => Ok(Str::from(character).into()),
        None if (0xD800..=0xDFFF).contains(&code) => {
            Err(Thrown::new("chr() rejects surrogate code points"))
        }
        None => Err(Thrown::new("chr() expects a Unicode code point in 0..0x10FFFF")),
    }
}

#[inline]
pub fn ord(args: Args) -> Result<Value> {
    let ([text], [index]) = args.with_optional()?;
    let text = text.render()?;
    let index = index.map_or(Ok(0), |index| to_integer(index, "ord() expects an integer"))?;
    let offset = match index {
        0 => 0,
        _ => text.offset_of(usize::try_from(index).unwrap_or(usize::MAX)),
    };
    match text.as_str()[offset..].chars().next() {
        Some(character) => Ok(f64::from(u32::from(character)).into()),
        None => Err(Thrown::new("ord() index out of range")),
    }
}

#[inline]
fn to_integer(value: &Value, complaint: &str) -> Result<i64> {
    let number = value.to_num()?;
    if num::trunc(number) == number { Ok(number as i64) } else { Err(Thrown::new(complaint)) }
}
