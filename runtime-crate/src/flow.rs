//! What a `try` block needs in order to be a Rust closure.

use crate::thrown::Result;

/// Runs the body of a `try`, so that `?` inside it stops at the `catch`.
#[inline(always)]
pub fn attempt<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}

/// How the body of a `try` ended, when it can jump out of its closure.
pub enum Flow<T, R, J = Never> {
    /// It reached its end, with this value.
    Done(T),
    /// It returned from the function around it.
    Return(R),
    /// It took one of its exits to a loop or `switch` around it, counted from 0.
    Jump(J),
}

/// Stands for a way of ending that a `try` body does not have.
pub enum Never {}
