//! Interpolation, and its modifiers. The grammar has checked how each is spelt.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode};
use unicode_segmentation::UnicodeSegmentation;
use zuzu_runtime::prelude::*;

use super::calls::numeric;
use super::errors::bad_argument;
use super::numbers::{Zeros, round, rounding};
use super::values::{characters, show, show_scalar, type_name};
use crate::shared::decimal;
use crate::shared::sequence::repeat_text;

pub fn interpolate(parts: &[&Value]) -> Result<Str> {
    parts.iter().try_fold(Str::EMPTY, |text, part| Ok(text + show(part)?.as_str()))
}

/// What is left to read of a modifier.
struct Modifier<'a>(&'a str);

impl Modifier<'_> {
    fn take(&mut self, expected: &str) -> bool {
        self.0.strip_prefix(expected).map(|rest| self.0 = rest).is_some()
    }

    fn take_one_of(&mut self, choices: &str) -> Option<char> {
        let found = self.0.chars().next().filter(|&first| choices.contains(first))?;
        self.0 = &self.0[1..];
        Some(found)
    }

    fn unsigned(&mut self) -> Option<i64> {
        let rest = self.0.trim_start_matches(|character: char| character.is_ascii_digit());
        let digits = std::mem::replace(&mut self.0, rest).strip_suffix(rest)?;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(i64::MAX))
    }

    fn signed(&mut self) -> i64 {
        let sign = if self.take("-") { -1 } else { 1 };
        sign * self.unsigned().unwrap_or(0)
    }

    fn zeros(&mut self) -> Zeros {
        match self.take_one_of("!-") {
            Some('!') => Zeros::Keep,
            Some(_) => Zeros::Trim,
            None => Zeros::Add,
        }
    }

    fn in_brackets(&self) -> &str {
        self.0.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or_default()
    }
}

pub fn format(value: &Value, spelling: &str) -> Result<Value> {
    let mut modifier = Modifier(spelling);
    let outside_brackets = spelling.split('(').next().unwrap_or_default();
    let text = match spelling {
        "T" => type_name(value).into(),
        "cp" => characters(value)?,
        "esc" => show_scalar(value)?.chars().map(escaped).collect(),
        "re" => escape_for_regex(&show_scalar(value)?),
        _ if modifier.take("Lg") => {
            limited(&Vec::from_iter(show(value)?.graphemes(true)), modifier)
        }
        _ if modifier.take("L") => {
            limited(&Vec::from_iter(show(value)?.split_inclusive(|_| true)), modifier)
        }
        _ if modifier.take("r") => {
            return round(numeric(value)?, modifier.signed(), modifier.zeros(), rounding(None)?);
        }
        _ if modifier.take("t") => {
            return round(numeric(value)?, modifier.signed(), modifier.zeros(), RoundingMode::Down);
        }
        _ if outside_brackets.contains(['x', 'X']) => fixed(numeric(value)?, modifier)?,
        _ if outside_brackets.contains(['e', 'E']) => scientific(numeric(value)?, modifier)?,
        _ => aligned(&show(value)?, modifier)?,
    };
    Ok(text.into())
}

/// As a string literal spells it.
fn escaped(character: char) -> String {
    let (code, usual) = (u32::from(character), character.escape_debug().to_string());
    match code {
        _ if !usual.starts_with("\\u") => usual,
        ..0x80 => format!("\\x{code:02x}"),
        0x80..0x10000 => format!("\\u{code:04x}"),
        _ => format!("\\U{code:08x}"),
    }
}

/// White space is escaped too, so that the text also holds where spacing is free.
pub fn escape_for_regex(text: &str) -> String {
    let escape = |character: char| match character {
        ' ' => "\\ ".into(),
        _ if character.is_whitespace() => escaped(character),
        _ => regex::escape(character.encode_utf8(&mut [0; 4])),
    };
    text.chars().map(escape).collect()
}

/// `10`, `-10(*)` or `10(2A)`
fn aligned(text: &str, mut modifier: Modifier) -> Result<String> {
    let width = modifier.signed();
    let given = modifier.in_brackets();
    let by_code = || u32::from_str_radix(given, 16).ok().and_then(char::from_u32);
    let filler = given.parse().ok().or_else(by_code).unwrap_or(' ');
    let padding = repeat_text(&filler.to_string(), width.abs() - text.chars().count() as i64)?;
    Ok(if width < 0 { [text, &padding] } else { [&padding, text] }.concat())
}

