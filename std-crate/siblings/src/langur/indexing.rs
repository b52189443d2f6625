//! Reaching into composed values, and going through them. Positions count from 1.

use zuzu_runtime::collections::reserve;
use zuzu_runtime::prelude::*;
use zuzu_runtime::trace::Opaque;

use super::errors::{bad_argument, error};
use super::operators::{add, compare};
use super::values::{Range, View, as_key, code_point, integer, type_name, view};
use crate::shared::map::Map;
use crate::shared::operand::Operand;
use crate::shared::{count, decimal};

pub fn length(value: &Value) -> Result<i64> {
    Ok(match view(value) {
        View::List(list) => list.len(),
        View::Hash(hash) => hash.len(),
        View::String(_) => value.as_text().map_or(0, Str::char_count),
        View::Range(_) => 2,
        _ => return bad_argument(format!("{} cannot be indexed", type_name(value))),
    } as i64)
}

/// Counted from 0. A negative index counts from the end.
fn offset(index: &Value, length: i64) -> Option<usize> {
    let index = decimal::to_int(index)?;
    let position = if index < 0 { index + length + 1 } else { index };
    (1..=length).contains(&position).then(|| position as usize - 1)
}

/// What an index picks from a sequence, in order, if all of it is there.
pub(super) fn offsets(index: &Value, length: i64) -> Option<Vec<usize>> {
    match view(index) {
        View::Range(Range(start, end)) => {
            let (start, end) = (offset(start, length)?, offset(end, length)?);
            Some(if start <= end { (start..=end).collect() } else { (end..=start).rev().collect() })
        }
        View::List(list) => {
            stack::check().ok()?;
            let parts: Option<Vec<_>> = list.iter().map(|index| offsets(&index, length)).collect();
            parts.map(|parts| parts.concat())
        }
        _ => offset(index, length).map(|only| vec![only]),
    }
}

/// The keys that an index picks from a hash.
pub(super) fn keys_in(index: &Value) -> Result<Vec<Value>> {
    stack::check()?;
    match view(index) {
        View::List(list) => {
            Ok(list.iter().map(|it| keys_in(&it)).collect::<Result<Vec<_>>>()?.concat())
        }
        View::Range(_) => items(index),
        _ => Ok(vec![index.clone()]),
    }
}

fn item_at(sequence: &Value, offset: usize) -> Option<Value> {
    match view(sequence) {
        View::List(list) => list.get(offset),
        View::Range(Range(start, end)) => Some(if offset == 0 { start } else { end }.clone()),
        _ => sequence.as_text()?.char_at(offset)?.as_str().chars().next().map(code_point),
    }
}

/// A list or a range of indexes gives a list.
fn find(container: &Value, index: &Value) -> Option<Value> {
    let is_plural = matches!(view(index), View::List(_) | View::Range(_));
    let items: Option<Vec<Value>> = match view(container) {
        View::Hash(hash) if is_plural => {
            keys_in(index).ok()?.iter().map(|key| hash.get(key)).collect()
        }
        View::Hash(hash) => return hash.get(index),
        _ if is_plural => {
            let offsets = offsets(index, length(container).ok()?)?;
            offsets.into_iter().map(|offset| item_at(container, offset)).collect()
        }
        _ => return item_at(container, offset(index, length(container).ok()?)?),
    };
    items.map(Array::of)
}

#[inline]
pub fn index(container: &Value, index: impl Operand) -> Result<Value> {
    let direct = container.as_array().zip(index.int());
    let item = direct.and_then(|(list, position)| list.get((position as usize).wrapping_sub(1)));
    item.or_else(|| find(container, &index.value()))
        .map_or_else(|| error("index", "Index out of range"), Ok)
}

/// `index of container`
pub fn has_index(index: &Value, container: &Value) -> bool {
    find(container, index).is_some()
}

/// What `name ...` takes when a value is decoupled.
pub fn rest(container: &Value, skipped: i64) -> Result<Value> {
    let items = (skipped..length(container)?).map(|offset| index(container, offset + 1));
    items.collect::<Result<Vec<_>>>().map(Array::of)
}

