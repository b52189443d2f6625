//! Arithmetic as on a Minecraft scoreboard: it wraps at 32 bits, and division rounds down.

use zuzu_runtime::prelude::Result;

#[inline]
fn wrap(int: i64) -> i64 {
    i64::from(int as i32)
}

#[inline]
pub fn add(left: i64, right: i64) -> i64 {
    wrap(left + right)
}

#[inline]
pub fn subtract(left: i64, right: i64) -> i64 {
    wrap(left - right)
}

#[inline]
pub fn multiply(left: i64, right: i64) -> i64 {
    wrap(left * right)
}

#[inline]
pub fn divide(left: i64, right: i64) -> Result<i64> {
    Ok(wrap((left - modulo(left, right)?) / right))
}

/// It has the sign of `right`.
#[inline]
pub fn modulo(left: i64, right: i64) -> Result<i64> {
    match left.checked_rem(right) {
        Some(rest) if rest != 0 && (rest < 0) != (right < 0) => Ok(rest + right),
        Some(rest) => Ok(rest),
        None => fail!("division by zero"),
    }
}

#[inline]
pub fn power(base: i64, exponent: i64) -> Result<i64> {
    match u32::try_from(exponent) {
        Ok(exponent) => Ok(wrap(base.wrapping_pow(exponent))),
        Err(_) => fail!("the exponent {exponent} is negative"),
    }
}

#[inline]
pub fn shift_left(int: i64, bits: i64) -> Result<i64> {
    Ok(multiply(int, power(2, bits)?))
}

#[inline]
pub fn shift_right(int: i64, bits: i64) -> Result<i64> {
    if bits < 0 { fail!("the shift {bits} is negative") } else { Ok(int >> bits.min(31)) }
}

#[inline]
pub fn compare(left: i64, right: i64) -> i64 {
    left.cmp(&right) as i64
}
