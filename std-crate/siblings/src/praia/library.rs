//! The global functions, and `sys.exit`.

use zuzu_runtime::prelude::*;

use super::arrays::{self, expect, index_or_none, passes};
use super::classes::hook;
use super::operators::alike;
use super::values::{View, show, truthy, type_name, view, whole};
use super::{conversions, maps, strings};
use crate::shared::count;
use crate::shared::map::Map;
use crate::shared::sequence::position;

library! { lib:
    all = |args| Ok(first(args, false)?.is_none().into()),
    any = |args| Ok(first(args, true)?.is_some().into()),
    assert = super::assert,
    each = |args| mapped(args).map(|_| args.get(0)),
    enumerate = |args| pairs((0..).map(count), expect(only(args)?)?.iter()),
    filter = super::filter,
    findIndex = |args| first(args, true).map(index_or_none),
    flatMap = |args| mapped(args).map(flattened),
    flatten = |args| Ok(flattened(expect(only(args)?)?.to_vec())),
    fromCharCode = from_code,
    groupBy = group_by,
    int = |args| conversions::int(only(args)?),
    keys = |args| Ok(Array::of(maps::expect(only(args)?)?.keys())),
    len = |args| length(only(args)?),
    map = |args| mapped(args).map(Array::of),
    num = |args| conversions::num(only(args)?),
    pop = |args| arrays::pop(only(args)?),
    print = super::print,
    push = |args| args.exactly().and_then(|[array, item]| expect(array).map(|array| array.push(item.clone())).map(Value::from)),
    reduce = super::reduce,
    sort = |args| args.with_optional().and_then(|([array], [by])| arrays::sorted(array, by)).map(Array::of),
    str = |args| show(only(args)?).map(Value::from),
    r#type = |args| only(args).map(|value| type_name(value).into()),
    unique = super::unique,
    values = |args| Ok(Array::of(maps::expect(only(args)?)?.values())),
    zip = |args| args.exactly().and_then(|[a, b]| pairs(expect(a)?.iter(), expect(b)?.iter())),
}

library! { sys:
    exit = |args| program::unwind_and_exit(args.positional().first().map_or(Ok(0), |status| whole(status))? as i32),
}

fn only<'a>(args: Args<'a>) -> Result<&'a Value> {
    args.exactly().map(|[only]| only)
}

fn print(args: Args) -> Result<Value> {
    args.expect(0, usize::MAX)?;
    let mut line = Str::EMPTY;
    for (index, value) in args.positional().iter().enumerate() {
        line = line + if index > 0 { " " } else { "" } + &show(value)?;
    }
    say(&line);
    Ok(Value::NULL)
}

fn assert(args: Args) -> Result<Value> {
    match args.with_optional()? {
        ([condition], _) if truthy(condition) => Ok(Value::NULL),
        (_, [Some(message)]) => fail!("assertion failed: {}", show(message)?),
        (_, [None]) => fail!("assertion failed"),
    }
}

#[inline]
pub fn length(value: &Value) -> Result<Value> {
    match view(value) {
        View::Array(array) => Ok(count(array.len())),
        View::String(text) => Ok(count(strings::length(text))),
        View::Map(map) => Ok(count(map.len())),
        _ => hook(value, &text!("__len"), &[])
            .unwrap_or_else(|| fail!("len() requires an array, a string or a map")),
    }
}

fn from_code(args: Args) -> Result<Value> {
    let code = whole(only(args)?)?;
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => Ok(Str::from(character).into()),
        None => fail!("{code} is not a code point"),
    }
}

/// The index of the first item for which a test gives `outcome`.
fn first(args: Args, outcome: bool) -> Result<Option<usize>> {
    let [array, test] = args.exactly()?;
    position(expect(array)?.to_vec(), |item| Ok(passes(test, item)? == outcome))
}

fn mapped(args: Args) -> Result<Vec<Value>> {
    let [array, function] = args.exactly()?;
    expect(array)?.to_vec().iter().map(|item| function.invoke(&[item])).collect()
}

fn filter(args: Args) -> Result<Value> {
    let ([array, test], kept) = (args.exactly()?, Array::default());
    for item in expect(array)?.to_vec() {
        if passes(test, &item)? {
            kept.push(item);
        }
    }
    Ok(kept.into())
}

fn reduce(args: Args) -> Result<Value> {
    let ([array, function], [initial]) = args.with_optional()?;
    let mut items = initial.cloned().into_iter().chain(expect(array)?.to_vec());
    let Some(first) = items.next() else {
        return fail!("reduce() of empty array with no initial value");
    };
    items.try_fold(first, |total, item| function.invoke(&[&total, &item]))
}

fn flattened(items: Vec<Value>) -> Value {
    let spread = |item: Value| item.as_array().map(Array::to_vec).unwrap_or_else(|| vec![item]);
    Array::from_iter(items.into_iter().flat_map(spread)).into()
}

fn pairs(
    firsts: impl Iterator<Item = Value>,
    seconds: impl Iterator<Item = Value>,
) -> Result<Value> {
    Ok(Array::from_iter(firsts.zip(seconds).map(|(first, second)| Array::of([first, second])))
        .into())
}

fn unique(args: Args) -> Result<Value> {
    let (kept, scalars) = (Array::default(), Map::default());
    for item in expect(only(args)?)?.iter() {
        let is_new = match Map::can_hold(&item) {
            true => {
                scalars.get(&item).is_none() && scalars.insert(item.clone(), Value::NULL).is_ok()
            }
            false => position(kept.iter(), |earlier| alike(earlier, &item))?.is_none(),
        };
        if is_new {
            kept.push(item);
        }
    }
    Ok(kept.into())
}

fn group_by(args: Args) -> Result<Value> {
    let (keys, groups) = (mapped(args)?, Map::default());
    for (key, item) in keys.into_iter().zip(expect(&args.get(0))?.iter()) {
        match groups.get(&key) {
            Some(group) => expect(&group)?.push(item),
            None => groups.insert(key, Array::of([item]))?,
        }
    }
    Ok(groups.into())
}