/// The new value of a variable after `variable[index]… = value`. What only it holds is reused.
pub fn with_item(variable: &Value, value: &Value, indexes: &[&Value]) -> Result<Value> {
    replace(variable, 1, value.clone(), indexes)
}

/// `container` may be changed if it has no more than `owners`.
fn replace(container: &Value, owners: u64, value: Value, indexes: &[&Value]) -> Result<Value> {
    let [first, others @ ..] = indexes else { return Ok(value) };
    let own = match view(container) {
        _ if container.owners() <= owners => container.clone(),
        View::List(list) => list.copy().into(),
        View::Hash(hash) => hash.clone().into(),
        _ => container.clone(),
    };
    let item =
        if others.is_empty() { value } else { replace(&index(&own, *first)?, 2, value, others)? };
    match view(&own) {
        View::Hash(hash) => hash.insert(as_key(first)?, item)?,
        View::List(list) => match offset(first, list.len() as i64) {
            Some(offset) => list.set(offset, item)?,
            None => return error("index", "Index out of range"),
        },
        _ => return fail!("a part of a {} cannot be set", type_name(container)),
    }
    Ok(own)
}

/// From `start` by `step`, for as long as that does not pass `end`.
pub(super) fn series(
    start: &Value,
    end: &Value,
    step: &Value,
) -> Result<(usize, impl Iterator<Item = Value> + use<>)> {
    let steps = decimal::quotient(&super::subtract(end, start)?, step)?;
    let length = steps
        .as_int()
        .map_or(usize::MAX, |steps| usize::try_from(steps).map_or(0, |steps| steps + 1));
    let step = step.clone();
    let numbers = std::iter::successors(Some(start.clone()), move |number| add(number, &step).ok());
    Ok((length, numbers.take(length)))
}

pub(super) fn collected(
    (length, numbers): (usize, impl Iterator<Item = Value>),
) -> Result<Vec<Value>> {
    let mut items = Vec::new();
    reserve(&mut items, length)?;
    items.extend(numbers);
    Ok(items)
}

/// The ends that a range or an integer is counted between, unless there is nothing to count.
pub(super) fn ends(value: &Value) -> Result<Option<(Value, Value)>> {
    Ok(match view(value) {
        View::Range(Range(start, end)) => Some((start.clone(), end.clone())),
        _ => match integer(value)? {
            0 => None,
            1.. => Some((Value::int(1), value.clone())),
            _ => Some((value.clone(), Value::int(-1))),
        },
    })
}

pub(super) fn unit_step(start: &Value, end: &Value) -> Result<Value> {
    Ok(Value::int(if compare(start, end)?.is_le() { 1 } else { -1 }))
}

/// The items of a list, or the numbers of a range.
pub(super) fn items(value: &Value) -> Result<Vec<Value>> {
    match view(value) {
        View::List(list) => Ok(list.to_vec()),
        View::Range(Range(start, end)) => collected(series(start, end, &unit_step(start, end)?)?),
        _ => bad_argument(format!("expected a list or a range, not {}", type_name(value))),
    }
}

/// What `for … in` visits: an array, or a function that counts.
pub fn values(over: &Value) -> Result<Value> {
    Ok(match view(over) {
        View::List(_) => over.clone(),
        View::Hash(hash) => Array::of(hash.values()),
        View::String(text) => Array::from_iter(text.chars().map(code_point)).into(),
        _ => match ends(over)? {
            Some((start, end)) => {
                Function::iterator(Opaque(series(&start, &end, &unit_step(&start, &end)?)?.1))
            }
            None => Array::of([]),
        },
    })
}

/// What `for … of` visits.
pub fn positions(over: &Value) -> Result<Value> {
    let last = match view(over) {
        View::Hash(hash) => return Ok(Array::of(Map::keys(hash))),
        View::Number => integer(over)?,
        View::Range(Range(start, end)) => integer(&super::subtract(end, start)?)?.saturating_add(1),
        _ => length(over)?,
    };
    Ok(Function::iterator(Opaque((1..=last.max(0) as usize).map(count))))
}
