//! Methods of Arrays.

use std::ops::Range;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::arguments::{Callback, Callee, lenient_number, optional_count, position, values};
use super::{Table, items, number, wrong_receiver};
use crate::args::Args;
use crate::collections::{Array, Snapshot};
use crate::raw::{Str, Value};
use crate::text::check_size;
use crate::thrown::{Result, Thrown};

/// The methods that a Bag has too, since it is stored as an Array is.
pub const SHARED: Table = &[
    (&["push", "add"], push),
    (&["push_weak", "add_weak"], |this, args| append(this, args, Value::weak)),
    (&["get"], get),
    (&["set"], |this, args| set(this, args, Value::clone)),
    (&["set_weak"], |this, args| set(this, args, Value::weak)),
    (&["remove_if"], remove_if),
];

pub const METHODS: Table = &[
    (&["append"], push),
    (&["unshift", "prepend"], |this, args| prepend(this, args, Value::clone)),
    (&["unshift_weak"], |this, args| prepend(this, args, Value::weak)),
    (&["pop"], |this, args| args.exactly().map(|[]| storage(this).pop().into())),
    (&["shift"], |this, args| args.exactly().map(|[]| storage(this).shift().into())),
    (&["remove"], remove_if),
    (&["reverse"], reverse),
    (&["head"], |this, args| Ok(part(this, 0..optional_count(args)?))),
    (&["tail"], tail),
    (&["slice"], slice),
    (&["shuffle"], |this, args| args.exactly().map(|[]| shuffled(this))),
    (&["sample"], |this, args| Ok(sample(this, optional_count(args)?))),
    (&["join"], join),
    (&["first_index"], first_index),
    (&["reduce"], reduce),
    (&["reductions"], reductions),
];

/// The items of an Array or a Bag.
#[inline]
pub fn storage(this: &Value) -> &Array {
    this.as_array().or_else(|| Some(&this.as_bag()?.0)).unwrap_or_else(|| wrong_receiver())
}

fn push(this: &Value, args: Args) -> Result<Value> {
    append(this, args, Value::clone)
}

#[inline]
fn append(this: &Value, args: Args, store: impl Fn(&Value) -> Value) -> Result<Value> {
    let array = storage(this);
    values(args)?.iter().for_each(|item| array.push(store(item)));
    Ok(this.clone())
}

fn prepend(this: &Value, args: Args, store: fn(&Value) -> Value) -> Result<Value> {
    values(args)?.iter().rev().for_each(|item| storage(this).unshift(store(item)));
    Ok(this.clone())
}

fn get(this: &Value, args: Args) -> Result<Value> {
    let ([index], [fallback]) = args.with_optional()?;
    let array = storage(this);
    let item = position(array.len(), index)?.and_then(|at| array.get(at));
    Ok(item.or_else(|| fallback.cloned()).into())
}

fn set(this: &Value, args: Args, store: fn(&Value) -> Value) -> Result<Value> {
    let [index, item] = args.exactly()?;
    let array = storage(this);
    let at = position(array.len(), index)?;
    array.set(at.ok_or_else(|| Thrown::new("Array index is out of range"))?, store(item))?;
    Ok(this.clone())
}

/// An item that the callback has moved or replaced meanwhile stays.
fn remove_if(this: &Value, args: Args) -> Result<Value> {
    let array = storage(this);
    let judged = array.to_vec();
    let mut doomed = Callee::sole(args)?.verdicts(&judged)?;
    for ((is_doomed, then), now) in doomed.iter_mut().zip(&judged).zip(array.iter()) {
        *is_doomed &= then.bits() == now.bits();
    }
    array.remove_where(|at| doomed.get(at) == Some(&true));
    Ok(this.clone())
}

fn reverse(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    let mut items = storage(this).to_vec();
    items.reverse();
    Ok(Array::of(items))
}

/// The items in `range`, which is cut off at the end of the array.
fn part(this: &Value, range: Range<usize>) -> Value {
    let array = storage(this);
    let range = range.start..range.end.min(array.len());
    range.map(|at| array.get(at)).collect::<Array>().into()
}

fn tail(this: &Value, args: Args) -> Result<Value> {
    let count = optional_count(args)?;
    Ok(part(this, storage(this).len().saturating_sub(count)..usize::MAX))
}

/// Unlike `[start:length]`, this takes an end, and takes its two bounds in either order.
fn slice(this: &Value, args: Args) -> Result<Value> {
    let ([start], [end]) = args.with_optional()?;
    let len = storage(this).len();
    let start = position(len, start)?.unwrap_or(0);
    let end = end.map(lenient_number).transpose()?.flatten();
    let end = end.map_or(len, |end| crate::access::position(len, end).unwrap_or(0));
    Ok(part(this, start.min(end)..start.max(end)))
}

fn shuffled(this: &Value) -> Value {
    let mut items = storage(this).to_vec();
    fastrand::shuffle(&mut items);
    Array::of(items)
}

/// The start of a shuffle, which notes only the items that it has moved.
fn sample(this: &Value, count: usize) -> Value {
    let (array, mut moved) = (storage(this), HashMap::with_hasher(FixedState::default()));
    let draw = |at: usize| {
        let (first, chosen) = (moved.remove(&at).unwrap_or(at), fastrand::usize(at..array.len()));
        array.get(if chosen == at { first } else { moved.insert(chosen, first).unwrap_or(chosen) })
    };
    (0..count.min(array.len())).map(draw).collect::<Array>().into()
}

/// The second argument stands in for items that are not like strings, or computes what does.
fn join(this: &Value, args: Args) -> Result<Value> {
    let ([separator], [substitute]) = args.with_optional()?;
    joined(storage(this), &separator.to_str()?, substitute).map(Value::from)
}

pub fn joined(array: &Array, separator: &Str, substitute: Option<&Value>) -> Result<Str> {
    let mut joined = Str::EMPTY;
    for (at, item) in array.to_vec().into_iter().enumerate() {
        let text = match item.into_text() {
            Ok(text) => text,
            Err(item) => text_or_substitute(&item, substitute)?,
        };
        let separator = if at == 0 { "" } else { separator.as_str() };
        check_size(joined.as_str().len() + separator.len() + text.as_str().len(), "join")?;
        if !separator.is_empty() {
            joined += separator;
        }
        joined += text.as_str();
    }
    Ok(joined)
}

fn text_or_substitute(item: &Value, substitute: Option<&Value>) -> Result<Str> {
    match (item.to_str(), substitute) {
        (Err(_), Some(function)) if function.as_function().is_some() => {
            Callee::new(function)?.call(&[item])?.to_str()
        }
        (Err(_), Some(substitute)) => substitute.to_str(),
        (text, _) => text,
    }
}

fn first_index(this: &Value, args: Args) -> Result<Value> {
    Ok(items::find(this, args, true)?.map_or(Value::from(-1.0), |(at, _)| number(at)))
}

fn reduce(this: &Value, args: Args) -> Result<Value> {
    let reducer = Callee::sole(args)?;
    reduced(Snapshot::of(this), reducer)
}

#[inline]
pub fn reduced(mut items: Snapshot, reducer: impl Callback) -> Result<Value> {
    let first = items.next().unwrap_or_default();
    items.try_fold(first, |so_far, item| reducer.call(&[&so_far, &item]))
}

fn reductions(this: &Value, args: Args) -> Result<Value> {
    let reducer = Callee::sole(args)?;
    let mut steps = storage(this).to_vec();
    for at in 1..steps.len() {
        steps[at] = reducer.call(&[&steps[at - 1], &steps[at]])?;
    }
    Ok(Array::of(steps))
}
