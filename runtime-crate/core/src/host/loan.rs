//! The lending of variables to `zuzu!`.

use super::callback::{Code, Data, Described, Kept};
use super::{Callback, Result, ToValue};
use crate::raw::{self, Value};

/// A Rust variable that `zuzu!` can use. `Form` keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "a script cannot use `{Self}`",
    label = "this is neither `ToValue` nor a `Callback`",
    note = "a struct or an enum can go in `zuzu_runtime::Serde`, with the feature `serde`",
    note = "a closure must be `Fn`, and take owned parameters such as `f64`, `String` or `Value`"
)]
pub trait Lend<Form, Errors = Described> {
    fn lend<R>(&self, _: Errors, script: impl FnOnce(&Value) -> Result<R>) -> Result<R>;
}

impl<T: ToValue, Errors> Lend<Data, Errors> for T {
    #[inline(always)]
    fn lend<R>(&self, _: Errors, script: impl FnOnce(&Value) -> Result<R>) -> Result<R> {
        script(&self.to_value()?)
    }
}

impl<Signature, Errors, T: Callback<Signature, Errors>> Lend<Code<Signature>, Errors> for T {
    fn lend<R>(&self, _: Errors, script: impl FnOnce(&Value) -> Result<R>) -> Result<R> {
        raw::lend(&|args| self.answer(args), script)
    }
}

/// `(&Loan(&variable)).errors()` says what becomes of a variable's errors. Rust tries [`Keeping`]
/// first, and comes to [`Describing`] only for a closure whose error cannot be kept.
pub struct Loan<'a, T>(pub &'a T);

pub trait Keeping<Form> {
    #[inline(always)]
    fn errors(&self) -> Kept {
        Kept
    }
}

impl<Form, T: Lend<Form, Kept>> Keeping<Form> for Loan<'_, T> {}

pub trait Describing {
    fn errors(&self) -> Described {
        Described
    }
}

impl<T> Describing for &Loan<'_, T> {}
