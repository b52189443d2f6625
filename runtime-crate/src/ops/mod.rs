//! The operators, on values of any type. Each operator is defined by its one function here.
//!
//! The common case is inline, and the rest is out of line so that generated code stays small.

mod arithmetic;
mod bits;
mod logic;
mod objects;
mod sets;
mod strings;

pub use arithmetic::*;
pub use bits::*;
pub use logic::*;
pub use objects::*;
pub use sets::*;
pub use strings::*;

pub use crate::regexp::{is_match, matches, replace};
pub use crate::thrown::{die, throw};

use crate::raw::{Str, Value};
use crate::thrown::Result;

/// An operand, boxed or not. Accepting both spares generated code from boxing a number only to
/// have it unboxed again.
pub trait Operand: Copy {
    fn as_num(self) -> Option<f64>;

    fn into_value(self) -> Value;

    #[inline(always)]
    fn to_num(self) -> Result<f64> {
        self.into_value().to_num()
    }
}

impl Operand for f64 {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        Some(self)
    }

    #[inline(always)]
    fn into_value(self) -> Value {
        self.into()
    }

    #[inline(always)]
    fn to_num(self) -> Result<f64> {
        Ok(self)
    }
}

impl Operand for bool {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        None
    }

    #[inline(always)]
    fn into_value(self) -> Value {
        self.into()
    }
}

impl Operand for &Value {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        Value::as_num(self)
    }

    #[inline(always)]
    fn into_value(self) -> Value {
        self.clone()
    }

    #[inline(always)]
    fn to_num(self) -> Result<f64> {
        Value::to_num(self)
    }
}

impl Operand for &Str {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        None
    }

    #[inline(always)]
    fn into_value(self) -> Value {
        Value::clone(self)
    }
}
