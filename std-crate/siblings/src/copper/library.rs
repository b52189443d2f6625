//! The library functions that need no Minecraft.

use zuzu_runtime::prelude::*;

use super::operators::integer;
use super::values::{View, show, size, type_name, view};
use crate::shared::calls::text;
use crate::shared::{pattern, system};

const MILLISECONDS_PER_TICK: i64 = 50;

library! { lib:
    abs = |args| on_ints(args, |[a]| (a as i32).wrapping_abs().into()),
    delete = super::delete,
    int = to_int,
    len = length,
    r#match = first_match,
    max = |args| on_ints(args, |[a, b]| a.max(b)),
    min = |args| on_ints(args, |[a, b]| a.min(b)),
    print = super::print,
    random = |args| on_ints(args, |[a, b]| fastrand::i64(a.min(b)..=a.max(b))),
    sign = |args| on_ints(args, |[a]| a.signum()),
    sleep = super::sleep,
    r#typeof = |args| args.exactly().map(|[value]| type_name(value).into()),
}

fn on_ints<const N: usize>(args: Args, function: fn([i64; N]) -> i64) -> Result<Value> {
    let mut ints = [0; N];
    for (int, arg) in ints.iter_mut().zip(args.exactly::<N>()?) {
        *int = integer(arg)?;
    }
    Ok(Value::int(function(ints)))
}

fn print(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    say(&show(value)?.into());
    Ok(Value::NULL)
}

fn sleep(args: Args) -> Result<Value> {
    let [ticks] = args.exactly()?;
    system::sleep(integer(ticks)? * MILLISECONDS_PER_TICK);
    Ok(Value::NULL)
}

fn length(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    match view(value) {
        View::String(_) | View::Array(_) | View::Object(_) => size(value).map(Value::int),
        _ => fail!("{} has no length", type_name(value)),
    }
}

fn first_match(args: Args) -> Result<Value> {
    let [regex, subject] = args.exactly()?;
    let View::Regex(regex) = view(regex) else { return fail!("expected a regex") };
    let found = pattern::compiled(regex.0)?.find(text(subject)?);
    Ok(found.map_or("", |found| found.as_str()).into())
}

fn delete(args: Args) -> Result<Value> {
    fn without<T>(items: impl Iterator<Item = T>, index: i64) -> impl Iterator<Item = T> {
        (0..).zip(items).filter(move |&(at, _)| at != index).map(|(_, item)| item)
    }

    let [whole, key] = args.exactly()?;
    Ok(match view(whole) {
        View::String(text) => {
            String::from_iter(without(text.as_str().chars(), integer(key)?)).into()
        }
        View::Array(array) => Array::from_iter(without(array.iter(), integer(key)?)).into(),
        View::Object(object) => {
            let copy = object.clone();
            copy.remove(key);
            copy.into()
        }
        _ => return fail!("cannot delete from {}", type_name(whole)),
    })
}

fn to_int(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    match view(value) {
        View::String(text) => Ok(Value::int(text.as_str().parse::<i32>().unwrap_or(0).into())),
        View::Integer(_) | View::Boolean(_) => size(value).map(Value::int),
        _ => fail!("cannot make an integer of {}", type_name(value)),
    }
}
