//! Methods of Pairs, and those that PairLists have in a form of their own.

use super::arguments::{Callback, Callee};
use super::collection::members;
use super::keyed::{pairs, values};
use super::{Table, wrong_receiver};
use crate::args::Args;
use crate::collections::{Array, Pair, PairList};
use crate::raw::{Kind, Value};
use crate::thrown::Result;

pub const METHODS: Table = &[
    (&["keys"], |this, args| args.exactly().map(|[]| Array::of(members(this)))),
    (&["values"], |this, args| args.exactly().map(|[]| Array::of(values(this)))),
    (&["enumerate"], |this, args| args.exactly().map(|[]| Array::of(pairs(this)))),
    (&["has", "exists", "contains"], has),
    (&["get"], get),
    (&["get_all", "all"], |this, args| values_for_key(this, args).map(Array::of)),
    (&["defined"], defined),
    (&["remove"], remove),
];

pub const PAIR_METHODS: Table = &[
    (&["key"], |this, args| args.exactly().map(|[]| pair(this).key.clone().into())),
    (&["value"], |this, args| args.exactly().map(|[]| pair(this).value.load())),
];

fn list(this: &Value) -> &PairList {
    this.as_pair_list().unwrap_or_else(|| wrong_receiver())
}

fn pair(this: &Value) -> &Pair {
    this.as_pair().unwrap_or_else(|| wrong_receiver())
}

fn has(this: &Value, args: Args) -> Result<Value> {
    let [key] = args.exactly()?;
    Ok(list(this).contains(&key.render()?).into())
}

fn get(this: &Value, args: Args) -> Result<Value> {
    let ([key], [fallback]) = args.with_optional()?;
    Ok(list(this).get(&key.render()?).or_else(|| fallback.cloned()).into())
}

fn values_for_key(this: &Value, args: Args) -> Result<Vec<Value>> {
    let [key] = args.exactly()?;
    let key = key.render()?;
    let entries = list(this).entries().into_iter();
    Ok(entries.filter(|entry| entry.0 == key).map(|(_, value)| value).collect())
}

fn defined(this: &Value, args: Args) -> Result<Value> {
    Ok(values_for_key(this, args)?.iter().any(|value| !value.is_null()).into())
}

/// Takes a key, or a predicate on Pairs. An entry that the predicate has moved meanwhile stays.
fn remove(this: &Value, args: Args) -> Result<Value> {
    let [unwanted] = args.exactly()?;
    let doomed: Vec<bool> = match unwanted.kind() {
        Kind::Function(_) => {
            let judged = pairs(this);
            let verdicts = Callee::new(unwanted)?.verdicts(&judged)?;
            let is_unmoved = judged.iter().zip(list(this).entries()).map(|(then, (key, value))| {
                pair(then).key == key && pair(then).value.bits() == value.bits()
            });
            is_unmoved.zip(verdicts).map(|(is_unmoved, verdict)| is_unmoved && verdict).collect()
        }
        Kind::Pair(_) => Vec::new(),
        _ => {
            let key = unwanted.render()?;
            list(this).entries().iter().map(|entry| entry.0 == key).collect()
        }
    };
    list(this).remove_where(|at| doomed.get(at) == Some(&true));
    Ok(this.clone())
}
