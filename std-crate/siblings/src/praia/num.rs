//! The operators on operands that are known to be numbers. An integer never wraps.

use zuzu_runtime::prelude::{Result, Thrown};

#[cold]
#[inline(never)]
fn overflow(operator: char) -> Thrown {
    Thrown::new(format!("integer overflow in '{operator}'"))
}

#[cold]
#[inline(never)]
fn by_zero(operation: &str) -> Thrown {
    Thrown::new(format!("{operation} by zero"))
}

#[inline]
pub fn negate(int: i64) -> Result<i64> {
    subtract(0, int)
}

#[inline]
pub fn add(left: i64, right: i64) -> Result<i64> {
    left.checked_add(right).ok_or_else(|| overflow('+'))
}

#[inline]
pub fn subtract(left: i64, right: i64) -> Result<i64> {
    left.checked_sub(right).ok_or_else(|| overflow('-'))
}

#[inline]
pub fn multiply(left: i64, right: i64) -> Result<i64> {
    left.checked_mul(right).ok_or_else(|| overflow('*'))
}

#[inline]
pub fn modulo(left: i64, right: i64) -> Result<i64> {
    if right == 0 { Err(by_zero("Modulo")) } else { Ok(left.wrapping_rem(right)) }
}

/// Only the low six bits of the distance count.
#[inline]
pub fn shift_left(int: i64, distance: i64) -> i64 {
    int.wrapping_shl(distance as u32)
}

#[inline]
pub fn shift_right(int: i64, distance: i64) -> i64 {
    int.wrapping_shr(distance as u32)
}

#[inline]
pub fn bit_and(left: i64, right: i64) -> i64 {
    left & right
}

#[inline]
pub fn bit_or(left: i64, right: i64) -> i64 {
    left | right
}

#[inline]
pub fn bit_xor(left: i64, right: i64) -> i64 {
    left ^ right
}

/// An integer or a float.
pub trait Number: Copy {
    fn float(self) -> f64;
}

impl Number for i64 {
    #[inline]
    fn float(self) -> f64 {
        self as f64
    }
}

impl Number for f64 {
    #[inline]
    fn float(self) -> f64 {
        self
    }
}

#[inline]
pub fn float_add(left: impl Number, right: impl Number) -> f64 {
    left.float() + right.float()
}

#[inline]
pub fn float_subtract(left: impl Number, right: impl Number) -> f64 {
    left.float() - right.float()
}

#[inline]
pub fn float_multiply(left: impl Number, right: impl Number) -> f64 {
    left.float() * right.float()
}

#[inline]
pub fn float_divide(left: impl Number, right: impl Number) -> Result<f64> {
    if right.float() == 0.0 { Err(by_zero("Division")) } else { Ok(left.float() / right.float()) }
}

#[inline]
pub fn float_modulo(left: f64, right: f64) -> Result<f64> {
    if right == 0.0 { Err(by_zero("Modulo")) } else { Ok(left % right) }
}
