//! What an operator can be given.

use zuzu_runtime::prelude::{Str, Value};

/// A value, or one whose type the compiler has proven and so has not boxed.
pub trait Operand: Copy {
    /// The integer, if that is quick to tell.
    #[inline(always)]
    fn int(self) -> Option<i64> {
        None
    }

    fn value(self) -> Value;
}

impl Operand for i64 {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        Some(self)
    }

    #[inline(always)]
    fn value(self) -> Value {
        Value::int(self)
    }
}

impl Operand for &Value {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        self.as_small_int()
    }

    #[inline(always)]
    fn value(self) -> Value {
        self.clone()
    }
}

impl Operand for &Str {
    #[inline(always)]
    fn value(self) -> Value {
        self.clone().into()
    }
}

impl Operand for f64 {
    #[inline(always)]
    fn value(self) -> Value {
        self.into()
    }
}

impl Operand for bool {
    #[inline(always)]
    fn value(self) -> Value {
        self.into()
    }
}
