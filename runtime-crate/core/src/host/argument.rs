//! What a host can pass to an exported function.

use super::callback::{Code, Kept};
use super::{Callback, Result, ToValue};
use crate::function::Function;
use crate::raw::Value;

/// What can be passed for a parameter that is not a `Number`, a `String` or a `Boolean`:
///
/// - anything that is `Into<Value>`;
/// - a `usize` or another integer that may be too large, a `Serde` or a tuple, and an `Option`, a
///   `Vec` or a slice of those;
/// - a closure that is `'static` and a [`Callback`], whose error, if it has one, can go in a
///   `Box<dyn Error + Send + Sync>`.
///
/// `Form` is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed to a script",
    note = "a struct or an enum can go in `zuzu_runtime::Serde` or `zuzu_runtime::Native`",
    note = "what is `ToValue` can be passed as `it.to_value()?`",
    note = "a closure must be `Fn`, and name the types of its parameters, such as `f64` or `String`"
)]
pub trait Argument<Form> {
    /// The value, or a `TypeException` that says what would be lost.
    fn into_value(self) -> Result<Value>;
}

pub struct Exact;
pub struct Tried;

impl<T: Into<Value>> Argument<Exact> for T {
    #[inline(always)]
    fn into_value(self) -> Result<Value> {
        Ok(self.into())
    }
}

/// What is [`ToValue`] and is not `Into<Value>`. No type may be both, or its form would be unknown.
pub trait Fallible: ToValue {}

impl<T: Fallible> Argument<Tried> for T {
    #[inline]
    fn into_value(self) -> Result<Value> {
        self.to_value()
    }
}

/// It is not [`Fallible`], as a `Vec<u8>` is `Into<Value>`.
impl Argument<Tried> for u8 {
    fn into_value(self) -> Result<Value> {
        self.to_value()
    }
}

impl<Signature, T: Callback<Signature, Kept> + 'static> Argument<Code<Signature>> for T {
    fn into_value(self) -> Result<Value> {
        Ok(Function::closure(move |args| self.answer(args)))
    }
}

macro_rules! fallible {
    ($($integer:ty),*) => { $(impl Fallible for $integer {})* };
}

fallible!(i64, i128, isize, u64, u128, usize);

impl<T: Fallible> Fallible for Option<T> {}
impl<T: Fallible> Fallible for Vec<T> {}
impl<T: Fallible> Fallible for &[T] {}
impl<T: Fallible, const N: usize> Fallible for [T; N] {}
impl<T: ToValue> Fallible for &Vec<T> {}
