//! Control that Rust spells in another way: `try`, and the end of an operation.

use crate::thrown::Result;

/// Gives the value of an operation, and releases its operands at once, where Rust would keep them
/// to the end of the statement. A destructor or a weak reference could tell the two apart.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! step {
    ($operation:expr $(,)?) => {{
        let value = $operation;
        value
    }};
}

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
