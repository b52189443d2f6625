//! `sprint`, which reads a format as Perl's `sprintf` does.

use zuzu_std_core::prelude::*;

use super::conversion::{Conversion, failure};
use super::{Text, check_size};

#[library::functions]
pub mod functions {
    use super::*;

    /// The `format` with the `values` in it, as Perl's `sprintf` puts them.
    pub fn sprint(format: Text, values: &[&Data]) -> Result<Str> {
        let mut scanner = Scanner { rest: format.as_str(), values, used: 0 };
        let mut output = String::with_capacity(scanner.rest.len() + 16);
        while let Some(at) = scanner.rest.bytes().position(|byte| byte == b'%') {
            output += &scanner.rest[..at];
            scanner.rest = &scanner.rest[at + 1..];
            let position = scanner.position();
            match scanner.conversion()? {
                Conversion { code: '%', .. } => output.push('%'),
                conversion => conversion.write(&mut output, scanner.value(position)?)?,
            }
        }
        Ok((output + scanner.rest).into())
    }
}

/// What is left of the format, and the values to put into it.
struct Scanner<'a> {
    rest: &'a str,
    values: &'a [&'a Value],
    used: usize,
}

impl<'a> Scanner<'a> {
    /// Reads the `2$` that picks the second value.
    fn position(&mut self) -> Option<usize> {
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let rest = self.rest[digits..].strip_prefix('$')?;
        let position = self.rest[..digits].parse::<usize>().ok()?.checked_sub(1)?;
        self.rest = rest;
        Some(position)
    }

    /// The value at a position, or else the next.
    fn value(&mut self, position: Option<usize>) -> Result<&'a Value> {
        let value = self.values.get(position.unwrap_or(self.used));
        self.used += usize::from(position.is_none());
        value.copied().ok_or_else(|| failure("not enough arguments"))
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

    /// A negative width aligns to the left, and a negative precision is none.
    fn conversion(&mut self) -> Result<Conversion<'a>> {
        let flags = self.take_while(|flag| matches!(flag, '-' | '0' | '+' | ' ' | '#'));
        let width = self.size()?;
        let precision = if self.skip('.') { self.size()?.try_into().ok() } else { None };
        // C's length modifiers say nothing about a Number.
        self.take_while(|modifier| matches!(modifier, 'h' | 'l' | 'L' | 'q' | 'j' | 'z' | 't'));
        let mut rest = self.rest.chars();
        let code = rest.next().ok_or_else(|| failure("the format ends inside a conversion"))?;
        self.rest = rest.as_str();
        let is_left = width < 0 || flags.contains('-');
        Ok(Conversion { flags, is_left, width: width.unsigned_abs(), precision, code })
    }

    /// A width or a precision: digits, or `*` for a value.
    fn size(&mut self) -> Result<isize> {
        let size = if self.skip('*') {
            let position = self.position();
            self.value(position)?.to_num()? as isize
        } else {
            match self.take_while(|digit| digit.is_ascii_digit()) {
                "" => 0,
                digits => digits.parse().unwrap_or(isize::MAX),
            }
        };
        check_size(size.unsigned_abs(), "sprint").map(|()| size)
    }
}
