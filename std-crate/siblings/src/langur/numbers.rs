//! Division, powers and rounding, which follow the modes that the script has set.

use std::cell::Cell;

use bigdecimal::RoundingMode;
use zuzu_runtime::prelude::*;

use super::errors::bad_argument;
use super::values::integer;
use crate::shared::decimal;

const DEFAULT_DIVISION_PLACES: i64 = 33;

/// A fractional exponent is taken as a root and a power, if the root's degree is at most this.
const MAX_ROOT_DEGREE: i64 = 1000;

thread_local! {
    static DIVISION_PLACES: Cell<i64> = const { Cell::new(DEFAULT_DIVISION_PLACES) };
    static ROUNDING: Cell<RoundingMode> = const { Cell::new(RoundingMode::HalfUp) };
}

/// `mode name = setting`. Null stands for `default`.
pub fn set_mode(name: &str, setting: &Value) -> Result<()> {
    match name {
        "divMaxScale" if setting.is_null() => DIVISION_PLACES.set(DEFAULT_DIVISION_PLACES),
        "divMaxScale" => {
            let places = integer(setting)?;
            decimal::check_digits(places as u64)?;
            DIVISION_PLACES.set(places);
        }
        "rounding" if setting.is_null() => ROUNDING.set(RoundingMode::HalfUp),
        "rounding" => ROUNDING.set(rounding(Some(setting))?),
        _ => {}
    }
    Ok(())
}

/// The mode that a value of `_round` stands for, or else the current one.
pub fn rounding(setting: Option<&Value>) -> Result<RoundingMode> {
    match setting.map(integer).transpose()? {
        None => Ok(ROUNDING.get()),
        Some(0) => Ok(RoundingMode::HalfUp),
        Some(1) => Ok(RoundingMode::HalfEven),
        Some(_) => bad_argument("a rounding mode comes from the hash `_round`"),
    }
}

/// The quotient keeps at least as many places as `left` has.
pub fn divide(left: &Value, right: &Value) -> Result<Value> {
    let most = DIVISION_PLACES.get();
    decimal::trimmed(&decimal::divide(left, right, most)?, decimal::places(left).min(most))
}

pub fn floor_divide(left: &Value, right: &Value) -> Result<Value> {
    let (quotient, rest) = (decimal::quotient(left, right)?, decimal::remainder(left, right)?);
    let is_rounded_up = decimal::sign(&rest) == decimal::sign(right).reverse();
    decimal::subtract(&quotient, &Value::int(is_rounded_up.into()))
}

/// It is never negative.
pub fn modulus(left: &Value, right: &Value) -> Result<Value> {
    let rest = decimal::remainder(left, right)?;
    if decimal::sign(&rest).is_lt() { decimal::add(&rest, &decimal::abs(right)?) } else { Ok(rest) }
}

pub fn power(base: &Value, exponent: &Value) -> Result<Value> {
    let as_whole = |degree: i64| {
        let scaled = decimal::multiply(exponent, &Value::int(degree)).ok()?;
        Some((decimal::to_int(&scaled)?, degree))
    };
    let Some((times, degree)) = (1..=MAX_ROOT_DEGREE).find_map(as_whole) else {
        return decimal::from_float(decimal::to_float(base).powf(decimal::to_float(exponent)));
    };
    let mut result = decimal::power(base, times.unsigned_abs())?;
    if degree > 1 {
        result = root(&result, &Value::int(degree))?;
    }
    decimal::trimmed(&if times < 0 { divide(&Value::int(1), &result)? } else { result }, 0)
}

pub fn root(number: &Value, degree: &Value) -> Result<Value> {
    let Some(degree) = decimal::to_int(degree).filter(|&degree| degree != 0) else {
        return fail!("the degree of a root must be an integer other than 0");
    };
    let root =
        decimal::trimmed(&decimal::root(number, degree.unsigned_abs(), DIVISION_PLACES.get())?, 0)?;
    if degree < 0 { divide(&Value::int(1), &root) } else { Ok(root) }
}

/// What becomes of trailing zeros.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zeros {
    Add,
    Keep,
    Trim,
}

pub fn round(number: &Value, places: i64, zeros: Zeros, mode: RoundingMode) -> Result<Value> {
    let places = if zeros == Zeros::Add { places } else { places.min(decimal::places(number)) };
    let rounded = decimal::round(number, places, mode)?;
    if zeros == Zeros::Trim { decimal::trimmed(&rounded, 0) } else { Ok(rounded) }
}
