//! `sprint`, which formats as C's `printf` does.

use std::iter::repeat_n;

use zuzu_runtime::prelude::*;

use super::{check_size, decimal};

const DEFAULT_PRECISION: usize = 6;

pub fn sprint(args: Args) -> Result<Value> {
    args.expect(1, usize::MAX)?;
    let format = args.positional()[0].render()?;
    let mut scanner = Scanner { rest: format.as_str(), values: args.positional()[1..].iter() };
    let mut output = String::with_capacity(scanner.rest.len() + 16);
    while let Some((literal, rest)) = scanner.rest.split_once('%') {
        output += literal;
        scanner.rest = rest;
        match scanner.conversion()? {
            Conversion { code: '%', .. } => output.push('%'),
            conversion => conversion.write(&mut output, scanner.value()?)?,
        }
    }
    Ok((output + scanner.rest).into())
}

fn failure(cause: impl std::fmt::Display) -> Thrown {
    Thrown::new(format!("sprint() format failed: {cause}"))
}

/// What is left of the format and of the values to put into it.
struct Scanner<'a> {
    rest: &'a str,
    values: std::slice::Iter<'a, &'a Value>,
}

impl<'a> Scanner<'a> {
    fn value(&mut self) -> Result<&'a Value> {
        self.values.next().copied().ok_or_else(|| failure("not enough arguments"))
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken;
        let end = self.rest.find(|next| !wanted(next)).unwrap_or(self.rest.len());
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    fn skip(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    /// Reads what follows a `%`.
    fn conversion(&mut self) -> Result<Conversion<'a>> {
        let flags = self.take_while(|flag| matches!(flag, '-' | '0' | '+' | ' ' | '#'));
        let width = self.size()?;
        let precision = if self.skip('.') { Some(self.size()?) } else { None };
        // C's length modifiers say nothing about a Number.
        self.take_while(|modifier| matches!(modifier, 'h' | 'l' | 'L' | 'q' | 'j' | 'z' | 't'));
        let mut rest = self.rest.chars();
        let code = rest.next().ok_or_else(|| failure("the format ends inside a conversion"))?;
        self.rest = rest.as_str();
        Ok(Conversion { flags, width, precision, code })
    }

    /// A width or a precision: digits, or `*` for the next value.
    fn size(&mut self) -> Result<usize> {
        let size = if self.skip('*') {
            super::to_count(self.value()?)?
        } else {
            match self.take_while(|digit| digit.is_ascii_digit()) {
                "" => 0,
                digits => digits.parse().unwrap_or(usize::MAX),
            }
        };
        check_size(size, "sprint").map(|()| size)
    }
}

struct Conversion<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    code: char,
}

impl Conversion<'_> {
    fn write(&self, output: &mut String, value: &Value) -> Result<()> {
        match self.code {
            's' | 'S' => {
                let text = value.render()?;
                let end = self.precision.map_or(text.as_str().len(), |end| text.offset_of(end));
                self.align(output, "", &text.as_str()[..end], false);
            }
            'c' | 'C' => {
                let character = char::from_u32(value.to_num()? as u32);
                let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
                self.align(output, "", character.encode_utf8(&mut [0; 4]), false);
            }
            'd' | 'i' | 'u' | 'x' | 'X' | 'o' => self.integer(output, value.to_num()? as i64),
            'f' | 'F' | 'e' | 'E' | 'g' | 'G' => self.real(output, value.to_num()?),
            code => return Err(failure(format_args!("unknown conversion '%{code}'"))),
        }
        Ok(())
    }

    fn integer(&self, output: &mut String, number: i64) {
        let marked = |marker| if self.flags.contains('#') { marker } else { "" };
        let (prefix, digits) = match self.code {
            'x' => (marked("0x"), format!("{number:x}")),
            'X' => (marked("0X"), format!("{number:X}")),
            'o' => (marked("0"), format!("{number:o}")),
            _ => (self.sign(number < 0), number.unsigned_abs().to_string()),
        };
        self.align(output, prefix, &digits, true);
    }

    fn real(&self, output: &mut String, number: f64) {
        let precision = self.precision.unwrap_or(DEFAULT_PRECISION);
        let mut digits = match self.code {
            _ if number.is_nan() => "nan".to_owned(),
            _ if number.is_infinite() => "inf".to_owned(),
            'f' | 'F' => decimal::fixed(number.abs(), precision),
            'e' | 'E' => decimal::exponential(number.abs(), precision),
            _ => decimal::general(number.abs(), precision),
        };
        if self.code.is_ascii_uppercase() {
            digits.make_ascii_uppercase();
        }
        let sign = self.sign(number.is_sign_negative() && !number.is_nan());
        self.align(output, sign, &digits, number.is_finite());
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        if is_negative {
            "-"
        } else {
            ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or_default()
        }
    }

    /// Fills the width. Zeros go between the prefix and the digits, and spaces outside both.
    fn align(&self, output: &mut String, prefix: &str, body: &str, is_digits: bool) {
        let missing =
            self.width.saturating_sub(prefix.len() + body.chars().take(self.width).count());
        let (before, zeros, after) = if self.flags.contains('-') {
            (0, 0, missing)
        } else if is_digits && self.flags.contains('0') {
            (0, missing, 0)
        } else {
            (missing, 0, 0)
        };
        output.extend(repeat_n(' ', before));
        output.push_str(prefix);
        output.extend(repeat_n('0', zeros));
        output.push_str(body);
        output.extend(repeat_n(' ', after));
    }
}
