//! What the arguments of the built-in methods mean.

use crate::args::Args;
use crate::entry::Entry;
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

    /// The callback of a method that takes nothing else.
    pub fn sole(args: Args<'a>) -> Result<Self> {
        args.exactly().and_then(|[function]| Self::new(function))
    }
}

impl Callback for Callee<'_> {
    #[inline(always)]
    fn run(&self, args: &[&Value]) -> Result<Value> {
        (self.entry)(self.function, Args::new(args))
    }
}

/// The arguments of a method that takes any number of values.
#[inline]
pub fn values<'a>(args: Args<'a>) -> Result<&'a [&'a Value]> {
    args.expect(0, usize::MAX).map(|()| args.positional())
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
pub fn optional_count(args: Args) -> Result<usize> {
    let ([], [count]) = args.with_optional()?;
    count.map_or(Ok(1), |count| Ok(lenient_number(count)?.unwrap_or(0.0) as usize))
}
