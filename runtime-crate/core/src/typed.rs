//! Boxing and unboxing what the compiler has proven the type of.

use crate::raw::{Boxed, Nullable, Value, Var, truncate};
use crate::thrown::{Result, Thrown};

/// A type that a field, or a variable in a cell, can have. An `i64` is an integer of a sibling
/// language here: a whole Number is stored as an `f64`.
pub trait Typed: Sized + 'static {
    /// Unboxes a value of this type.
    fn unbox(value: Value) -> Self;

    /// Boxes it.
    fn boxed(self) -> Value;

    /// Reads a variable that only ever holds this type.
    #[inline(always)]
    fn read(variable: &Var<Value>) -> Self {
        Self::unbox(variable.get())
    }

    /// Writes such a variable.
    #[inline(always)]
    fn write(self, variable: &Var<Value>) {
        variable.set(self.boxed());
    }
}

impl<T: Boxed> Typed for T {
    #[inline(always)]
    fn unbox(value: Value) -> T {
        value.cast()
    }

    #[inline(always)]
    fn boxed(self) -> Value {
        self.cast()
    }
}

macro_rules! scalars {
    ($($ty:ty: $unbox:ident, $from_bits:expr, $store:path;)*) => {$(
        impl Typed for $ty {
            #[inline(always)]
            fn unbox(value: Value) -> $ty {
                std::mem::ManuallyDrop::new(value).$unbox()
            }

            #[inline(always)]
            fn boxed(self) -> Value {
                self.into()
            }

            #[inline(always)]
            fn read(variable: &Var<Value>) -> $ty {
                $from_bits(variable.bits())
            }

            #[inline(always)]
            fn write(self, variable: &Var<Value>) {
                std::mem::forget(variable.replace($store(self)));
            }
        }
    )*};
}

scalars! {
    f64: number, f64::from_bits, Value::for_storing;
    bool: boolean, |bits| bits == Value::from(true).bits(), Value::from;
}

impl Typed for i64 {
    #[inline(always)]
    fn unbox(value: Value) -> i64 {
        value.integer()
    }

    #[inline(always)]
    fn boxed(self) -> Value {
        Value::int(self)
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// The Number that this is proven to be.
    #[inline(always)]
    pub fn number(&self) -> f64 {
        debug_assert!(self.as_num().is_some());
        f64::from_bits(self.bits())
    }

    /// The Boolean that this is proven to be.
    #[inline(always)]
    pub fn boolean(&self) -> bool {
        debug_assert!(self.as_bool().is_some());
        self.bits() == Value::from(true).bits()
    }

    /// The whole Number, or the integer of a sibling language, that this is proven to be.
    #[inline(always)]
    pub fn integer(&self) -> i64 {
        self.as_num().map_or_else(|| self.as_int().unwrap_or_default(), truncate)
    }

    /// The coercion to a Number of what is proven to be one, a Boolean or null.
    #[inline(always)]
    pub fn numeric(&self) -> f64 {
        self.as_num().unwrap_or_else(|| f64::from(self.as_bool() == Some(true)))
    }

    /// Which compiled class this is a direct instance of, or 0.
    #[inline(always)]
    pub fn class_id(&self) -> u32 {
        self.as_object().map_or(0, |object| object.class().compiled_id())
    }
}

impl<T: Boxed> Nullable<T> {
    /// The `T`, which is about to have `method` called on it.
    #[inline(always)]
    pub fn for_call(&self, method: &str) -> Result<&T> {
        self.present().ok_or_else(|| no_method_of_null(method))
    }

    /// The `T`, which is about to have a field or an entry read or written.
    #[inline(always)]
    pub fn for_field(&self) -> Result<&T> {
        self.present().ok_or_else(|| Value::NULL.has_no_keys())
    }
}

#[cold]
#[inline(never)]
fn no_method_of_null(method: &str) -> Thrown {
    Value::NULL.has_no_method(method)
}
