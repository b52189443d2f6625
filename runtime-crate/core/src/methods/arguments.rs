//! What the arguments of the built-in methods mean.

use std::marker::PhantomData;

use crate::args::Args;
use crate::entry::Entry;
use crate::library::Parameter;
use crate::raw::Value;
use crate::thrown::{Result, Thrown};
use crate::{stack, task};

/// What a method calls many times.
pub trait Callback {
    fn run(&self, args: &[&Value]) -> Result<Value>;

    /// Runs it, and awaits it if it is async.
    #[inline(always)]
    fn call(&self, args: &[&Value]) -> Result<Value> {
        task::resolve(self.run(args)?)
    }

    #[inline(always)]
    fn accepts(&self, item: &Value) -> Result<bool> {
        self.call(&[item])?.is_true()
    }

    /// Whether it accepts each of `items`.
    fn verdicts(&self, items: &[Value]) -> Result<Vec<bool>> {
        items.iter().map(|item| self.accepts(item)).collect()
    }
}

/// A Rust closure, which the optimiser can put inside the method's loop.
pub struct Closure<F>(pub F);

impl<F: Fn(&[&Value]) -> Result<Value>> Callback for Closure<F> {
    #[inline(always)]
    fn run(&self, args: &[&Value]) -> Result<Value> {
        self.0(args)
    }
}

/// A Function value. What `invoke` checks on every call is checked once.
#[derive(Clone, Copy)]
pub struct Callee<'a> {
    function: &'a Value,
    entry: Entry,
}

impl<'a> Callee<'a> {
    pub fn new(function: &'a Value) -> Result<Self> {
        stack::check()?;
        match function.as_function() {
            Some(callee) => Ok(Self { function, entry: callee.entry }),
            None => Err(Thrown::new(format!(
                "Collection method expects a function callback, got {}",
                function.type_name()
            ))),
        }
    }
}

impl Callback for Callee<'_> {
    #[inline(always)]
    fn run(&self, args: &[&Value]) -> Result<Value> {
        (self.entry)(self.function, Args::new(args))
    }
}

/// A callback that is called with an `A`, or with those of a tuple. The method keeps its results
/// only where it says so.
pub struct Calls<'a, A>(pub Callee<'a>, PhantomData<A>);

impl<'a, A> Parameter<'a> for Calls<'a, A> {
    const TAKES: &'static str = "Calls";

    #[inline]
    fn take(function: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(Callee::new(function)?, PhantomData))
    }
}

/// An index, a count or a sort key. Methods are more lenient than operators: what is not a number
/// is `None` rather than an error. An exception from `to_Number` still propagates.
#[inline]
pub fn lenient_number(value: &Value) -> Result<Option<f64>> {
    match value.to_num() {
        Err(_) if !value.can(crate::name!("to_Number")) => Ok(None),
        number => number.map(Some),
    }
}

/// The position that an index means among `len` items, unless it is before the first.
#[inline]
pub fn position(len: usize, index: &Value) -> Result<Option<usize>> {
    Ok(crate::access::position(len, lenient_number(index)?.unwrap_or(0.0)))
}

/// The argument of a method that takes so many items, or one.
pub fn count_or_one(count: Option<&Value>) -> Result<usize> {
    count.map_or(Ok(1), |count| Ok(lenient_number(count)?.unwrap_or(0.0) as usize))
}
