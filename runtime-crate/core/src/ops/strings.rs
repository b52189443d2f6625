//! String operators.

use std::cmp::Ordering;

use crate::bytes::Bytes;
use crate::name;
use crate::raw::{Str, Value};
use crate::thrown::{Result, Thrown};

/// `a _ b`. Two BinaryStrings give a BinaryString, and anything else a String.
pub fn concat(a: &Value, b: &Value) -> Result<Value> {
    let text = match (a.downcast::<Bytes>(), b.downcast()) {
        (Some(a), Some(b)) => return Ok(a.joined(b).into_value()),
        _ => concat_text(a, b)?,
    };
    Ok(text.into())
}

/// `a _ b` when one operand is known not to be a BinaryString.
pub fn concat_text(a: &Value, b: &Value) -> Result<Str> {
    if let (Some(a), Some(b)) = (a.as_text(), b.as_text()) {
        return Ok(a.clone() + b);
    }
    let has_text = a.as_text().is_some() || b.as_text().is_some();
    let convert = if has_text { concat_operand } else { Value::to_str };
    Ok(convert(a)? + &convert(b)?)
}

/// What a value adds when it is joined to a String. An ASCII BinaryString can be.
#[inline]
pub(crate) fn concat_operand(value: &Value) -> Result<Str> {
    match value.as_bytes().map(str::from_utf8) {
        None => value.to_str(),
        Some(Ok(text)) if text.is_ascii() => Ok(text.into()),
        Some(_) => Err(Thrown::new("Cannot implicitly concatenate non-ASCII BinaryString")),
    }
}

impl Str {
    /// `self _ more`, which reuses the text of `self` if nothing shares it.
    pub fn concat(self, more: &Value) -> Result<Str> {
        Ok(match (more.as_text(), more.as_num()) {
            (Some(text), _) => self + text,
            (_, Some(number)) => self + number,
            _ => self + &concat_operand(more)?,
        })
    }
}

#[inline(always)]
fn order(a: &Value, b: &Value) -> Result<Ordering> {
    match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => Ok(a.cmp(b)),
        _ => coerced_order(a, b),
    }
}

#[cold]
#[inline(never)]
fn coerced_order(a: &Value, b: &Value) -> Result<Ordering> {
    Ok(a.to_str()?.cmp(&b.to_str()?))
}

fn caseless_order(a: &Value, b: &Value) -> Result<Ordering> {
    Ok(a.to_str()?.to_lower().cmp(&b.to_str()?.to_lower()))
}

/// `a eq b`
#[inline(always)]
pub fn str_eq(a: &Value, b: &Value) -> Result<bool> {
    match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => Ok(a == b),
        _ => a.aside(|a| b.aside(|b| coerced_order(a, b))).map(Ordering::is_eq),
    }
}

/// `a eq b`, where each is a String, a Number, a Boolean or null.
#[inline]
pub fn scalar_eq(a: &Value, b: &Value) -> bool {
    match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => a == b,
        _ => a.aside(|a| b.aside(|b| shown_alike(a, b))),
    }
}

/// `a ne b`, likewise.
#[inline(always)]
pub fn scalar_ne(a: &Value, b: &Value) -> bool {
    !scalar_eq(a, b)
}

#[cold]
fn shown_alike(a: &Value, b: &Value) -> bool {
    a.render_plain() == b.render_plain()
}

/// `a ne b`
#[inline(always)]
pub fn str_ne(a: &Value, b: &Value) -> Result<bool> {
    str_eq(a, b).map(|equal| !equal)
}

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident = $order:ident -> $result:ty: $test:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(a: &Value, b: &Value) -> Result<$result> {
            $order(a, b).map($test)
        }
    )*};
}

comparisons! {
    /// `a lt b`
    str_lt = order -> bool: Ordering::is_lt;
    /// `a le b`
    str_le = order -> bool: Ordering::is_le;
    /// `a gt b`
    str_gt = order -> bool: Ordering::is_gt;
    /// `a ge b`
    str_ge = order -> bool: Ordering::is_ge;
    /// `a cmp b`
    str_cmp = order -> f64: sign;
    /// `a eqi b`
    caseless_eq = caseless_order -> bool: Ordering::is_eq;
    /// `a nei b`
    caseless_ne = caseless_order -> bool: Ordering::is_ne;
    /// `a lti b`
    caseless_lt = caseless_order -> bool: Ordering::is_lt;
    /// `a lei b`
    caseless_le = caseless_order -> bool: Ordering::is_le;
    /// `a gti b`
    caseless_gt = caseless_order -> bool: Ordering::is_gt;
    /// `a gei b`
    caseless_ge = caseless_order -> bool: Ordering::is_ge;
    /// `a cmpi b`
    caseless_cmp = caseless_order -> f64: sign;
}

fn sign(order: Ordering) -> f64 {
    f64::from(order as i8)
}

/// `uc a`
pub fn upper(a: &Value) -> Result<Str> {
    Ok(a.to_str()?.to_upper())
}

/// `lc a`
pub fn lower(a: &Value) -> Result<Str> {
    Ok(a.to_str()?.to_lower())
}

/// `length a`: the bytes of a BinaryString, or the characters of anything else as a String.
#[inline]
pub fn length(a: &Value) -> Result<f64> {
    match a.as_text() {
        Some(text) => Ok(text.length() as f64),
        None => a.aside(length_other),
    }
}

#[cold]
fn length_other(a: &Value) -> Result<f64> {
    a.as_bytes().map_or_else(|| Ok(a.to_str()?.length() as f64), |bytes| Ok(bytes.len() as f64))
}

/// `#a`
#[inline]
pub fn count(a: &Value) -> Result<f64> {
    match a.as_array() {
        Some(array) => Ok(array.len() as i64 as f64),
        None => a.aside(count_other),
    }
}

#[inline(never)]
fn count_other(a: &Value) -> Result<f64> {
    match a.convert(name!("count"), Value::to_num) {
        Some(count) => count,
        None => a.item_count().map_or_else(|| length(a), |count| Ok(count as f64)),
    }
}
