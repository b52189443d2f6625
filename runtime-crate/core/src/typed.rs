//! Boxing and unboxing what the compiler has proven the type of.

use std::ops::AddAssign;

use crate::entry::Param;
use crate::raw::{Boxed, Nullable, Present, Proven, Str, Value, Var, truncate};
use crate::thrown::{Result, Thrown};

/// A type that a field, or a variable in a cell, can have. An `i64` is an integer of a sibling
/// language here: a whole Number is stored as an `f64`.
pub trait Typed: Sized + 'static {
    /// The narrowest handle that holds it boxed.
    type Stored: Boxed;

    /// Unboxes a value of this type.
    fn unbox(value: Value) -> Self;

    /// Boxes it.
    fn boxed(self) -> Value;

    /// The same, on its way to memory.
    #[inline(always)]
    fn for_storing(self) -> Value {
        self.boxed()
    }

    /// Reads a variable that only ever holds this type.
    #[inline(always)]
    fn read(variable: &Var<Value>) -> Self {
        Self::found(variable.read().map(|Proven(stored)| stored))
    }

    /// Unboxes what a read that cannot miss has given.
    #[inline(always)]
    fn found(stored: Option<Self::Stored>) -> Self {
        Self::unbox(stored.map_or(Value::NULL, Boxed::cast))
    }

    /// Writes such a variable.
    #[inline(always)]
    fn write(self, variable: &Var<Value>) {
        variable.set(self.boxed());
    }
}

impl<T: Boxed> Typed for T {
    type Stored = T;

    #[inline(always)]
    fn unbox(value: Value) -> T {
        value.cast()
    }

    #[inline(always)]
    fn found(stored: Option<T>) -> T {
        stored.unwrap_or_else(|| Value::NULL.cast())
    }

    #[inline(always)]
    fn boxed(self) -> Value {
        self.cast()
    }
}

macro_rules! scalars {
    ($($ty:ty: $unbox:ident, $from_bits:expr, $store:path;)*) => {$(
        impl Typed for $ty {
            type Stored = Nullable<$ty>;

            #[inline(always)]
            fn unbox(value: Value) -> $ty {
                std::mem::ManuallyDrop::new(value).$unbox()
            }

            #[inline(always)]
            fn boxed(self) -> Value {
                self.into()
            }

            #[inline(always)]
            fn for_storing(self) -> Value {
                $store(self)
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
    type Stored = Value;

    #[inline(always)]
    fn unbox(value: Value) -> i64 {
        value.integer()
    }

    #[inline(always)]
    fn boxed(self) -> Value {
        Value::int(self)
    }
}

/// A type that the items of a collection can be proven to have.
pub trait Held: Typed + Into<Value> {
    /// What a read gives, as it may miss.
    type OrNull: Boxed;

    /// How a function takes one.
    type Lent<'a>: Param<'a>;

    /// What a handle on such items derefs to, where `H` is the same handle on any items.
    type Wider<H: Boxed>;

    /// Lends `untyped` as that.
    fn wider<H: Boxed>(untyped: &H) -> &Self::Wider<H>;
}

impl Held for Value {
    type OrNull = Value;
    type Lent<'a> = &'a Value;
    type Wider<H: Boxed> = Value;

    #[inline(always)]
    fn wider<H: Boxed>(untyped: &H) -> &Value {
        untyped.as_value()
    }
}

macro_rules! held {
    ($([$($generics:tt)*] $ty:ty: $or_null:ty, $lent:ty;)*) => {$(
        impl<$($generics)*> Held for $ty {
            type OrNull = $or_null;
            type Lent<'a> = $lent;
            type Wider<H: Boxed> = H;

            #[inline(always)]
            fn wider<H: Boxed>(untyped: &H) -> &H {
                untyped
            }
        }
    )*};
}

held! {
    [] f64: Nullable<f64>, Self;
    [] bool: Nullable<bool>, Self;
    [] Nullable<f64>: Self, Self;
    [] Nullable<bool>: Self, Self;
    [T: Present + Boxed + Into<Value>] T: Nullable<T>, &'a Self;
    [T: Present + Boxed] Nullable<T>: Self, &'a Self;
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

    /// Whether it can be viewed as a `T`, which is one of the built-in types.
    #[inline(always)]
    pub fn is<T: Boxed>(&self) -> bool {
        T::admits(self)
    }

    /// Which compiled class this is a direct instance of, or 0.
    #[inline(always)]
    pub fn class_id(&self) -> u32 {
        self.as_object().map_or(0, |object| object.class().compiled_id())
    }
}

impl<T: Present + Typed> From<T> for Nullable<T> {
    #[inline(always)]
    fn from(present: T) -> Self {
        present.boxed().cast()
    }
}

impl<T: Present + Typed> Nullable<T> {
    /// The same as an `Option`.
    #[inline(always)]
    pub fn of(option: Option<T>) -> Self {
        option.map_or(Self::NULL, Self::from)
    }
}

impl<T: Present + Boxed> Nullable<T> {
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

impl AddAssign<&Nullable<Str>> for Str {
    #[inline(always)]
    fn add_assign(&mut self, more: &Nullable<Str>) {
        match more.present() {
            Some(text) => *self += text,
            None => *self += more.as_value(),
        }
    }
}

#[cold]
#[inline(never)]
fn no_method_of_null(method: &str) -> Thrown {
    Value::NULL.has_no_method(method)
}
