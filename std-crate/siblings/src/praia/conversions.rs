//! From a value to a number. Text is read as by C's `strtod`, so it gives a float.

use zuzu_runtime::prelude::*;

use super::values::{View, show, type_name, view};
use crate::shared::map::exact_int;

/// `num()`, which ignores whatever follows the number in a string.
pub fn num(value: &Value) -> Result<Value> {
    match view(value) {
        View::Int(_) | View::Float(_) => Ok(value.clone()),
        View::String(text) => match leading_float(text.as_str()) {
            Some((number, _)) => Ok(number.into()),
            None => fail!("num(): cannot parse \"{text}\" as a number"),
        },
        _ => fail!("num(): cannot convert {} ({}) to a number", show(value)?, type_name(value)),
    }
}

/// `.toNum()`
pub fn to_num(value: &Value) -> Result<Value> {
    match view(value) {
        View::Int(_) | View::Float(_) => Ok(value.clone()),
        View::Bool(truth) => Ok(f64::from(truth).into()),
        View::String(text) => {
            let truth = || text.as_str().to_ascii_lowercase().parse::<bool>().ok();
            match entire_float(text.as_str()).or_else(|| truth().map(f64::from)) {
                Some(number) => Ok(number.into()),
                None => fail!("toNum: cannot parse \"{text}\" as a number"),
            }
        }
        _ => fail!("toNum: cannot convert {} to a number", show(value)?),
    }
}

/// `int()`
pub fn int(value: &Value) -> Result<Value> {
    let truncated = |float: f64| exact_int(float.trunc());
    let int = match view(value) {
        View::Int(int) => Some(int),
        View::Bool(truth) => Some(truth.into()),
        View::Float(float) if float.is_nan() => return fail!("int(): cannot convert NaN"),
        View::Float(float) if float.is_infinite() => {
            return fail!("int(): cannot convert infinity");
        }
        View::Float(float) => truncated(float),
        View::String(text) => match entire_float(text.as_str()).filter(|it| it.is_finite()) {
            Some(float) => text.as_str().trim_start().parse().ok().or_else(|| truncated(float)),
            None => return fail!("int(): cannot parse \"{text}\" as an int"),
        },
        _ => return fail!("int(): cannot convert {} ({}) to int", show(value)?, type_name(value)),
    };
    int.map_or_else(|| fail!("int(): {} out of int64 range", show(value)?), |it| Ok(Value::int(it)))
}

fn entire_float(text: &str) -> Option<f64> {
    leading_float(text).and_then(|(number, rest)| rest.is_empty().then_some(number))
}

/// The number that a text begins with, and what follows it.
fn leading_float(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_ascii_start();
    let (sign, text) = (if text.starts_with('-') { -1.0 } else { 1.0 }, after_sign(text));

    if let Some(hex) = after_word(text, "0x").filter(|hex| after_digits(hex, 16) != *hex) {
        let digits = hex.chars().map_while(|digit| digit.to_digit(16));
        let number = digits.fold(0.0, |number, digit| number * 16.0 + f64::from(digit));
        return Some((sign * number, after_digits(hex, 16)));
    }
    let word = ["infinity", "inf", "nan"].into_iter().find_map(|word| after_word(text, word));
    let rest = word.unwrap_or_else(|| {
        let rest = after_digits(text, 10);
        let rest = rest.strip_prefix('.').map_or(rest, |fraction| after_digits(fraction, 10));
        let power = after_word(rest, "e").map(after_sign);
        power.filter(|it| after_digits(it, 10) != *it).map_or(rest, |it| after_digits(it, 10))
    });
    Some((sign * text[..text.len() - rest.len()].parse::<f64>().ok()?, rest))
}

fn after_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn after_digits(text: &str, radix: u32) -> &str {
    text.trim_start_matches(|digit: char| digit.is_digit(radix))
}

fn after_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}
