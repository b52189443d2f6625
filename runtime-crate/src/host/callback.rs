//! Rust closures that scripts can call, and the lending of variables to `zuzu!`.

use std::fmt::Display;
use std::marker::PhantomData;

use super::{Error, FromValue, Result, ToValue};
use crate::args::Args;
use crate::raw::{self, Fiber, Value};
use crate::thrown::{self, Thrown};

/// A Rust function or closure that a script can call.
///
/// It is any `Fn` of up to six parameters that are [`FromValue`], with a result that is
/// [`ToValue`]. It may also give a `Result`, whose error the script gets as an `Exception`.
/// `Signature` is always inferred.
#[diagnostic::on_unimplemented(
    message = "a script cannot call `{Self}`",
    note = "a closure must be `Fn`, and take owned parameters such as `f64`, `String` or `Value`"
)]
pub trait Callback<Signature> {
    #[doc(hidden)]
    fn answer(&self, args: Args) -> thrown::Result<Value>;
}

/// What a callback can give. `Form` keeps the two implementations apart.
pub trait Answer<Form> {
    fn into_result(self) -> thrown::Result<Value>;
}

pub struct Data;
pub struct Fallible;
pub struct Code<Signature>(PhantomData<Signature>);

impl<T: ToValue> Answer<Data> for T {
    fn into_result(self) -> thrown::Result<Value> {
        self.to_value().map_err(type_error)
    }
}

impl<T: ToValue, E: Display> Answer<Fallible> for Result<T, E> {
    fn into_result(self) -> thrown::Result<Value> {
        self.map_err(|error| Thrown::new(error.to_string()))?.into_result()
    }
}

fn type_error(error: Error) -> Thrown {
    Thrown::type_error(error.message())
}

macro_rules! callbacks {
    ($(($($arg:ident: $param:ident),*))*) => {$(
        impl<Closure, Form, Output, $($param),*> Callback<fn(Form, $($param),*) -> Output> for Closure
        where
            Closure: Fn($($param),*) -> Output,
            Output: Answer<Form>,
            $($param: FromValue,)*
        {
            fn answer(&self, args: Args) -> thrown::Result<Value> {
                let [$($arg),*] = args.exactly()?;
                Fiber::apart(|| self($($arg.to().map_err(type_error)?),*).into_result())
            }
        }
    )*};
}

callbacks! {
    ()
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
}

/// A Rust variable that `zuzu!` can use. `Form` keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "a script cannot use `{Self}`",
    label = "this is neither `ToValue` nor a `Callback`",
    note = "a struct or an enum can go in `zuzu_runtime::Serde`, with the feature `serde`",
    note = "a closure must be `Fn`, and take owned parameters such as `f64`, `String` or `Value`"
)]
pub trait Lend<Form> {
    fn lend<R>(&self, script: impl FnOnce(&Value) -> Result<R>) -> Result<R>;
}

impl<T: ToValue> Lend<Data> for T {
    #[inline(always)]
    fn lend<R>(&self, script: impl FnOnce(&Value) -> Result<R>) -> Result<R> {
        script(&self.to_value()?)
    }
}

impl<Signature, T: Callback<Signature>> Lend<Code<Signature>> for T {
    fn lend<R>(&self, script: impl FnOnce(&Value) -> Result<R>) -> Result<R> {
        raw::lend(&|args| self.answer(args), script)
    }
}
