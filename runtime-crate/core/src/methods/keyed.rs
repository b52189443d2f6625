//! Methods that Dicts and PairLists share. A Dict's entries are taken in the order of their keys.

use super::arguments::values as all_arguments;
use super::collection::{members, visit};
use super::{Table, sort, wrong_receiver};
use crate::args::Args;
use crate::collections::{Array, Pair};
use crate::raw::{Kind, Str, Value};
use crate::thrown::Result;

pub const METHODS: Table = &[
    (&["set"], |this, args| set(this, args, Value::clone)),
    (&["set_weak", "add_weak"], |this, args| set(this, args, Value::weak)),
    (&["add"], add),
    (&["kv"], keys_and_values),
    (&["sorted_keys"], |this, args| args.exactly().and_then(|[]| sort::as_text(members(this)))),
    (&["to_Array"], |this, args| args.exactly().map(|[]| Array::of(pairs(this)))),
    (&["for_each_key"], |this, args| visit(this, args, members(this))),
    (&["for_each_value"], |this, args| visit(this, args, values(this))),
    (&["for_each_pair"], |this, args| visit(this, args, pairs(this))),
];

fn entries(this: &Value) -> impl Iterator<Item = (Str, Value)> {
    match this.kind() {
        Kind::Dict(dict) => dict.entries().into_iter(),
        Kind::PairList(list) => list.entries().into_iter(),
        _ => wrong_receiver(),
    }
}

pub fn values(this: &Value) -> Vec<Value> {
    entries(this).map(|(_, value)| value).collect()
}

pub fn pairs(this: &Value) -> Vec<Value> {
    entries(this).map(|entry| Pair::from(entry).into()).collect()
}

/// Replaces an entry of a Dict, but always appends to a PairList.
fn store(this: &Value, key: Str, value: Value) {
    match this.kind() {
        Kind::Dict(dict) => dict.insert(key, value),
        Kind::PairList(list) => list.push(key, value),
        _ => wrong_receiver(),
    }
}

fn set(this: &Value, args: Args, stored: impl Fn(&Value) -> Value) -> Result<Value> {
    let [key, value] = args.exactly()?;
    store(this, key.render()?, stored(value));
    Ok(this.clone())
}

/// Takes a key and a value, or any number of pairs. It passes over what is not like a pair,
/// and for a Dict only an Array is.
fn add(this: &Value, args: Args) -> Result<Value> {
    let is_like_pair = |value: &Value| match value.kind() {
        Kind::Array(array) => array.len() >= 2,
        Kind::Pair(_) => this.as_pair_list().is_some(),
        _ => false,
    };
    let arguments = all_arguments(args)?;
    if arguments.len() == 2 && !arguments.iter().copied().all(is_like_pair) {
        return set(this, args, Value::clone);
    }
    for argument in arguments.iter().filter(|argument| is_like_pair(argument)) {
        let Pair { key, value } = Pair::like(argument)?;
        store(this, key, value);
    }
    Ok(this.clone())
}

fn keys_and_values(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(entries(this).flat_map(|(key, value)| [key.into(), value]).collect::<Array>().into())
}
