//! Characters as codes, and text as bytes.

use zuzu_runtime::ops::Index;
use zuzu_std_core::prelude::*;

use super::Text;

#[library::functions]
pub mod functions {
    use super::*;

    /// The character that has a Unicode code point.
    #[inline]
    pub fn chr(code: impl Index) -> Result<Str> {
        let code = integer(code, "chr() expects an integer")?;
        match u32::try_from(code).ok().and_then(char::from_u32) {
            Some(character) => Ok(character.into()),
            None => Err(no_such_character(code)),
        }
    }

    /// `ord( text )`
    #[shortcut]
    #[inline]
    pub fn ord(text: &Str) -> Result<CodePoint> {
        text.as_ascii().map_or_else(|| code_of_first(text.as_str()), |byte| Ok(byte.into()))
    }

    /// `ord( text, index )`
    #[shortcut]
    #[name("ord")]
    #[inline]
    pub fn ord_at(text: &Str, index: impl Index) -> Result<CodePoint> {
        let index = usize::try_from(integer(index, "ord() expects an integer")?);
        ord(&text.char_or_empty(index.unwrap_or(usize::MAX)))
    }

    /// The Unicode code point of the character at `index`, or else of the first.
    #[name("ord")]
    pub fn ord_of(text: Text, index: Option<f64>) -> Result<CodePoint> {
        ord_at(&text, index.unwrap_or(0.0))
    }

    /// The built-in function that gives the UTF-8 bytes of a String.
    #[constant]
    pub fn to_binary() -> Value {
        builtin::TO_BINARY.value()
    }

    /// The built-in function that reads bytes as UTF-8.
    #[constant]
    pub fn to_string() -> Value {
        builtin::TO_STRING.value()
    }
}

#[cold]
fn no_such_character(code: i64) -> Thrown {
    Thrown::new(match code {
        0xD800..=0xDFFF => "chr() rejects surrogate code points",
        _ => "chr() expects a Unicode code point in 0..0x10FFFF",
    })
}

#[inline(never)]
fn code_of_first(text: &str) -> Result<CodePoint> {
    let first = text.chars().next().ok_or_else(|| Thrown::new("ord() index out of range"))?;
    Ok(u32::from(first).into())
}

#[inline(always)]
fn integer(number: impl Index, complaint: &str) -> Result<i64> {
    if number.is_whole() { Ok(number.to_i64()) } else { Err(Thrown::new(complaint)) }
}
