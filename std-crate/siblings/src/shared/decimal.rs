//! Decimal numbers of any size.
//!
//! A number is an integer value where it can be, and otherwise a boxed `BigDecimal`. That keeps
//! its trailing zeros: a sum has the places of its longer operand, and a product those of both.
//! The operands of the functions here must be numbers.

use std::borrow::Cow;
use std::cmp::Ordering;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode, Signed, ToPrimitive, Zero};
use zuzu_runtime::prelude::*;

/// Bounds the time and memory of one operation.
pub const MAX_DIGITS: u64 = 1_000_000;

pub fn is_number(value: &Value) -> bool {
    value.as_int().is_some() || value.native::<BigDecimal>().is_some()
}

pub fn big(number: &Value) -> Cow<'_, BigDecimal> {
    match number.native() {
        Some(big) => Cow::Borrowed(big),
        None => Cow::Owned(number.as_int().unwrap_or_default().into()),
    }
}

pub fn check_digits(digits: u64) -> Result<()> {
    if digits > MAX_DIGITS { fail!("the number has more than {MAX_DIGITS} digits") } else { Ok(()) }
}

pub fn new(number: BigDecimal) -> Result<Value> {
    let (digits, places) = number.as_bigint_and_scale();
    check_digits((digits.bits() * 3 / 10).max(places.unsigned_abs()))?;
    let number = if places < 0 { number.with_scale(0) } else { number };
    let int = (places <= 0).then(|| number.to_i64()).flatten();
    Ok(int.map_or_else(|| super::boxed_plain(number), Value::int))
}

pub fn parse(text: &str) -> Result<Value> {
    let is_plain = |character: char| character.is_ascii_digit() || "+-.eE".contains(character);
    match text.parse() {
        Ok(number) if text.chars().all(is_plain) => new(number),
        _ => fail!("{text:?} is not a number"),
    }
}

/// The shortest decimal that reads back as `float`.
pub fn from_float(float: f64) -> Result<Value> {
    parse(&float.to_string())
}

pub fn to_float(number: &Value) -> f64 {
    big(number).to_string().parse().unwrap_or(f64::NAN)
}

/// The integer that any value is equal to, if there is one.
pub fn to_int(value: &Value) -> Option<i64> {
    value.as_int().or_else(|| value.native::<BigDecimal>().filter(|big| big.is_integer())?.to_i64())
}

/// How many digits follow the point.
pub fn places(number: &Value) -> i64 {
    number.native().map_or(0, BigDecimal::fractional_digit_count)
}

pub fn to_text(number: &Value) -> String {
    number.as_int().map_or_else(|| big(number).to_plain_string(), |int| int.to_string())
}

/// Without trailing zeros, but with at least `least` places.
pub fn trimmed(number: &Value, least: i64) -> Result<Value> {
    let short = big(number).normalized();
    new(short.with_scale(short.fractional_digit_count().max(least)))
}

pub fn compare(left: &Value, right: &Value) -> Ordering {
    big(left).cmp(&big(right))
}

pub fn sign(number: &Value) -> Ordering {
    compare(number, &Value::int(0))
}

/// The digits of both at the same number of places, and that number.
fn aligned(left: &Value, right: &Value) -> (BigInt, BigInt, i64) {
    let places = places(left).max(places(right));
    let digits = |number| big(number).with_scale(places).into_bigint_and_scale().0;
    (digits(left), digits(right), places)
}

/// The same, for a division.
fn division(left: &Value, right: &Value) -> Result<(BigInt, BigInt, i64)> {
    let aligned = aligned(left, right);
    if aligned.1.is_zero() { fail!("division by zero") } else { Ok(aligned) }
}

pub fn negate(number: &Value) -> Result<Value> {
    new(-big(number).into_owned())
}

pub fn abs(number: &Value) -> Result<Value> {
    new(big(number).abs())
}

pub fn add(left: &Value, right: &Value) -> Result<Value> {
    let (left, right, places) = aligned(left, right);
    new(BigDecimal::new(left + right, places))
}

pub fn subtract(left: &Value, right: &Value) -> Result<Value> {
    let (left, right, places) = aligned(left, right);
    new(BigDecimal::new(left - right, places))
}

pub fn multiply(left: &Value, right: &Value) -> Result<Value> {
    let digits = |number| big(number).into_owned().into_bigint_and_scale().0;
    new(BigDecimal::new(digits(left) * digits(right), places(left) + places(right)))
}

/// The quotient at `places`, with a half rounded away from zero.
pub fn divide(left: &Value, right: &Value, places: i64) -> Result<Value> {
    let (left, right, _) = division(left, right)?;
    let one_place_more = left * BigInt::from(10).pow(places as u32 + 1) / right;
    new(BigDecimal::new(one_place_more, places + 1).with_scale_round(places, RoundingMode::HalfUp))
}

/// The whole part of the quotient.
pub fn quotient(left: &Value, right: &Value) -> Result<Value> {
    let (left, right, _) = division(left, right)?;
    new((left / right).into())
}

/// What [`quotient`] leaves, which has the sign of `left`.
pub fn remainder(left: &Value, right: &Value) -> Result<Value> {
    let (left, right, places) = division(left, right)?;
    new(BigDecimal::new(left % right, places))
}

/// With exactly this many places. A negative count rounds to tens, hundreds and so on.
pub fn round(number: &Value, places: i64, mode: RoundingMode) -> Result<Value> {
    check_digits(places.unsigned_abs())?;
    new(big(number).with_scale_round(places, mode))
}

pub fn power(base: &Value, exponent: u64) -> Result<Value> {
    let (digits, places) = big(base).into_owned().into_bigint_and_scale();
    if places == 0 && digits.bits() <= 1 && exponent > 2 {
        return power(base, 2 - exponent % 2);
    }
    check_digits((digits.bits().saturating_mul(exponent) / 4).max(exponent))?;
    new(BigDecimal::new(digits.pow(exponent as u32), places * exponent as i64))
}

/// The root at `places`, with a half rounded away from zero.
pub fn root(number: &Value, degree: u64, places: i64) -> Result<Value> {
    if degree.is_multiple_of(2) && big(number).is_negative() {
        return fail!("a negative number has no even root");
    }
    let radicand_places = degree.saturating_mul(places as u64 + 1);
    check_digits(radicand_places)?;
    let (radicand, _) = big(number).with_scale(radicand_places as i64).into_bigint_and_scale();
    let one_place_more = BigDecimal::new(radicand.nth_root(degree as u32), places + 1);
    new(one_place_more.with_scale_round(places, RoundingMode::HalfUp))
}
