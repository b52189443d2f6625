//! Parameters, of a script's functions and of the built-in ones.

use zuzu_runtime::prelude::*;

use super::errors::bad_argument;
use super::values::{is, type_name};
use crate::shared::boxed_plain;

/// How many positional arguments a function takes.
#[derive(Clone, Copy)]
pub struct Arity {
    pub least: usize,
    pub most: usize,
}

/// A function that can tell its arity. One that cannot is taken to have one parameter.
pub fn with_arity(function: Value, least: usize, most: usize) -> Value {
    Function::labelled(boxed_plain(Arity { least, most }), function, |it, _, args| it.apply(args))
}

pub fn arity(function: &Value) -> Arity {
    let known = function.as_function().and_then(Function::label).and_then(Value::native);
    known.copied().unwrap_or(Arity { least: 1, most: 1 })
}

/// `names` are the parameters that are passed by name, with spaces between.
pub fn check_arguments(args: Args, least: usize, most: usize, names: &str) -> Result<()> {
    check(args, least..=most, |name| names.split(' ').any(|known| known == name))
}

fn check(
    args: Args,
    counts: std::ops::RangeInclusive<usize>,
    is_known: impl Fn(&str) -> bool,
) -> Result<()> {
    let given = args.positional().len();
    if !counts.contains(&given) {
        return bad_argument(format!("the function does not take {given} positional argument(s)"));
    }
    match args.all_named().iter().find(|(name, _)| !is_known(name.as_str())) {
        Some((name, _)) => bad_argument(format!("the function has no parameter `{name}`")),
        None => Ok(()),
    }
}

pub fn has_named(args: Args, name: &str) -> bool {
    args.named(name).is_some()
}

pub fn named(args: Args, name: &str) -> Result<Value> {
    required(args.named(name), name).cloned()
}

pub fn required<'a>(argument: Option<&'a Value>, name: &str) -> Result<&'a Value> {
    argument.map_or_else(|| bad_argument(format!("the argument `{name}` is required")), Ok)
}

pub fn expect(argument: &Value, wanted: &str) -> Result<()> {
    match is(argument, wanted) {
        true => Ok(()),
        false => bad_argument(format!("expected {wanted}, not {}", type_name(argument))),
    }
}

pub type Named<'a, const M: usize> = [Option<&'a Value>; M];

/// The one positional argument of a built-in function, and its named ones.
pub fn one<'a, const M: usize>(
    args: Args<'a>,
    names: [&str; M],
) -> Result<(&'a Value, Named<'a, M>)> {
    check(args, 1..=1, |name| names.contains(&name))?;
    Ok((args.positional()[0], names.map(|name| args.named(name))))
}

pub fn only<'a>(args: Args<'a>) -> Result<&'a Value> {
    one(args, []).map(|(only, [])| only)
}

/// The same, for one that takes `least` positional arguments or more.
pub fn many<'a, const M: usize>(
    args: Args<'a>,
    least: usize,
    names: [&str; M],
) -> Result<(&'a [&'a Value], Named<'a, M>)> {
    check(args, least..=usize::MAX, |name| names.contains(&name))?;
    Ok((args.positional(), names.map(|name| args.named(name))))
}

pub fn string(argument: &Value) -> Result<&str> {
    expect(argument, "string").map(|()| argument.as_str().unwrap_or_default())
}

pub fn list(argument: &Value) -> Result<Vec<Value>> {
    expect(argument, "list").map(|()| argument.as_array().map(Array::to_vec).unwrap_or_default())
}

pub fn numeric(argument: &Value) -> Result<&Value> {
    expect(argument, "number").map(|()| argument)
}
