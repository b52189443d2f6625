//! The functions on one list or hash.

use std::collections::HashSet;

use unicode_segmentation::UnicodeSegmentation;
use zuzu_runtime::prelude::*;

use crate::langur::calls::{arity, list, many, one, only, required};
use crate::langur::errors::bad_argument;
use crate::langur::indexing::{items, keys_in, length, offsets};
use crate::langur::operators::{alike, append, compare, forward, range};
use crate::langur::values::{Range, View, hash_of, integer, truthy, type_name, view};
use crate::shared::map::Map;
use crate::shared::{count, decimal, sequence};

fn unsuited<T>(value: &Value) -> Result<T> {
    bad_argument(format!("the function does not take a {}", type_name(value)))
}

/// A list or a hash, and for each of its values whether it passes the test `by`.
fn tested<'a>(args: Args<'a>) -> Result<(&'a Value, Vec<bool>)> {
    let (over, [by]) = one(args, ["by"])?;
    let passes = |value: &Value| match by {
        Some(test) => Ok(forward(value, test)?.as_bool() == Some(true)),
        None => Ok(truthy(value)),
    };
    let values = over.native().map_or_else(|| list(over), |hash: &Map| Ok(hash.values()))?;
    Ok((over, values.iter().map(passes).collect::<Result<_>>()?))
}

/// Null if there is nothing to judge.
pub fn verdict(args: Args, judge: fn(&[bool]) -> bool) -> Result<Value> {
    tested(args).map(|(_, passes)| (!passes.is_empty()).then(|| judge(&passes)).into())
}

pub fn count_passing(args: Args) -> Result<Value> {
    tested(args).map(|(_, passes)| count(passes.into_iter().filter(|&passes| passes).count()))
}

fn kept<T>(
    items: impl IntoIterator<Item = T>,
    is_kept: impl Fn(usize) -> bool,
) -> impl Iterator<Item = T> {
    items.into_iter().enumerate().filter(move |&(at, _)| is_kept(at)).map(|(_, item)| item)
}

pub fn filter(args: Args) -> Result<Value> {
    let (over, passes) = tested(args)?;
    match view(over) {
        View::Hash(hash) => hash_of(kept(hash.entries(), |at| passes[at])),
        _ => Ok(Array::from_iter(kept(list(over)?, |at| passes[at])).into()),
    }
}

/// Each key that `by` gives, with its items. `true` comes before `false`.
fn groups(over: &Value, by: Option<&Value>) -> Result<Vec<(Value, Value)>> {
    let empty = |truth: bool| (Value::from(truth), Vec::new());
    let mut groups = if by.is_none() { vec![empty(true), empty(false)] } else { Vec::new() };
    for item in list(over)? {
        let key = by.map_or_else(|| Ok(truthy(&item).into()), |by| by.invoke(&[&item]))?;
        match sequence::position(groups.iter().map(|(key, _)| key.clone()), |known| {
            alike(known, &key)
        })? {
            Some(index) => groups[index].1.push(item),
            None => groups.push((key, vec![item])),
        }
    }
    if matches!(&groups[..], [(first, _), (second, _)] if first.as_bool().zip(second.as_bool()) == Some((false, true)))
    {
        groups.reverse();
    }
    Ok(groups.into_iter().map(|(key, items)| (key, Array::of(items))).collect())
}

pub fn group(args: Args) -> Result<Value> {
    let (over, [by]) = one(args, ["by"])?;
    let Some(size) = by.and_then(decimal::to_int) else {
        return Ok(Array::from_iter(groups(over, by)?.into_iter().map(|(_, items)| items)).into());
    };
    let (items, length) = (list(over)?, size.unsigned_abs() as usize);
    match size {
        0 => bad_argument("a group cannot have 0 items"),
        1.. => Ok(Array::from_iter(items.chunks(length).map(Array::of)).into()),
        _ => Ok(Array::from_iter(items.rchunks(length).rev().map(Array::of)).into()),
    }
}

pub fn group_with_keys(args: Args) -> Result<Value> {
    let (over, [by]) = one(args, ["by"])?;
    Ok(Array::from_iter(groups(over, by)?.into_iter().map(|(key, items)| Array::of([key, items])))
        .into())
}

pub fn group_into_hash(args: Args) -> Result<Value> {
    let (over, [by]) = one(args, ["by"])?;
    hash_of(groups(over, Some(required(by, "by")?))?)
}

/// From a list of keys and values by turns, or from a list of each.
pub fn to_hash(args: Args) -> Result<Value> {
    let (keys, values): (Vec<_>, Vec<_>) = match many(args, 1, [])?.0 {
        [hash] if hash.native::<Map>().is_some() => return Ok((*hash).clone()),
        [both] => (
            kept(items(both)?, |at| at % 2 == 0).collect(),
            kept(items(both)?, |at| at % 2 == 1).collect(),
        ),
        [keys, values] => (items(keys)?, items(values)?),
        _ => return bad_argument("expected one list or two"),
    };
    match keys.len() == values.len() {
        true => hash_of(keys.into_iter().zip(values)),
        false => bad_argument("there must be as many values as keys"),
    }
}

