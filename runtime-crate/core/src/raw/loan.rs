//! A Function value for a closure that is only borrowed.
//!
//! A script can keep a function for as long as it likes, so the borrow is checked when it is
//! called instead of when it is compiled.

use std::cell::Cell;
use std::rc::Rc;

use super::{Fiber, Value};
use crate::args::Args;
use crate::function::Function;
use crate::thrown::{Result, Thrown};

type Closure<'a> = dyn Fn(Args) -> Result<Value> + 'a;

/// Holds the closure until the loan ends, however that comes about.
struct Loan(Rc<Cell<Option<*const Closure<'static>>>>);

impl Drop for Loan {
    fn drop(&mut self) {
        self.0.set(None);
    }
}

/// Gives `borrower` a Function that calls `closure`. Once `borrower` is done, it throws instead.
pub(crate) fn lend<R>(closure: &Closure<'_>, borrower: impl FnOnce(&Value) -> R) -> R {
    // SAFETY: only the lifetime changes, and `Loan` withdraws the pointer before that ends.
    let pointer =
        unsafe { std::mem::transmute::<*const Closure<'_>, *const Closure<'static>>(closure) };
    let loan = Loan(Rc::new(Cell::new(Some(pointer))));
    let lent = Rc::clone(&loan.0);
    let function = Function::closure(move |args| match lent.get() {
        // SAFETY: the loan has not ended, and cannot end during the call: both are on one thread,
        // and no fiber can be suspended in the middle of either, so they nest.
        Some(closure) => Fiber::apart(|| unsafe { (*closure)(args) }),
        None => {
            Err(Thrown::new("a Rust closure was called after the zuzu! that borrowed it ended"))
        }
    });
    Fiber::apart(|| borrower(&function))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_that_outlives_its_loan_throws() {
        let kept = {
            let borrowed = String::from("a string on the heap");
            lend(&|_| Ok(borrowed.as_str().into()), |function| {
                assert_eq!(function.invoke(&[]).unwrap().as_str(), Some(&*borrowed));
                function.clone()
            })
        };
        assert!(kept.invoke(&[]).unwrap_err().to_string().contains("after the zuzu!"));
    }
}
