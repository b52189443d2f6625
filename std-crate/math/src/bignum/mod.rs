//! `std/math/bignum`

mod arithmetic;

use std::borrow::Cow;
use std::cmp::Ordering;

use arithmetic::{by_float, from_decimal, from_float, from_hex, to_float, within_limit};
use bigdecimal::{BigDecimal, RoundingMode};
use zuzu_std_core::prelude::*;

module! {
    /// Decimal numbers with more digits than a Number has.
    classes: BigNum;
}

/// A decimal number of up to a million digits. It never changes: its methods give new ones.
#[library::class(parts(UNARY, BINARY, COMPARISONS))]
impl BigNum {
    /// Always throws. A BigNum comes from `BigNum.from_dec` or `BigNum.from_hex`.
    #[constructor]
    pub fn construct(_class: &Handle<Class>, _values: &[&Data], _named: Named) -> Result<Value> {
        Err(Thrown::new("use BigNum.from_dec or BigNum.from_hex, not new"))
    }

    /// The number that is written in decimal, or else zero.
    pub fn from_dec(text: Option<&Str>) -> Result<BigNum> {
        wrap(from_decimal(text.map_or("0", Str::as_str))?)
    }

    /// The whole number that is written in hexadecimal, or else zero.
    pub fn from_hex(text: Option<&Str>) -> Result<BigNum> {
        wrap(from_hex(text.map_or("0", Str::as_str))?)
    }

    /// Whether it is whole.
    pub fn is_int(&self) -> Result<bool> {
        self.decimal().map(BigDecimal::is_integer)
    }

    /// All of its decimal digits, with no exponent.
    #[name("to_dec", "to_String")]
    pub fn to_dec(&self) -> Result<Str> {
        Ok(arithmetic::to_decimal(self.decimal()?).into())
    }

    /// Its whole part in hexadecimal, such as `0xff`.
    pub fn to_hex(&self) -> Result<Str> {
        Ok(format!("{:#x}", arithmetic::whole_part(self.decimal()?)).into())
    }

    /// The nearest Number.
    pub fn to_Number(&self) -> Result<f64> {
        self.decimal().map(to_float)
    }

    /// -1, 0 or 1, as it is less than `other`, equal to it, or greater.
    pub fn bcmp(&self, other: Operand) -> Result<f64> {
        Ok((self.order(&other)? as i8).into())
    }

    fn decimal(&self) -> Result<&BigDecimal> {
        self.expect_native("BigNum")
    }

    fn order(&self, other: &Operand) -> Result<Ordering> {
        Ok(self.decimal()?.cmp(&other.0))
    }
}

macro_rules! unary {
    ($($(#[doc = $doc:literal])+ $name:ident($x:ident) = $result:expr;)*) => {
        #[library::methods(UNARY)]
        impl BigNum {$(
            $(#[doc = $doc])+
            pub fn $name(&self) -> Result<BigNum> {
                let $x = self.decimal()?;
                wrap($result)
            }
        )*}
    };
}

unary! {
    /// The number without its sign.
    babs(x) = x.abs();
    /// The number with the opposite sign.
    bneg(x) = -x;
    /// One divided by it.
    binv(x) = arithmetic::divide(&1.into(), x)?;
    /// Its square root, to at least 100 digits if that does not end.
    bsqrt(x) = arithmetic::square_root(x)?;
    /// The nearest whole number. A half goes away from zero.
    bround(x) = x.with_scale_round(0, RoundingMode::HalfUp);
    /// The greatest whole number that is not above it.
    bfloor(x) = x.with_scale_round(0, RoundingMode::Floor);
    /// The least whole number that is not below it.
    bceil(x) = x.with_scale_round(0, RoundingMode::Ceiling);
    /// Its sine, with the precision of a Number.
    bsin(x) = by_float(x, f64::sin)?;
    /// Its cosine, with the precision of a Number.
    bcos(x) = by_float(x, f64::cos)?;
    /// Its tangent, with the precision of a Number.
    btan(x) = by_float(x, f64::tan)?;
}

macro_rules! binary {
    ($($(#[doc = $doc:literal])+ $name:ident($a:ident, $b:ident) = $result:expr;)*) => {
        #[library::methods(BINARY)]
        impl BigNum {$(
            $(#[doc = $doc])+
            pub fn $name(&self, other: Operand) -> Result<BigNum> {
                let ($a, $b) = (self.decimal()?, &*other.0);
                wrap($result)
            }
        )*}
    };
}

binary! {
    /// It plus `other`.
    badd(a, b) = a + b;
    /// It minus `other`.
    bsub(a, b) = a - b;
    /// It times `other`.
    bmul(a, b) = a * b;
    /// It divided by `other`, to at least 100 digits if that does not end.
    bdiv(a, b) = arithmetic::divide(a, b)?;
    /// What is left when it is divided by `other`, with its own sign.
    bmod(a, b) = arithmetic::remainder(a, b)?;
    /// It to the power of `other`. Unless that is whole, this has the precision of a Number.
    bpow(a, b) = arithmetic::power(a, b)?;
}

macro_rules! comparisons {
    ($($(#[doc = $doc:literal])+ $name:ident = $verdict:ident;)*) => {
        #[library::methods(COMPARISONS)]
        impl BigNum {$(
            $(#[doc = $doc])+
            pub fn $name(&self, other: Operand) -> Result<bool> {
                self.order(&other).map(Ordering::$verdict)
            }
        )*}
    };
}

comparisons! {
    /// Whether it equals `other`.
    beq = is_eq;
    /// Whether it differs from `other`.
    bne = is_ne;
    /// Whether it is less than `other`.
    blt = is_lt;
    /// Whether it is at most `other`.
    ble = is_le;
    /// Whether it is greater than `other`.
    bgt = is_gt;
    /// Whether it is at least `other`.
    bge = is_ge;
}

fn wrap(number: BigDecimal) -> Result<BigNum> {
    Ok(BigNum::class().wrap_plain(within_limit(number)?).cast())
}

/// An argument that is anything like a number.
struct Operand<'a>(Cow<'a, BigDecimal>);

impl<'a> Parameter<'a> for Operand<'a> {
    const TAKES: &'static str = "Data";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        if let Some(number) = value.native() {
            return Ok(Self(Cow::Borrowed(number)));
        }
        // Text may have more digits than a Number would keep.
        let read = |text: &str| {
            if text.contains(['x', 'X']) { from_hex(text) } else { from_decimal(text) }
        };
        Ok(Self(Cow::Owned(match value.as_str().map(read) {
            Some(Ok(exact)) => exact,
            _ => from_float(value.to_num()?)?,
        })))
    }
}