pub fn keys(args: Args) -> Result<Value> {
    let over = only(args)?;
    match view(over) {
        View::Hash(hash) => Ok(Array::of(hash.keys())),
        _ => Ok(Array::from_iter((1..=length(over)?).map(Value::int)).into()),
    }
}

/// Without what `of` picks, or else without the last item.
pub fn less(args: Args) -> Result<Value> {
    let (over, [of]) = one(args, ["of"])?;
    let missing = || bad_argument("`of` picks something that is not there");
    if length(over)? == 0 {
        return Ok(over.clone());
    }
    if let View::Hash(hash) = view(over) {
        let (rest, keys) = (hash.clone(), keys_in(required(of, "of")?)?);
        let are_there = keys.iter().all(|key| rest.remove(key).or_else(|| hash.get(key)).is_some());
        return if are_there { Ok(rest.into()) } else { missing() };
    }
    let Some(gone) = offsets(of.unwrap_or(&Value::int(-1)), length(over)?) else {
        return missing();
    };
    let gone: HashSet<usize> = gone.into_iter().collect();
    match view(over) {
        View::String(text) => {
            Ok(String::from_iter(kept(text.chars(), |at| !gone.contains(&at))).into())
        }
        _ => Ok(Array::from_iter(kept(list(over)?, |at| !gone.contains(&at))).into()),
    }
}

pub fn more(args: Args) -> Result<Value> {
    let (all, []) = many(args, 2, [])?;
    let (first, added) = (all[0], &all[1..]);
    match view(first) {
        View::List(list) => {
            Ok(Array::from_iter(list.iter().chain(added.iter().copied().cloned())).into())
        }
        View::String(_) => added.iter().try_fold(first.clone(), |text, more| append(&text, more)),
        _ => {
            let entries = |hash: &&Value| {
                hash.native().map_or_else(|| unsuited(hash), |it: &Map| Ok(it.entries()))
            };
            hash_of(all.iter().map(entries).collect::<Result<Vec<_>>>()?.concat())
        }
    }
}

pub fn first_not_null(args: Args) -> Result<Value> {
    let (over, [alternative]) = one(args, ["alt"])?;
    let found =
        list(over)?.into_iter().find(|item| !item.is_null()).or_else(|| alternative.cloned());
    found.map_or_else(|| bad_argument("No suitable value found"), Ok)
}

pub fn reverse(args: Args) -> Result<Value> {
    let over = only(args)?;
    match view(over) {
        View::List(list) => Ok(Array::from_iter(list.to_vec().into_iter().rev()).into()),
        View::Hash(hash) => hash_of(hash.values().into_iter().zip(hash.keys())),
        View::String(text) => Ok(String::from_iter(text.graphemes(true).rev()).into()),
        View::Range(Range(start, end)) => range(end, start),
        View::Number => {
            let text = decimal::to_text(over);
            let (sign, digits) = text.split_at(text.starts_with('-').into());
            decimal::parse(&String::from_iter(sign.chars().chain(digits.chars().rev())))
        }
        _ => unsuited(over),
    }
}

/// To the left. A number turns within its `range`.
pub fn rotate(args: Args) -> Result<Value> {
    fn rotated<T>(mut items: Vec<T>, distance: i64) -> Vec<T> {
        let distance = distance.checked_rem_euclid(items.len() as i64).unwrap_or(0);
        items.rotate_left(distance as usize);
        items
    }

    let (over, [distance, within]) = one(args, ["distance", "range"])?;
    let distance = distance.map_or(Ok(1), integer)?;
    match (view(over), within.map(view)) {
        (View::List(list), None) => Ok(Array::of(rotated(list.to_vec(), distance))),
        (View::String(text), None) => {
            Ok(String::from_iter(rotated(text.graphemes(true).collect(), distance)).into())
        }
        (View::Number, Some(View::Range(Range(start, end)))) => {
            let [number, start, end] =
                [integer(over)?, integer(start)?, integer(end)?].map(i128::from);
            let (low, high) = (start.min(end), start.max(end));
            let turned = low + (number - low - i128::from(distance)).rem_euclid(high - low + 1);
            Ok(Value::int(if (low..=high).contains(&number) { turned } else { number } as i64))
        }
        _ => unsuited(over),
    }
}

/// `by` gives an item's key, or says of two items whether they are in order.
pub fn sort(args: Args) -> Result<Value> {
    let (over, [by]) = one(args, ["by"])?;
    let is_less = |left: &Value, right: &Value| match by {
        None => Ok(compare(left, right)?.is_lt()),
        Some(key) if arity(key).most == 1 => {
            Ok(compare(&key.invoke(&[left])?, &key.invoke(&[right])?)?.is_lt())
        }
        Some(test) => Ok(test.invoke(&[left, right])?.as_bool() == Some(true)),
    };
    match view(over) {
        View::Number => Ok(over.clone()),
        View::Range(Range(start, end)) if is_less(start, end)? => Ok(over.clone()),
        View::Range(Range(start, end)) => range(end, start),
        _ => sequence::sorted(list(over)?, &is_less).map(Array::of),
    }
}
