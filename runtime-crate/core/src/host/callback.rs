//! Rust closures that scripts can call.

use std::fmt::Display;
use std::sync::Arc;

use super::{Error, FromValue, Result, ToValue};
use crate::args::Args;
use crate::raw::{Fiber, Value};
use crate::thrown::{self, Details, Thrown};

/// A Rust function or closure that a script can call.
///
/// It is any `Fn` of up to six parameters that are [`FromValue`], with a result that is
/// [`ToValue`]. It may also give a `Result`, whose error the script gets as an `Exception`.
/// The type parameters are always inferred.
#[diagnostic::on_unimplemented(
    message = "a script cannot call `{Self}`",
    note = "a closure must be `Fn`, and take owned parameters such as `f64`, `String` or `Value`"
)]
pub trait Callback<Signature, Errors = Described> {
    #[doc(hidden)]
    fn answer(&self, args: Args) -> thrown::Result<Value>;
}

/// A callback's error need only be `Display`, and what is kept of it is its text.
pub struct Described;

/// A callback's error must go in a `Box<dyn Error + Send + Sync>`, and is kept as it is.
pub struct Kept;

/// What a callback can give. `Form` keeps the implementations apart.
pub trait Answer<Form, Errors> {
    fn into_result(self) -> thrown::Result<Value>;
}

pub struct Data;
pub struct Fallible;

impl<T: ToValue, Errors> Answer<Data, Errors> for T {
    fn into_result(self) -> thrown::Result<Value> {
        self.to_value().map_err(type_error)
    }
}

impl<T: ToValue, E: Display> Answer<Fallible, Described> for Result<T, E> {
    fn into_result(self) -> thrown::Result<Value> {
        Answer::<Fallible, Kept>::into_result(self.map_err(|error| error.to_string()))
    }
}

type AnyError = Box<dyn std::error::Error + Send + Sync>;

impl<T: ToValue, E: Into<AnyError>> Answer<Fallible, Kept> for Result<T, E> {
    fn into_result(self) -> thrown::Result<Value> {
        self.map_err(|error| failure(error.into()))?.to_value().map_err(type_error)
    }
}

#[cold]
fn failure(error: AnyError) -> Thrown {
    Thrown::new(error.to_string()).with(Details::Source(Arc::from(error)))
}

pub(super) fn type_error(error: Error) -> Thrown {
    Thrown::type_error(match error.path() {
        Some(path) => format!("{} at {path}", error.message()),
        None => error.message().into(),
    })
}

/// Calls a macro with the names and types of the parameters of each length.
macro_rules! for_each_arity {
    ($implement:ident) => {
        $implement! {
            ()
            (a: A)
            (a: A, b: B)
            (a: A, b: B, c: C)
            (a: A, b: B, c: C, d: D)
            (a: A, b: B, c: C, d: D, e: E)
            (a: A, b: B, c: C, d: D, e: E, f: F)
        }
    };
}
pub(super) use for_each_arity;

macro_rules! callbacks {
    ($(($($arg:ident: $param:ident),*))*) => {$(
        impl<Closure, Errors, Form, Output, $($param),*> Callback<fn(Form, $($param),*) -> Output, Errors> for Closure
        where
            Closure: Fn($($param),*) -> Output,
            Output: Answer<Form, Errors>,
            $($param: FromValue,)*
        {
            fn answer(&self, args: Args) -> thrown::Result<Value> {
                let [$($arg),*] = args.exactly().map_err(|thrown| thrown.in_call_of(""))?;
                Fiber::apart(|| self($($arg.to().map_err(type_error)?),*).into_result())
            }
        }
    )*};
}

for_each_arity!(callbacks);

/// The form of a value that is a callback.
pub struct Code<Signature>(std::marker::PhantomData<Signature>);
