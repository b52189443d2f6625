//! The methods of an array.

use std::cmp::Ordering;
use std::ops::Range;

use zuzu_runtime::prelude::*;

use super::operators::{alike, order_of_numbers};
use super::values::{as_float, show_plainly, truthy, type_name, whole};
use crate::shared::calls::text;
use crate::shared::sequence::{self, position};

pub fn expect(value: &Value) -> Result<&Array> {
    value.as_array().map_or_else(|| fail!("expected an array, not {}", type_name(value)), Ok)
}

pub fn method(name: &str) -> Option<fn(&Value, Args) -> Result<Value>> {
    Some(match name {
        "push" => |this, args| expect(this).and_then(|this| add(this, args, Array::push)),
        "unshift" => |this, args| expect(this).and_then(|this| add(this, args, Array::unshift)),
        "pop" => |this, _| pop(this),
        "shift" => {
            |this, _| expect(this)?.shift().map_or_else(|| fail!("shift() on empty array"), Ok)
        }
        "contains" => |this, args| Ok(index_of(expect(this)?.to_vec(), args)?.is_some().into()),
        "indexOf" => |this, args| index_of(expect(this)?.to_vec(), args).map(index_or_none),
        "lastIndexOf" => |this, args| {
            let from_end = index_of(reversed(this)?, args)?;
            let length = expect(this)?.len();
            Ok(index_or_none(from_end.map(|from_end| length - 1 - from_end)))
        },
        "find" => |this, args| {
            let ([test], items) = (args.exactly()?, expect(this)?.to_vec());
            let found = position(items.iter().cloned(), |item| passes(test, item))?;
            Ok(found.map(|index| items[index].clone()).into())
        },
        "join" => |this, args| {
            let ([], [separator]) = args.with_optional()?;
            let show = |item| show_plainly(&item).map(|text| text.to_string());
            let items: Vec<String> = expect(this)?.iter().map(show).collect::<Result<_>>()?;
            Ok(items.join(separator.map_or(Ok(""), text)?).into())
        },
        "slice" => |this, args| {
            let this = expect(this)?;
            Ok(Array::from_iter(span(args, this.len())?.map(|index| this.get(index))).into())
        },
        "reversed" => |this, _| reversed(this).map(Array::of),
        "reverseInPlace" | "reverse" => |this, _| replace(this, reversed(this)?),
        "sorted" | "sort" => {
            |this, args| sorted(this, args.positional().first().copied()).map(Array::of)
        }
        "sortInPlace" => {
            |this, args| replace(this, sorted(this, args.positional().first().copied())?)
        }
        _ => return None,
    })
}

fn add(array: &Array, args: Args, add: fn(&Array, Value)) -> Result<Value> {
    args.exactly().map(|[item]| add(array, item.clone())).map(Value::from)
}

pub fn pop(array: &Value) -> Result<Value> {
    expect(array)?.pop().map_or_else(|| fail!("pop() on empty array"), Ok)
}

pub fn passes(test: &Value, item: &Value) -> Result<bool> {
    test.invoke(&[item]).map(|answer| truthy(&answer))
}

fn index_of(items: Vec<Value>, args: Args) -> Result<Option<usize>> {
    let [wanted] = args.exactly()?;
    position(items, |item| alike(item, wanted))
}

pub fn index_or_none(index: Option<usize>) -> Value {
    Value::int(index.map_or(-1, |index| index as i64))
}

/// What `slice(start, end?)` takes. A negative end counts from the end.
pub fn span(args: Args, length: usize) -> Result<Range<usize>> {
    let ([start], [end]) = args.with_optional()?;
    let position = |end: &Value| {
        let end = whole(end)?;
        Ok((if end < 0 { end + length as i64 } else { end }).clamp(0, length as i64) as usize)
    };
    let (start, end) = (position(start)?, end.filter(|end| !end.is_null()));
    Ok(start..end.map_or(Ok(length), position)?.max(start))
}

fn reversed(array: &Value) -> Result<Vec<Value>> {
    Ok(expect(array)?.to_vec().into_iter().rev().collect())
}

fn replace(array: &Value, items: Vec<Value>) -> Result<Value> {
    expect(array).map(|array| array.splice(0..usize::MAX, items)).map(Value::from)
}

/// A comparator gives a negative number, or something true, for a pair that is in order.
pub fn sorted(array: &Value, comparator: Option<&Value>) -> Result<Vec<Value>> {
    sequence::sorted(expect(array)?.to_vec(), &|left, right| match comparator {
        Some(comparator) if !comparator.is_null() => {
            let answer = comparator.invoke(&[left, right])?;
            Ok(as_float(&answer).map_or_else(|| truthy(&answer), |number| number < 0.0))
        }
        _ => match order_of_numbers(left, right) {
            Some(order) => Ok(order == Ordering::Less),
            None => Ok(show_plainly(left)? < show_plainly(right)?),
        },
    })
}
