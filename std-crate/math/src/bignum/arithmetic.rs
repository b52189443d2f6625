//! Decimal arithmetic that throws where `bigdecimal` would panic or run out of memory.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, Context, RoundingMode, Signed, ToPrimitive, Zero};
use zuzu_runtime::prelude::*;

/// The most digits that a number may have, and the furthest that they may lie from the point.
const MAX_DIGITS: f64 = 1e6;

/// What is kept of a result that does not end.
const PRECISION: u64 = 100;
const LEAST_PLACES: i64 = 50;

pub fn within_limit(number: BigDecimal) -> Result<BigDecimal> {
    let (digits, scale) = number.as_bigint_and_scale();
    let count = digits.bits() as f64 * std::f64::consts::LOG10_2;
    check_digits(count.max((scale as f64).abs())).map(|()| number)
}

fn check_digits(count: f64) -> Result<()> {
    if count <= MAX_DIGITS {
        Ok(())
    } else {
        Err(Thrown::new(format!("a BigNum cannot have more than {MAX_DIGITS} digits")))
    }
}

pub fn from_decimal(text: &str) -> Result<BigDecimal> {
    check_digits(text.len() as f64)?;
    let number = text.trim().parse();
    within_limit(number.map_err(|_| Thrown::new(format!("invalid decimal number '{text}'")))?)
}

pub fn from_hex(text: &str) -> Result<BigDecimal> {
    check_digits(text.len() as f64)?;
    let signed = text.trim();
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let digits = ["0x", "0X"].iter().find_map(|prefix| unsigned.strip_prefix(prefix));
    let magnitude = BigInt::parse_bytes(digits.unwrap_or(unsigned).as_bytes(), 16)
        .filter(|magnitude| !magnitude.is_negative())
        .ok_or_else(|| Thrown::new(format!("invalid hexadecimal number '{text}'")))?;
    Ok(if signed.starts_with('-') { -magnitude } else { magnitude }.into())
}

/// The number as `say` shows it, so that 0.1 is a tenth and not the nearest binary fraction.
pub fn from_float(number: f64) -> Result<BigDecimal> {
    let shown = Str::from(number);
    shown.as_str().parse().map_err(|_| Thrown::new(format!("cannot represent {shown} as BigNum")))
}

pub fn to_float(number: &BigDecimal) -> f64 {
    number.to_scientific_notation().parse().unwrap_or(f64::NAN)
}

/// Written in full, with no exponent and no zeros at the end of a fraction.
pub fn to_decimal(number: &BigDecimal) -> String {
    match number.to_plain_string() {
        _ if number.is_zero() => "0".into(),
        text if text.contains('.') => text.trim_end_matches('0').trim_end_matches('.').into(),
        text => text,
    }
}

pub fn whole_part(number: &BigDecimal) -> BigInt {
    number.with_scale(0).into_bigint_and_scale().0
}

/// Computes with the precision of a Number.
pub fn by_float(number: &BigDecimal, function: impl Fn(f64) -> f64) -> Result<BigDecimal> {
    from_float(function(to_float(number)))
}

/// A quotient that ends is exact. Any other is rounded to [`PRECISION`] significant digits, or to
/// [`LEAST_PLACES`] after the point if that keeps more.
pub fn divide(dividend: &BigDecimal, divisor: &BigDecimal) -> Result<BigDecimal> {
    let rounded = dividend / nonzero(divisor)?;
    if rounded.digits() < PRECISION {
        return Ok(rounded);
    }
    let (above, above_scale) = dividend.as_bigint_and_scale();
    let (below, below_scale) = divisor.as_bigint_and_scale();
    // A division that ends does so within a place for each bit of the divisor.
    let shift = (below.bits() as i64).max(LEAST_PLACES + 1 - (above_scale - below_scale));
    let above = &*above * BigInt::from(10).pow(shift as u32);
    let digits = &above / &*below;
    let is_exact = &digits * &*below == above;
    let quotient = BigDecimal::new(digits, above_scale - below_scale + shift);
    Ok(match rounded.fractional_digit_count() {
        _ if is_exact => quotient.normalized(),
        LEAST_PLACES.. => rounded,
        _ => quotient.with_scale_round(LEAST_PLACES, RoundingMode::HalfUp),
    })
}

pub fn remainder(dividend: &BigDecimal, divisor: &BigDecimal) -> Result<BigDecimal> {
    Ok(dividend % nonzero(divisor)?)
}

fn nonzero(divisor: &BigDecimal) -> Result<&BigDecimal> {
    if divisor.is_zero() { Err(Thrown::new("BigNum division by zero")) } else { Ok(divisor) }
}

/// A root that ends is exact, since it has about half the digits of its square.
pub fn square_root(number: &BigDecimal) -> Result<BigDecimal> {
    let digits = number.digits() + number.fractional_digit_count().min(0).unsigned_abs();
    let precision = PRECISION.max(digits / 2 + LEAST_PLACES.unsigned_abs());
    let context = Context::default().with_prec(precision).unwrap_or_default();
    number
        .sqrt_with_context(&context)
        .ok_or_else(|| Thrown::new("a negative BigNum has no square root"))
}

/// Exact for a whole exponent that is not negative.
pub fn power(base: &BigDecimal, exponent: &BigDecimal) -> Result<BigDecimal> {
    if !exponent.is_integer() {
        return by_float(base, |base| base.powf(to_float(exponent)));
    }
    let count = whole_part(exponent).abs();
    let (digits, scale) = base.normalized().into_bigint_and_scale();
    let product = if scale == 0 && digits.bits() <= 1 {
        // The powers of 0, 1 and -1 repeat, so any exponent is within reach.
        digits.pow(if count.is_zero() { 0 } else { 2 - u32::from(count.bit(0)) }).into()
    } else {
        let count = count.to_u32().unwrap_or(u32::MAX);
        let growth = (digits.bits() - 1) as f64 * std::f64::consts::LOG10_2;
        check_digits(growth.max((scale as f64).abs()) * f64::from(count))?;
        BigDecimal::new(digits.pow(count), scale * i64::from(count))
    };
    if exponent.is_negative() { divide(&1.into(), &product) } else { Ok(product) }
}
