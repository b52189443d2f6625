//! Operators on Numbers that Rust does not spell, and Numbers as text.

use std::fmt::Write;

use crate::ops::{Index, Operand};
use crate::raw::{Str, truncate};
use crate::thrown::{Result, Thrown};

/// Every integer of smaller magnitude is exactly an `f64`.
const EXACT_LIMIT: f64 = 9_007_199_254_740_992.0;

/// A Number that is proven whole, as an integer.
#[inline(always)]
pub fn whole(a: f64) -> i64 {
    truncate(a)
}

/// A whole Number after a step of one. At ±2⁵³ an `f64` stops counting, so this does too.
#[inline(always)]
pub fn capped(a: i64) -> i64 {
    a.clamp(-(1 << 53), 1 << 53)
}

/// `a mod b`, where `a` is not negative and `b` is positive.
#[inline(always)]
pub fn whole_rem(a: i64, b: i64) -> i64 {
    (a as u64 % b as u64) as i64
}

/// `a « count`, where the count is not negative and no bit is lost.
#[inline(always)]
pub fn whole_shift_left(a: i64, count: i64) -> i64 {
    a << count.min(63)
}

/// `a » count`, where the count is not negative.
#[inline(always)]
pub fn whole_shift_right(a: i64, count: i64) -> i64 {
    a >> count.min(63)
}

/// A Number as a condition.
#[inline]
pub fn is_true(a: f64) -> bool {
    a != 0.0
}

/// `a mod b`: the remainder, with the sign of `a`.
#[inline]
pub fn rem(a: impl Index, b: impl Index) -> f64 {
    match (a.as_natural(), b.as_natural()) {
        (Some(dividend), Some(divisor @ 1..)) => (dividend % divisor) as i64 as f64,
        _ => float_rem(a.to_f64(), b.to_f64()),
    }
}

/// Whether `a` is a whole Number from 0 to `most`.
#[inline]
pub fn is_natural(a: impl Operand, most: f64) -> bool {
    a.as_num().is_some_and(|a| a <= most && a.as_natural().is_some())
}

/// Out of line, so that the optimiser does not compute it speculatively.
#[cold]
#[inline(never)]
fn float_rem(a: f64, b: f64) -> f64 {
    a % b
}

/// `a ∣ b`
#[inline]
pub fn divides(a: f64, b: f64) -> bool {
    rem(b, a) == 0.0
}

/// `a ∤ b`, which is the remainder rather than a Boolean.
#[inline]
pub fn not_divides(a: f64, b: f64) -> f64 {
    rem(b, a)
}

/// `a ** b`
#[inline]
pub fn pow(a: f64, b: f64) -> f64 {
    if b == 2.0 { a * a } else { float_pow(a, b) }
}

/// Out of line, so that the optimiser cannot swap in a formula that rounds differently.
#[inline(never)]
fn float_pow(a: f64, b: f64) -> f64 {
    a.powf(b)
}

/// `int a`. Baseline x86-64 has no rounding instruction, so this goes through an integer.
#[inline]
pub fn trunc(a: f64) -> f64 {
    if a.abs() < EXACT_LIMIT { (truncate(a) as f64).copysign(a) } else { a }
}

/// `⌊a⌋`
#[inline]
pub fn floor(a: f64) -> f64 {
    let whole = trunc(a);
    if whole > a { whole - 1.0 } else { whole }
}

/// `⌈a⌉`
#[inline]
pub fn ceil(a: f64) -> f64 {
    -floor(-a)
}

/// `a <=> b`. A NaN is neither less nor greater.
#[inline]
pub fn compare(a: f64, b: f64) -> f64 {
    f64::from(i8::from(a > b) - i8::from(a < b))
}

/// `a as i64`, with the rare cases off the path that the result waits for.
#[inline(always)]
fn to_bits(a: f64) -> i64 {
    if a.abs() < EXACT_LIMIT { truncate(a) } else { saturate(a) }
}

#[cold]
#[inline(never)]
fn saturate(a: f64) -> i64 {
    a as i64
}

/// `a & b`
#[inline]
pub fn bit_and(a: f64, b: f64) -> f64 {
    (to_bits(a) & to_bits(b)) as f64
}

/// `a | b`
#[inline]
pub fn bit_or(a: f64, b: f64) -> f64 {
    (to_bits(a) | to_bits(b)) as f64
}

/// `a ^ b`
#[inline]
pub fn bit_xor(a: f64, b: f64) -> f64 {
    (to_bits(a) ^ to_bits(b)) as f64
}

/// `~a`
#[inline]
pub fn bit_not(a: f64) -> f64 {
    !to_bits(a) as f64
}

/// `a « count`. It multiplies, so no bit is lost at the top.
#[inline]
pub fn shift_left(a: f64, count: f64) -> Result<f64> {
    Ok(trunc(a) * power_of_two(shift_count(count)?))
}

/// `a » count`
#[inline]
pub fn shift_right(a: f64, count: f64) -> Result<f64> {
    let count = shift_count(count)?;
    Ok(if a.abs() < EXACT_LIMIT {
        (truncate(a) >> count.min(63)) as f64
    } else {
        floor(a / power_of_two(count))
    })
}

#[inline]
pub(crate) fn shift_count(count: f64) -> Result<u64> {
    if count > -1.0 && count.is_finite() {
        Ok(to_bits(count) as u64)
    } else {
        Err(Thrown::new("shift count must be a non-negative integer"))
    }
}

#[inline]
fn power_of_two(exponent: u64) -> f64 {
    if exponent < 1024 { f64::from_bits((exponent + 1023) << 52) } else { f64::INFINITY }
}

/// Appends a Number as `say` prints it: in full, never with an exponent.
pub(crate) fn append(text: &mut Str, number: f64) {
    if let Some(whole) = as_whole(number) {
        text.push_str(itoa::Buffer::new().format(whole));
    } else if number.is_infinite() {
        text.push_str(if number > 0.0 { "Inf" } else { "-Inf" });
    } else if number.fract() == 0.0 {
        let _ = write!(text, "{number:.0}");
    } else {
        let _ = write!(text, "{number}");
    }
}

/// The integer that a Number is, if one holds it.
#[inline(always)]
pub(crate) fn as_whole(number: f64) -> Option<i64> {
    Some(crate::raw::truncate(number))
        .filter(|&whole| whole as f64 == number && number < i64::MAX as f64)
}

/// Reads a String as a Number. Unlike a literal, it may have a sign, white space around it, and
/// either case in an exponent or a radix prefix.
pub fn parse(text: &str) -> Option<f64> {
    let text = text.trim();
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let radix = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return text.parse().ok(),
    };
    u128::from_str_radix(&unsigned[2..], radix).ok().map(|magnitude| sign * magnitude as f64)
}
