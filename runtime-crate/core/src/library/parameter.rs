//! The types of parameters that a function of the library makes for itself, from any value.

use std::marker::PhantomData;

use crate::raw::Value;
use crate::thrown::{Result, Thrown};

/// A type that a parameter can have, beside those that a caller passes as they are.
pub trait Parameter<'a>: Sized {
    /// `Data` if the argument is [only read](super::Data), `Row` or `Table` if its first
    /// level or two are, and otherwise `Value`. If nothing but some types can be right, they follow, as in `Data<String,Path>`.
    const TAKES: &'static str;

    /// Makes one of an argument of the function that scripts know as `call`.
    fn take(value: &'a Value, call: &str) -> Result<Self>;
}

#[inline]
pub fn take_optional<'a, T: Parameter<'a>>(
    value: Option<&'a Value>,
    call: &str,
) -> Result<Option<T>> {
    value.map(|value| T::take(value, call)).transpose()
}

/// The `TypeException` for an argument of `call` that is not what is `wanted`.
#[cold]
pub fn expected(call: &str, wanted: &str, value: &Value) -> Thrown {
    Thrown::type_error(format!("{call} expects {wanted}, got {}", value.type_name()))
}

/// A String and nothing else. A `&Str` takes anything, as `say` would show it.
impl<'a> Parameter<'a> for &'a str {
    const TAKES: &'static str = "Data<String>";

    #[inline]
    fn take(value: &'a Value, call: &str) -> Result<Self> {
        value.as_str().ok_or_else(|| expected(call, "String", value))
    }
}

/// A BinaryString and nothing else.
impl<'a> Parameter<'a> for &'a [u8] {
    const TAKES: &'static str = "Data<BinaryString>";

    #[inline]
    fn take(value: &'a Value, call: &str) -> Result<Self> {
        value.as_bytes().ok_or_else(|| expected(call, "BinaryString", value))
    }
}

/// A function that is called with an `A` before the call that takes it ends, and is not kept.
pub struct Callback<'a, A>(&'a Value, PhantomData<A>);

impl<'a, A> Parameter<'a> for Callback<'a, A> {
    const TAKES: &'static str = "Callback";

    fn take(value: &'a Value, call: &str) -> Result<Self> {
        match value.as_function() {
            Some(_) => Ok(Self(value, PhantomData)),
            None => Err(expected(call, "Function", value)),
        }
    }
}

impl<A: Into<Value>> Callback<'_, A> {
    #[inline]
    pub fn call(&self, argument: A) -> Result<Value> {
        self.0.invoke(&[&argument.into()])
    }
}

/// What is called with an `A` if it is a function, and is otherwise only read.
pub struct MayCall<'a, A>(pub &'a Value, PhantomData<A>);

impl<'a, A> Parameter<'a> for MayCall<'a, A> {
    const TAKES: &'static str = "MayCall";

    #[inline(always)]
    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(value, PhantomData))
    }
}
