//! C's integers of 64 bits. One that is too long for a Number is a String of its digits.

use zuzu_runtime::prelude::*;

/// Beyond this, a Number cannot hold every integer.
const EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

pub fn to_value(integer: impl Into<i128>) -> Value {
    match integer.into() {
        short if short.unsigned_abs() <= EXACT => (short as i64 as f64).into(),
        long => long.to_string().into(),
    }
}

/// An error finishes a sentence that starts with the argument's place.
pub fn from_value<T: TryFrom<i128>>(value: &Value) -> Result<T, String> {
    let integer = match value.as_num() {
        Some(number) => Some(number as i128).filter(|_| number.is_finite()),
        None => {
            let digits = value.as_str().and_then(|text| text.parse::<i128>().ok());
            let long = digits.filter(|integer| integer.unsigned_abs() > EXACT);
            Some(long.ok_or_else(|| format!("must be Number, got {}", value.type_name()))?)
        }
    };
    integer
        .and_then(|integer| integer.try_into().ok())
        .ok_or_else(|| format!("does not fit in 64 bits: {}", value.render_plain()))
}
