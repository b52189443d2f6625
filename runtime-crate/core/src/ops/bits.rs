//! Bitwise operators, on Numbers and on BinaryStrings.

use super::Operand;
use crate::num;
use crate::raw::Value;
use crate::thrown::{Result, Thrown};

macro_rules! bitwise {
    ($($name:ident $symbol:tt,)*) => {$(
        #[doc = concat!("`a ", stringify!($symbol), " b`")]
        #[inline]
        pub fn $name(a: &Value, b: &Value) -> Result<Value> {
            match (a.as_num(), b.as_num()) {
                (Some(a), Some(b)) => Ok(num::$name(a, b).into()),
                _ => combine(a, b, num::$name, |a, b| a $symbol b),
            }
        }
    )*};
}

bitwise! {
    bit_and &,
    bit_or |,
    bit_xor ^,
}

#[inline(never)]
fn combine(
    a: &Value,
    b: &Value,
    numbers: fn(f64, f64) -> f64,
    bytes: fn(u8, u8) -> u8,
) -> Result<Value> {
    let (Some(a), Some(b)) = (a.as_bytes(), b.as_bytes()) else {
        return Ok(numbers(a.to_num()?, b.to_num()?).into());
    };
    if a.len() != b.len() {
        return Err(Thrown::new("BinaryString bitwise operands must be equal length"));
    }
    Ok(Value::bytes(a.iter().zip(b).map(|(&a, &b)| bytes(a, b)).collect::<Vec<_>>()))
}

/// The same operators when one operand is known not to be a BinaryString, so that the result
/// is a Number.
macro_rules! numeric {
    ($($name:ident = $operator:ident,)*) => {$(
        #[doc = concat!("[`", stringify!($operator), "`], where one is not a BinaryString.")]
        #[inline(always)]
        pub fn $name(a: impl Operand, b: impl Operand) -> Result<f64> {
            Ok(num::$operator(a.to_num()?, b.to_num()?))
        }
    )*};
}

numeric! {
    int_and = bit_and,
    int_or = bit_or,
    int_xor = bit_xor,
}

/// `~a`
pub fn bit_not(a: &Value) -> Result<Value> {
    match a.as_bytes() {
        Some(bytes) => Ok(Value::bytes(bytes.iter().map(|byte| !byte).collect::<Vec<_>>())),
        None => Ok(num::bit_not(a.to_num()?).into()),
    }
}

/// `a « count`
#[inline]
pub fn shift_left(a: &Value, count: impl Operand) -> Result<Value> {
    let count = count.to_num()?;
    match a.as_bytes() {
        Some(bytes) => shift_bytes(bytes, count, 1),
        None => num::shift_left(a.to_num()?, count).map(Value::from),
    }
}

/// `a » count`
#[inline]
pub fn shift_right(a: &Value, count: impl Operand) -> Result<Value> {
    let count = count.to_num()?;
    match a.as_bytes() {
        Some(bytes) => shift_bytes(bytes, count, -1),
        None => num::shift_right(a.to_num()?, count).map(Value::from),
    }
}

/// Shifts bytes as one string of bits, towards the front if `direction` is 1. Zeros come in.
#[inline(never)]
fn shift_bytes(bytes: &[u8], count: f64, direction: i64) -> Result<Value> {
    let bit_count = 8 * bytes.len() as i64;
    let offset = direction * num::shift_count(count)?.min(bit_count as u64) as i64;
    let byte = |index: i64| {
        usize::try_from(index).ok().and_then(|index| bytes.get(index)).copied().unwrap_or(0)
    };
    let shifted = (0..bytes.len() as i64).map(|index| {
        let source = index + offset.div_euclid(8);
        let window = u16::from_be_bytes([byte(source), byte(source + 1)]);
        (window << offset.rem_euclid(8) >> 8) as u8
    });
    Ok(Value::bytes(shifted.collect::<Vec<_>>()))
}
