//! `std/math`

mod radix;
mod unary;

use std::f64::consts::PI;

use zuzu_std_core::prelude::*;

module! {
    /// Trigonometry, logarithms and other functions of Numbers.
    functions: constants;
    classes: Math;
}

#[library::functions]
pub mod constants {
    /// The ratio of a circle's circumference to its diameter.
    #[constant]
    #[name("π")]
    pub fn pi() -> f64 {
        super::PI
    }
}

/// Functions of Numbers, as static methods. Angles are in radians.
#[library::class(parts(UNARY, RADIXES))]
impl Math {
    /// The ratio of a circle's circumference to its diameter.
    #[inline]
    pub fn pi() -> f64 {
        PI
    }

    /// A random Number from 0 up to `bound`, or else up to 1. It is not fit for secrets.
    #[inline]
    pub fn rand(bound: Option<f64>) -> f64 {
        fastrand::f64() * bound.unwrap_or(1.0)
    }

    /// `base` to the power of `exponent`.
    #[inline]
    pub fn pow(base: f64, exponent: f64) -> f64 {
        num::pow(base, exponent)
    }

    /// The angle from the x axis to a point, from -π to π.
    #[inline]
    pub fn atan2(y: f64, x: f64) -> f64 {
        y.atan2(x)
    }

    /// The Number from `min` to `max` that is nearest to `value`.
    #[inline]
    pub fn clamp(value: f64, min: f64, max: f64) -> Result<f64> {
        if min <= max { Ok(value.clamp(min, max)) } else { Err(empty_range()) }
    }

    /// `Math.min( a, b )`
    #[shortcut]
    #[inline]
    pub fn min(a: f64, b: f64) -> f64 {
        a.min(b)
    }

    /// The least of the values, where a collection stands for the Numbers in it.
    #[name("min")]
    pub fn min_of(values: &[&Data]) -> Result<f64> {
        reduce(values, f64::min)?.ok_or_else(|| no_values("min"))
    }

    /// `Math.max( a, b )`
    #[shortcut]
    #[inline]
    pub fn max(a: f64, b: f64) -> f64 {
        a.max(b)
    }

    /// The greatest of the values, where a collection stands for the Numbers in it.
    #[name("max")]
    pub fn max_of(values: &[&Data]) -> Result<f64> {
        reduce(values, f64::max)?.ok_or_else(|| no_values("max"))
    }

    /// `Math.hypot( a, b )`
    #[shortcut]
    #[inline]
    pub fn hypot(a: f64, b: f64) -> f64 {
        a.hypot(b)
    }

    /// The square root of the sum of the values' squares, where a collection stands for the
    /// Numbers in it.
    #[name("hypot")]
    pub fn hypot_of(values: &[&Data]) -> Result<f64> {
        Ok(reduce(values, f64::hypot)?.map_or(0.0, f64::abs))
    }

    /// The sum of the values, where a collection stands for the Numbers in it.
    pub fn sum(values: &[&Data]) -> Result<f64> {
        Ok(reduce(values, |a, b| a + b)?.unwrap_or(0.0))
    }
}

#[cold]
fn empty_range() -> Thrown {
    Thrown::new("Math.clamp requires a minimum that is not above the maximum")
}

#[cold]
fn no_values(method: &str) -> Thrown {
    Thrown::new(format!("Math.{method} requires at least one value"))
}

/// Combines the values, where a collection stands for the numbers in it.
#[inline]
fn reduce(values: &[&Value], combine: impl Fn(f64, f64) -> f64) -> Result<Option<f64>> {
    let mut outcome = None;
    let mut include = |number| outcome = Some(outcome.map_or(number, |old| combine(old, number)));
    for value in values {
        match value.as_num() {
            Some(number) => include(number),
            None => numbers_in(value)?.into_iter().for_each(&mut include),
        }
    }
    Ok(outcome)
}

fn numbers_in(value: &Value) -> Result<Vec<f64>> {
    let items = match value.unwrapped().kind() {
        Kind::PairList(list) => Some(list.entries().into_iter().map(|(_, item)| item).collect()),
        Kind::Dict(_) => None,
        _ => value.members(),
    };
    items.unwrap_or_else(|| vec![value.clone()]).iter().map(Value::to_num).collect()
}
