//! Integers from files and databases. One that is too long for a Number is a String of its digits.

use zuzu_runtime::prelude::*;

/// Beyond this, a Number cannot tell an integer from its neighbours.
const MAX_EXACT: u64 = 1 << 53;

#[inline]
pub fn is_long(integer: i128) -> bool {
    integer.unsigned_abs() > MAX_EXACT.into()
}

#[inline]
pub fn value(integer: i128) -> Value {
    if is_long(integer) { integer.to_string().into() } else { (integer as i64 as f64).into() }
}

/// Reads any number that [`num::parse`] does, but does not round an integer. All long ones within
/// 64 bits are Strings, so that ids have one type. Beyond that, one that a Number holds is a Number.
pub fn parse(text: &str) -> Option<Value> {
    let number = num::parse(text)?;
    if number.abs() < MAX_EXACT as f64 {
        return Some(number.into());
    }
    let unsigned = text.trim().trim_start_matches(['+', '-']);
    let in_radix = |radix| u128::from_str_radix(&unsigned[2..], radix).ok();
    let digits = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => in_radix(16)?.to_string(),
        [b'0', b'o' | b'O', ..] => in_radix(8)?.to_string(),
        [b'0', b'b' | b'B', ..] => in_radix(2)?.to_string(),
        bytes if bytes.iter().all(u8::is_ascii_digit) => unsigned.trim_start_matches('0').into(),
        _ => return Some(number.into()),
    };
    let signed = if number < 0.0 { format!("-{digits}") } else { digits };
    if number.abs() >= u64::MAX as f64 && Str::from(number).as_str() == signed {
        return Some(number.into());
    }
    Some(signed.parse().map_or_else(|_| signed.into(), value))
}