/// `7` or `-7(...)`, which keeps the end.
fn limited(units: &[&str], mut modifier: Modifier) -> String {
    let (limit, mark) = (modifier.signed(), modifier.in_brackets());
    let room = limit.unsigned_abs() as usize;
    if units.len() <= room {
        return units.concat();
    }
    let kept = room.saturating_sub(mark.chars().count());
    let mark = if room == 0 { String::new() } else { mark.to_owned() };
    if limit < 0 {
        mark + &units[units.len() - kept..].concat()
    } else {
        units[..kept].concat() + &mark
    }
}

fn split_sign(text: &str, shows_plus: bool) -> (&str, &str) {
    text.strip_prefix('-').map_or((if shows_plus { "+" } else { "" }, text), |digits| ("-", digits))
}

/// An integer in any base from 2 to 36.
pub fn in_base(number: &Value, base: i64) -> Result<String> {
    match decimal::big(number) {
        whole if whole.is_integer() && (2..=36).contains(&base) => {
            Ok(BigInt::to_str_radix(&whole.with_scale(0).into_bigint_and_scale().0, base as u32))
        }
        _ => bad_argument("expected an integer, and a base from 2 to 36"),
    }
}

/// `X`, `+2x08` or `10x3.2-`
fn fixed(number: &Value, mut modifier: Modifier) -> Result<String> {
    let (shows_plus, base) = (modifier.take("+"), modifier.unsigned().unwrap_or(16));
    let is_upper = modifier.take_one_of("xX") == Some('X');
    let (filler, width) =
        (if modifier.take("0") { "0" } else { " " }, modifier.unsigned().unwrap_or(1));
    let (point, places) =
        (modifier.take_one_of(".,").unwrap_or('.'), modifier.unsigned().unwrap_or(0));
    let number = round(number, places, modifier.zeros(), rounding(None)?)?;
    let text = if base == 10 { decimal::to_text(&number) } else { in_base(&number, base)? };
    let (sign, digits) = split_sign(&text, shows_plus);
    let whole_digits = digits.find('.').unwrap_or(digits.len());
    let padding = repeat_text(filler, width - (whole_digits + sign.len()) as i64)?;
    let digits =
        if is_upper { digits.to_uppercase() } else { digits.replace('.', &point.to_string()) };
    Ok(if filler == "0" { [sign, &padding, &digits] } else { [&padding, sign, &digits] }.concat())
}

/// `e`, or `+1.4-E+2`
fn scientific(number: &Value, mut modifier: Modifier) -> Result<String> {
    let (shows_plus, _) = (modifier.take("+"), modifier.take("1"));
    let (point, places, zeros) =
        (modifier.take_one_of(".,").unwrap_or('.'), modifier.unsigned(), modifier.zeros());
    let letter = modifier.take_one_of("eE").unwrap_or('e');
    let (shows_exponent_plus, exponent_width) =
        (modifier.take("+"), modifier.unsigned().unwrap_or(1));

    let big = decimal::big(number).into_owned();
    let is_zero = decimal::sign(number).is_eq();
    let exponent = if is_zero { 0 } else { big.digits() as i64 - 1 - big.fractional_digit_count() };
    let (digits, scale) = big.into_bigint_and_scale();
    let mut mantissa = decimal::new(BigDecimal::new(digits, scale + exponent))?;
    if let Some(places) = places {
        mantissa = round(&mantissa, places, zeros, rounding(None)?)?;
    }
    let (mantissa, exponent) = (decimal::to_text(&mantissa), exponent.to_string());
    let (sign, mantissa) = split_sign(&mantissa, shows_plus);
    let (exponent_sign, exponent) = split_sign(&exponent, shows_exponent_plus);
    let padding = repeat_text("0", exponent_width - exponent.len() as i64)?;
    let mantissa = mantissa.replace('.', &point.to_string());
    Ok(format!("{sign}{mantissa}{letter}{exponent_sign}{padding}{exponent}"))
}
