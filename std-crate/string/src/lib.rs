//! `std/string`

#![forbid(unsafe_code)]

mod assemble;
mod case;
mod characters;
mod conversion;
mod decimal;
mod pattern;
mod position;
mod sprint;
mod trim;
pub mod xml_escape;

use std::borrow::Cow;
use std::ops::Deref;

use zuzu_runtime::ops::Index;
use zuzu_runtime::text::check_size;
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/string");

module! {
    /// Searching, cutting, joining and formatting text.
    ///
    /// Every function takes any value for text and reads it as `say` would show it, but changes no
    /// bytes that are not UTF-8. Positions and widths count characters.
    functions: assemble::functions, case::functions, characters::functions, pattern::functions,
        position::functions, sprint::functions, trim::functions;
}

/// A position or a count. Fractions are dropped, and a negative number counts as zero.
#[inline(always)]
fn to_count(number: impl Index) -> usize {
    #[cold]
    #[inline(never)]
    fn clamped(number: f64) -> usize {
        (number as i64).max(0) as usize
    }

    // A position is quicker to find than a conversion that saturates, and as a rule is the same.
    let position = number.position().filter(|&position| position < isize::MAX as usize);
    position.unwrap_or_else(|| clamped(number.to_f64()))
}

/// An argument that is read by [`text_of`].
struct Text<'a>(Cow<'a, Str>);

impl<'a> Parameter<'a> for Text<'a> {
    const TAKES: &'static str = "Data";

    #[inline(always)]
    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(match value.as_text() {
            Some(text) => Cow::Borrowed(text),
            None => Cow::Owned(text_of(value)?),
        }))
    }
}

impl Deref for Text<'_> {
    type Target = Str;

    #[inline(always)]
    fn deref(&self) -> &Str {
        &self.0
    }
}

/// A value as `say` shows it, unless that would put U+FFFD in place of some bytes.
#[inline(never)]
fn text_of(value: &Value) -> Result<Str> {
    match value.as_bytes().map(str::from_utf8) {
        Some(Err(error)) => Err(not_text(error)),
        _ => value.render(),
    }
}

#[cold]
fn not_text(error: std::str::Utf8Error) -> Thrown {
    let at = error.valid_up_to();
    Thrown::new(format!(
        "the BinaryString is not UTF-8 at byte {at}; make it a String with std/string/encode"
    ))
}
