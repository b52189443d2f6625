//! Parameters, and the ways out of a function.

use zuzu_runtime::prelude::*;

use super::values::show;
use crate::shared::calls::NULL;
use crate::shared::exceptions;

/// The arguments of a function with plain parameters. One that is left out is nil.
#[inline]
pub fn bind<'a, const N: usize>(args: Args<'a>, names: [&str; N]) -> Result<[&'a Value; N]> {
    match args.positional().try_into() {
        Ok(all) if args.all_named().is_empty() => Ok(all),
        _ => {
            check(args, &names, false)?;
            Ok(std::array::from_fn(|index| find(args, index, names[index]).unwrap_or(NULL)))
        }
    }
}

/// The same, for a number of parameters that is only known now.
pub fn bind_any<'a>(args: Args<'a>, names: &[&str]) -> Result<Vec<&'a Value>> {
    check(args, names, false)?;
    Ok((0..).zip(names).map(|(index, name)| find(args, index, name).unwrap_or(NULL)).collect())
}

fn check(args: Args, names: &[&str], takes_rest: bool) -> Result<()> {
    let given = args.positional().len();
    if given > names.len() && !takes_rest {
        let own = usize::from(names.first() == Some(&"this"));
        return fail!("expected at most {} argument(s) but got {}", names.len() - own, given - own);
    }
    args.all_named().iter().try_for_each(|(name, _)| {
        match names.iter().position(|&known| known == name.as_str()) {
            None => fail!("Unknown parameter name '{name}'"),
            Some(index) if index < given => fail!("Parameter '{name}' is given twice"),
            Some(_) => Ok(()),
        }
    })
}

fn find<'a>(args: Args<'a>, index: usize, name: &str) -> Option<&'a Value> {
    args.positional().get(index).copied().or_else(|| args.named(name))
}

/// Calls a built-in function, some of which take their arguments by name too.
pub fn call_built_in(
    name: &str,
    args: Args,
    call: impl FnOnce(Args) -> Result<Value>,
) -> Result<Value> {
    if args.all_named().is_empty() {
        return call(args);
    }
    let names: &[&str] = match name {
        "approx" => &["a", "b", "epsilon"],
        "atan2" => &["y", "x"],
        "center" | "padEnd" | "padStart" => &["width", "fillString"],
        "charCode" => &["index"],
        "clamp" => &["x", "min", "max"],
        "idiv" | "max" | "min" => &["a", "b"],
        "indexOf" => &["substring", "start"],
        "pow" => &["base", "exponent"],
        "replace" | "replacePattern" => &["pattern", "replacement"],
        "slice" => &["start", "end"],
        "sort" | "sorted" | "sortInPlace" => &["comparator"],
        _ => &[],
    };
    check(args, names, false)?;
    let given =
        Vec::from_iter(names.iter().enumerate().map(|(index, name)| find(args, index, name)));
    let count = given.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    call(Args::new(&Vec::from_iter(given[..count].iter().map(|arg| arg.unwrap_or(NULL)))))
}

/// `names` are the parameters, with spaces between.
pub fn check_arguments(args: Args, names: &str, takes_rest: bool) -> Result<()> {
    check(args, &Vec::from_iter(names.split_whitespace()), takes_rest)
}

pub fn has_argument(args: Args, index: usize, name: &str) -> bool {
    find(args, index, name).is_some()
}

pub fn argument(args: Args, index: usize, name: &str) -> Value {
    find(args, index, name).cloned().into()
}

pub fn throw<T>(value: Value) -> Result<T> {
    let message = show(&value)?;
    Err(exceptions::carrying(value, message))
}

/// What `catch` binds: the value that was thrown, or the message of a built-in error.
pub fn caught(exception: &Value) -> Value {
    exceptions::carried(exception).unwrap_or_else(|message| message)
}

/// Calls what `defer` has put in an array, last first. Their errors are dropped, but one may exit.
pub fn run_deferred(deferred: &Value) -> Result<()> {
    let mut exit = None;
    while let Some(function) = deferred.as_array().and_then(Array::pop) {
        exit = function.invoke(&[]).err().filter(|thrown| thrown.exit_status().is_some()).or(exit);
    }
    exit.map_or(Ok(()), Err)
}
