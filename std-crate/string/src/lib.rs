//! `std/string`
//!
//! Every function takes any value for text and reads it as `say` would show it, but changes no
//! bytes that are not UTF-8. Positions and widths count characters.

#![forbid(unsafe_code)]

mod assemble;
mod case;
mod conversion;
mod decimal;
mod pattern;
mod position;
mod sprint;
mod trim;
pub mod typed;
pub mod xml_escape;

use assemble::{join, pad, repeat};
use case::{camel, kebab, snake, title};
use pattern::{matches, pattern_to_regexp, quotemeta, replace, search, split};
use position::{chr, contains, ends_with, index, ord, rindex, starts_with, substr};
use sprint::sprint;
use trim::{chomp, trim};
use zuzu_runtime::prelude::*;
use zuzu_runtime::text::check_size;
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/string");

exports! {
    camel = function(camel),
    chomp = function(chomp),
    chr = function(chr),
    contains = function(contains),
    ends_with = function(ends_with),
    index = function(index),
    join = function(join),
    kebab = function(kebab),
    matches = function(matches),
    ord = function(ord),
    pad = function(pad),
    pattern_to_regexp = function(pattern_to_regexp),
    quotemeta = function(quotemeta),
    repeat = function(repeat),
    replace = function(replace),
    rindex = function(rindex),
    search = function(search),
    snake = function(snake),
    split = function(split),
    sprint = function(sprint),
    starts_with = function(starts_with),
    substr = function(substr),
    title = function(title),
    to_binary = lazy(to_binary),
    to_string = lazy(to_string),
    trim = function(trim),
}

/// A position or a count. Fractions are dropped, and a negative number counts as zero.
#[inline]
fn to_count(value: &Value) -> Result<usize> {
    // Baseline x86-64 converts to a signed integer in one instruction, but not to an unsigned one.
    Ok((value.to_num()? as i64).max(0) as usize)
}

/// A value as `say` shows it, unless that would put U+FFFD in place of some bytes.
#[inline]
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

fn to_binary() -> Value {
    builtin::TO_BINARY.value()
}

fn to_string() -> Value {
    builtin::TO_STRING.value()
}
