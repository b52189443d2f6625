//! One conversion of `sprint`, such as `%08.2f`, which means what it does in Perl.

use std::fmt::{Binary, Display, LowerHex, Octal};

use zuzu_runtime::prelude::*;

use super::{decimal, text_of};

const DEFAULT_PRECISION: usize = 6;

/// From here on, a Number cannot hold every integer.
const INEXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub fn failure(cause: impl Display) -> Thrown {
    Thrown::new(format!("sprint() format failed: {cause}"))
}

pub struct Conversion<'a> {
    pub flags: &'a str,
    pub is_left: bool,
    pub width: usize,
    pub precision: Option<usize>,
    pub code: char,
}

impl Conversion<'_> {
    pub fn write(&self, output: &mut String, value: &Value) -> Result<()> {
        match self.code {
            's' | 'S' => self.text(output, &text_of(value)?),
            'c' | 'C' => {
                let number = value.to_num()?;
                let character = char::from_u32(number as u32).filter(|_| number > -1.0);
                let character = character.ok_or_else(|| self.misfit(Str::from(number)))?;
                self.text(output, &Str::from(&*character.encode_utf8(&mut [0; 4])));
            }
            'd' | 'i' | 'u' | 'x' | 'X' | 'o' | 'b' | 'B' => match value.to_num()? {
                number if number.abs() < INEXACT => self.short_integer(output, number as i64),
                number => self.long_integer(output, value, number)?,
            },
            'f' | 'F' | 'e' | 'E' | 'g' | 'G' => self.real(output, value, value.to_num()?)?,
            code => return Err(failure(format_args!("unknown conversion '%{code}'"))),
        }
        Ok(())
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn is_signed(&self) -> bool {
        matches!(self.code, 'd' | 'i')
    }

    fn misfit(&self, number: Str) -> Thrown {
        failure(format_args!("{number} is out of range for '%{}'", self.code))
    }

    fn text(&self, output: &mut String, text: &Str) {
        let end = self.precision.map_or(text.as_str().len(), |end| text.offset_of(end));
        self.align(output, "", &text.as_str()[..end], self.has('0'));
    }

    /// An unsigned conversion gives the 64 bits of a negative number.
    fn short_integer(&self, output: &mut String, number: i64) {
        let magnitude = if self.is_signed() { number.unsigned_abs() } else { number as u64 };
        self.integer(output, number < 0, self.in_radix(magnitude));
    }

    fn long_integer(&self, output: &mut String, value: &Value, number: f64) -> Result<()> {
        if !number.is_finite() {
            return self.real(output, value, number);
        }
        let mut digits = long_digits(value, number)?;
        digits.truncate(digits.find('.').unwrap_or(digits.len()));
        let misfit = |_| self.misfit(Str::from(number));
        if self.is_signed() || self.code == 'u' && number > 0.0 {
            self.integer(output, number < 0.0, digits);
        } else if number > 0.0 {
            let magnitude: u128 = digits.parse().map_err(misfit)?;
            self.integer(output, false, self.in_radix(magnitude));
        } else {
            let number = format!("-{digits}").parse().map_err(misfit)?;
            self.short_integer(output, number);
        }
        Ok(())
    }

    fn in_radix(&self, number: impl Display + LowerHex + Octal + Binary) -> String {
        match self.code {
            'x' => format!("{number:x}"),
            'X' => format!("{number:x}").to_ascii_uppercase(),
            'o' => format!("{number:o}"),
            'b' | 'B' => format!("{number:b}"),
            _ => number.to_string(),
        }
    }

    /// The precision is the least number of digits.
    fn integer(&self, output: &mut String, is_negative: bool, mut digits: String) {
        let is_zero = digits == "0";
        if let Some(least) = self.precision {
            let needed = if is_zero { "" } else { &digits };
            digits = "0".repeat(least.saturating_sub(needed.len())) + needed;
        }
        let prefix = match self.code {
            'd' | 'i' => self.sign(is_negative),
            _ if !self.has('#') => "",
            'o' if !digits.starts_with('0') => "0",
            'x' if !is_zero => "0x",
            'X' if !is_zero => "0X",
            'b' if !is_zero => "0b",
            'B' if !is_zero => "0B",
            _ => "",
        };
        self.align(output, prefix, &digits, self.has('0') && self.precision.is_none());
    }

    fn real(&self, output: &mut String, value: &Value, number: f64) -> Result<()> {
        if !number.is_finite() {
            let (sign, name) =
                if number.is_nan() { ("", "NaN") } else { (self.sign(number < 0.0), "Inf") };
            self.align(output, sign, name, false);
            return Ok(());
        }
        let (magnitude, precision) = (number.abs(), self.precision.unwrap_or(DEFAULT_PRECISION));
        let (mut digits, exponent) = match self.code {
            'f' | 'F' if magnitude >= INEXACT => {
                (decimal::round(&long_digits(value, number)?, precision), None)
            }
            'f' | 'F' => (decimal::fixed(magnitude, precision), None),
            'e' | 'E' => {
                let (digits, exponent) = decimal::exponential(magnitude, precision);
                (digits, Some(exponent))
            }
            _ => decimal::general(magnitude, precision, self.has('#')),
        };
        if self.has('#') && !digits.contains('.') {
            digits.push('.');
        }
        if let Some(exponent) = exponent {
            let mark = if self.code.is_ascii_uppercase() { 'E' } else { 'e' };
            digits += &format!("{mark}{exponent:+03}");
        }
        self.align(output, self.sign(number.is_sign_negative()), &digits, self.has('0'));
        Ok(())
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        if is_negative {
            "-"
        } else {
            ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or_default()
        }
    }

    /// Fills the width. Zeros go between the prefix and the body, and spaces outside both.
    fn align(&self, output: &mut String, prefix: &str, body: &str, with_zeros: bool) {
        let missing =
            self.width.saturating_sub(prefix.len() + body.chars().take(self.width).count());
        let (before, zeros, after) = if self.is_left {
            (0, 0, missing)
        } else if with_zeros {
            (0, missing, 0)
        } else {
            (missing, 0, 0)
        };
        (0..before).for_each(|_| output.push(' '));
        output.push_str(prefix);
        (0..zeros).for_each(|_| output.push('0'));
        output.push_str(body);
        (0..after).for_each(|_| output.push(' '));
    }
}

/// The magnitude of a large `number`. A String or a BigNum has digits that its Number lacks.
fn long_digits(value: &Value, number: f64) -> Result<String> {
    let shown = value.render()?;
    let digits = shown.as_str().trim().trim_start_matches(['+', '-', '0']);
    let is_decimal = digits.bytes().all(|next| next.is_ascii_digit() || next == b'.');
    Ok(match is_decimal && digits.parse() == Ok(number.abs()) {
        true => digits.to_owned(),
        false => decimal::fixed(number.abs(), 0),
    })
}
