//! Numbers of seconds, which are read and given as the decimals that `say` shows.
//!
//! The Number nearest to 1767225600.123 is a little less than that, so its own fraction would
//! fall in the wrong millisecond.

use jiff::SignedDuration;
use zuzu_runtime::prelude::*;

const NANOSECONDS: f64 = 1e9;
const PLACES: usize = 9;

/// Every whole number below this is a Number.
const EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

/// To the nearest nanosecond.
pub fn from_number(seconds: f64) -> Result<SignedDuration> {
    if seconds.is_nan() || seconds.abs() >= i64::MAX as f64 {
        return Err(out_of_range());
    }
    let whole = SignedDuration::from_secs(seconds as i64);
    if seconds.fract() == 0.0 {
        return Ok(whole);
    }
    let shown = seconds.to_string();
    let digits = shown.split_once('.').map_or("", |(_, digits)| digits);
    let is_rounded_up = digits.as_bytes().get(PLACES).is_some_and(|&next| next >= b'5');
    let fraction = SignedDuration::from_nanos(nanoseconds(digits) + i64::from(is_rounded_up));
    Ok(if seconds < 0.0 { whole - fraction } else { whole + fraction })
}

pub fn to_number(seconds: SignedDuration) -> f64 {
    match seconds.as_nanos() {
        few if few.unsigned_abs() < EXACT => few as i64 as f64 / NANOSECONDS,
        _ => seconds.as_secs_f64(),
    }
}

/// The whole nanoseconds in the digits that follow a decimal point.
pub fn nanoseconds(digits: &str) -> i64 {
    let padded = digits.bytes().chain([b'0'; PLACES]).take(PLACES);
    padded.fold(0, |number, digit| number * 10 + i64::from(digit - b'0'))
}

pub fn out_of_range() -> Thrown {
    Thrown::new("the time is outside the years -9999 to 9999")
}
