//! What an operator or a dynamic call can be given.

use std::mem::ManuallyDrop;
use std::ops::Deref;

use crate::raw::{Boxed, Nullable, Present, Value, truncate};
use crate::thrown::Result;

/// An operand, boxed or not. Accepting both spares generated code from boxing a number only to
/// have it unboxed again. An `i64` is a Number that is proven whole.
pub trait Operand: Copy {
    /// The Number, if it is one.
    fn as_num(self) -> Option<f64>;

    /// Lends it as a value, without counting it.
    fn lend(self) -> impl Deref<Target = Value>;

    /// Boxes it.
    #[inline(always)]
    fn into_value(self) -> Value {
        self.lend().clone()
    }

    /// The coercion of the numeric operators.
    #[inline(always)]
    fn to_num(self) -> Result<f64> {
        self.as_num().map_or_else(|| self.lend().to_num(), Ok)
    }

    /// A Number as an index from the front. A negative one is past every end.
    #[inline(always)]
    fn position(self) -> Option<usize> {
        self.as_num().map(|index| truncate(index) as usize)
    }
}

impl Operand for f64 {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        Some(self)
    }

    #[inline(always)]
    fn lend(self) -> impl Deref<Target = Value> {
        ManuallyDrop::new(Value::from(self))
    }
}

impl Operand for i64 {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        Some(self as f64)
    }

    #[inline(always)]
    fn lend(self) -> impl Deref<Target = Value> {
        (self as f64).lend()
    }

    #[inline(always)]
    fn position(self) -> Option<usize> {
        Some(self as usize)
    }
}

impl Operand for bool {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        None
    }

    #[inline(always)]
    fn lend(self) -> impl Deref<Target = Value> {
        ManuallyDrop::new(Value::from(self))
    }
}

impl<T: Boxed> Operand for &T {
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        Value::as_num(self.as_value())
    }

    #[inline(always)]
    fn lend(self) -> impl Deref<Target = Value> {
        self.as_value()
    }
}

impl<T: Present> Operand for Nullable<T>
where
    Self: Copy,
{
    #[inline(always)]
    fn as_num(self) -> Option<f64> {
        Value::as_num(&self)
    }

    #[inline(always)]
    fn lend(self) -> impl Deref<Target = Value> {
        self
    }
}

/// The positional arguments of a dynamic call: a tuple of up to eight [`Operand`]s, or any number
/// of borrowed values.
pub trait Operands {
    /// Lends them to `call`.
    fn lend_all<R>(self, call: impl FnOnce(&[&Value]) -> R) -> R;
}

impl<const N: usize> Operands for &[&Value; N] {
    #[inline(always)]
    fn lend_all<R>(self, call: impl FnOnce(&[&Value]) -> R) -> R {
        call(self)
    }
}

impl Operands for &[&Value] {
    #[inline(always)]
    fn lend_all<R>(self, call: impl FnOnce(&[&Value]) -> R) -> R {
        call(self)
    }
}

impl Operands for &Vec<&Value> {
    #[inline(always)]
    fn lend_all<R>(self, call: impl FnOnce(&[&Value]) -> R) -> R {
        call(self)
    }
}

macro_rules! tuples {
    ($(($($operand:ident: $ty:ident),*))*) => {$(
        impl<$($ty: Operand),*> Operands for ($($ty,)*) {
            #[inline(always)]
            fn lend_all<R>(self, call: impl FnOnce(&[&Value]) -> R) -> R {
                let ($($operand,)*) = self;
                call(&[$(&$operand.lend()),*])
            }
        }
    )*};
}

tuples! {
    ()
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H)
}

/// A Number as an index: an `f64`, or an `i64` if it is proven whole.
pub trait Index: Operand {
    /// The same as an `f64`.
    fn to_f64(self) -> f64;

    /// The same without its fraction.
    fn to_i64(self) -> i64;

    /// Whether it has no fraction.
    fn is_whole(self) -> bool;

    /// The same, if it is a whole Number below 2⁵³ that has no sign.
    fn as_natural(self) -> Option<u64>;
}

impl Index for f64 {
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }

    #[inline(always)]
    fn to_i64(self) -> i64 {
        self as i64
    }

    #[inline(always)]
    fn is_whole(self) -> bool {
        crate::num::trunc(self) == self
    }

    #[inline(always)]
    fn as_natural(self) -> Option<u64> {
        // Comparing bits leaves out -0.
        let whole = truncate(self);
        whole.as_natural().filter(|_| (whole as f64).to_bits() == self.to_bits())
    }
}

impl Index for i64 {
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self as f64
    }

    #[inline(always)]
    fn to_i64(self) -> i64 {
        self
    }

    #[inline(always)]
    fn is_whole(self) -> bool {
        true
    }

    #[inline(always)]
    fn as_natural(self) -> Option<u64> {
        Some(self as u64).filter(|&natural| natural < 1 << 53)
    }
}
