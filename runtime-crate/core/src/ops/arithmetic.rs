//! Arithmetic and numeric comparison.

use super::Operand;
use crate::raw::{Kind, Value};
use crate::thrown::Result;
use crate::{name, num};

macro_rules! numeric {
    ($($(#[$doc:meta])* $name:ident($($operand:ident),*) -> $result:ty = $value:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name($($operand: impl Operand),*) -> Result<$result> {
            $(let $operand = $operand.to_num()?;)*
            Ok($value)
        }
    )*};
}

numeric! {
    /// `-a`
    negate(a) -> f64 = -a;
    /// `abs a`
    abs(a) -> f64 = a.abs();
    /// `√a`
    sqrt(a) -> f64 = a.sqrt();
    /// `⌊a⌋`
    floor(a) -> f64 = num::floor(a);
    /// `⌈a⌉`
    ceil(a) -> f64 = num::ceil(a);
    /// `round a`
    round(a) -> f64 = a.round();
    /// `int a`
    trunc(a) -> f64 = num::trunc(a);

    /// `a + b`
    add(a, b) -> f64 = a + b;
    /// `a - b`
    sub(a, b) -> f64 = a - b;
    /// `a × b`
    mul(a, b) -> f64 = a * b;
    /// `a ÷ b`
    div(a, b) -> f64 = a / b;
    /// `a mod b`
    rem(a, b) -> f64 = num::rem(a, b);
    /// `a ** b`
    pow(a, b) -> f64 = num::pow(a, b);
    /// `a ∣ b`
    divides(a, b) -> bool = num::divides(a, b);
    /// `a ∤ b`, which is the remainder rather than a Boolean.
    not_divides(a, b) -> f64 = num::not_divides(a, b);

    /// `a < b`
    lt(a, b) -> bool = a < b;
    /// `a ≤ b`
    le(a, b) -> bool = a <= b;
    /// `a > b`
    gt(a, b) -> bool = a > b;
    /// `a ≥ b`
    ge(a, b) -> bool = a >= b;
    /// `a <=> b`
    compare(a, b) -> f64 = num::compare(a, b);
}

/// `a = b`. Operands that are not both like numbers are compared as by `≡`, without throwing.
#[inline(always)]
pub fn eq(a: impl Operand, b: impl Operand) -> Result<bool> {
    match (a.as_num(), b.as_num()) {
        (Some(a), Some(b)) => Ok(a == b),
        _ => eq_mixed(a.into_value(), b.into_value()),
    }
}

/// `a ≠ b`
#[inline(always)]
pub fn ne(a: impl Operand, b: impl Operand) -> Result<bool> {
    eq(a, b).map(|equal| !equal)
}

#[inline(never)]
fn eq_mixed(a: Value, b: Value) -> Result<bool> {
    if is_like_number(&a) && is_like_number(&b) {
        Ok(a.to_num()? == b.to_num()?)
    } else {
        Ok(a == b)
    }
}

fn is_like_number(value: &Value) -> bool {
    match value.kind() {
        Kind::Null | Kind::Bool(_) | Kind::Num(_) => true,
        Kind::Str(text) => num::parse(text.as_str()).is_some(),
        _ => value.can(name!("to_Number")),
    }
}
