//! File names and arguments as Strings, and back, with nothing lost.
//!
//! On Unix they are bytes. Each byte that is not part of valid UTF-8 becomes one of the last 128
//! characters of U+10FExx, which are for private use. So do the bytes of those characters themselves.

use std::ffi::{OsStr, OsString};

use crate::raw::{Str, Value};
use crate::thrown::Result;

/// A value as a name or an argument, for [`encode`]. A BinaryString stands for its very bytes.
pub fn name(value: &Value) -> Result<Str> {
    #[cfg(unix)]
    if let Some(bytes) = value.as_bytes() {
        return Ok(decode(std::os::unix::ffi::OsStrExt::from_bytes(bytes)));
    }
    value.render()
}

#[cfg(unix)]
const FIRST: u32 = 0x10_FE00;

#[cfg(unix)]
fn byte_of(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(FIRST)?).ok().filter(|byte| !byte.is_ascii())
}

#[cfg(unix)]
pub fn decode(name: &OsStr) -> Str {
    let escaped = |&byte: &u8| char::from_u32(FIRST + u32::from(byte));
    let mut text = String::with_capacity(name.len());
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            match byte_of(character) {
                Some(_) => text.extend(character.to_string().as_bytes().iter().filter_map(escaped)),
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().filter_map(escaped));
    }
    text.into()
}

#[cfg(unix)]
pub fn encode(text: &str) -> OsString {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match byte_of(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    std::os::unix::ffi::OsStringExt::from_vec(bytes)
}

#[cfg(not(unix))]
pub fn decode(name: &OsStr) -> Str {
    Str::new(&name.to_string_lossy())
}

#[cfg(not(unix))]
pub fn encode(text: &str) -> OsString {
    text.into()
}
