//! The functions on numbers.

use bigdecimal::RoundingMode;
use zuzu_runtime::prelude::*;

use crate::langur::calls::{arity, list, numeric, one, only};
use crate::langur::errors::bad_argument;
use crate::langur::indexing::{self, collected, ends, unit_step};
use crate::langur::numbers::{self, Zeros, rounding};
use crate::langur::operators::compare;
use crate::langur::values::{Range, View, code_point, integer, show, truthy, view};
use crate::shared::decimal;

pub fn through_float(args: Args, function: fn(f64) -> f64) -> Result<Value> {
    decimal::from_float(function(decimal::to_float(numeric(only(args)?)?)))
}

/// Without a `mode` of its own, it takes the caller's or the current one.
pub fn round(args: Args, mode: Option<RoundingMode>) -> Result<Value> {
    let (number, [places, zeros, given_mode]) = one(args, ["places", "zeroes", "mode"])?;
    let zeros = match zeros.map_or(Some(true), Value::as_bool) {
        Some(true) => Zeros::Add,
        Some(false) => Zeros::Trim,
        None => Zeros::Keep,
    };
    let mode = mode.map_or_else(|| rounding(given_mode), Ok)?;
    numbers::round(numeric(number)?, places.map_or(Ok(0), integer)?, zeros, mode)
}

pub fn to_number(args: Args) -> Result<Value> {
    let (value, [base]) = one(args, ["fmt"])?;
    match (view(value), base.map_or(Ok(10), integer)?) {
        (View::Bool(truth), _) => Ok(Value::int(truth.into())),
        (View::Range(Range(start, end)), _) => crate::langur::subtract(end, start),
        (View::Number, _) | (_, 10) => decimal::parse(&show(value)?),
        (View::String(digits), base @ 2..=36) => match i64::from_str_radix(digits, base as u32) {
            Ok(int) => Ok(Value::int(int)),
            Err(_) => fail!("{digits:?} is not a number in base {base}"),
        },
        _ => bad_argument("expected a string, and a base from 2 to 36"),
    }
}

pub fn gcd(mut larger: Value, mut smaller: Value) -> Result<Value> {
    while decimal::sign(&smaller).is_ne() {
        (smaller, larger) = (decimal::remainder(&larger, &smaller)?, smaller);
    }
    Ok(larger)
}

pub fn lcm(first: Value, second: Value) -> Result<Value> {
    decimal::quotient(&decimal::multiply(&first, &second)?, &gcd(first, second)?)
}

pub fn of_integers(args: Args, combine: fn(Value, Value) -> Result<Value>) -> Result<Value> {
    let size = |number: Value| match decimal::big(numeric(&number)?).is_integer() && truthy(&number)
    {
        true => decimal::abs(&number),
        false => bad_argument("expected integers other than 0"),
    };
    let mut sizes = list(only(args)?)?.into_iter().map(size);
    let first = sizes.next().unwrap_or_else(|| bad_argument("the list is empty"))?;
    sizes.try_fold(first, |so_far, next| combine(so_far, next?))
}

/// What `min`, `mean` and their like choose among. There is at least one.
fn candidates(over: &Value) -> Result<Vec<Value>> {
    let candidates = match view(over) {
        View::Range(Range(start, end)) => vec![start.clone(), end.clone()],
        View::Hash(hash) => hash.values(),
        View::String(text) => text.chars().map(code_point).collect(),
        View::Function => {
            let counts = [arity(over).least, arity(over).most];
            counts.map(|count| Value::int(count.min(u32::MAX as usize) as i64)).into()
        }
        _ => list(over)?,
    };
    if candidates.is_empty() {
        bad_argument("there is nothing to choose from")
    } else {
        Ok(candidates)
    }
}

pub fn extremes(over: &Value) -> Result<(Value, Value)> {
    let candidates = candidates(over)?;
    let (mut least, mut most) = (&candidates[0], &candidates[0]);
    for candidate in &candidates[1..] {
        if compare(candidate, least)?.is_lt() {
            least = candidate;
        } else if compare(candidate, most)?.is_gt() {
            most = candidate;
        }
    }
    Ok((least.clone(), most.clone()))
}

pub fn mean(args: Args) -> Result<Value> {
    let all = candidates(only(args)?)?;
    let total =
        all.iter().try_fold(Value::int(0), |total, it| decimal::add(&total, numeric(it)?))?;
    numbers::divide(&total, &Value::int(all.len() as i64))
}

pub fn mid(args: Args) -> Result<Value> {
    let (least, most) = extremes(only(args)?)?;
    let span = decimal::subtract(numeric(&most)?, &least)?;
    decimal::add(&least, &numbers::divide(&span, &Value::int(2))?)
}

pub fn series(args: Args) -> Result<Value> {
    let (from, [step, is_only_ascending]) = one(args, ["inc", "asconly"])?;
    let Some((mut start, mut end)) = ends(from)? else { return Ok(Array::of([])) };
    let step = step.map_or_else(|| unit_step(&start, &end), |step| numeric(step).cloned())?;
    if decimal::is_number(from) && decimal::sign(&step).is_lt() {
        (start, end) = (end, start);
    }
    let direction = compare(&end, &start)?;
    if !truthy(&step) || direction.is_lt() && is_only_ascending.is_some_and(truthy) {
        return Ok(Array::of([]));
    }
    if direction == decimal::sign(&step).reverse() {
        return bad_argument("the increment leads away from the end of the range");
    }
    collected(indexing::series(&start, &end, &step)?).map(Array::of)
}

pub fn random(args: Args) -> Result<Value> {
    let over = only(args)?;
    if !matches!(view(over), View::Range(_) | View::Number) {
        return Ok(fastrand::choice(candidates(over)?).into());
    }
    let Some((start, end)) = ends(over)? else { return Ok(Value::int(0)) };
    let (start, end) = (integer(&start)?, integer(&end)?);
    Ok(Value::int(fastrand::i64(start.min(end)..=start.max(end))))
}
