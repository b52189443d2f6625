//! Methods that Dicts have in a form of their own.

use super::arguments::{Callback, Callee};
use super::keyed::{pairs, values};
use super::{Table, wrong_receiver};
use crate::args::Args;
use crate::collections::{Bag, Dict, Pair, Set};
use crate::raw::{Kind, Value};
use crate::thrown::Result;

pub const METHODS: Table = &[
    (&["keys"], |this, args| args.exactly().map(|[]| Set::of_keys(dict(this).keys()).into())),
    (&["values"], |this, args| args.exactly().map(|[]| Bag::of(values(this)))),
    (&["enumerate"], |this, args| args.exactly().map(|[]| Bag::of(pairs(this)))),
    (&["has", "exists", "contains"], has),
    (&["get"], get),
    (&["defined"], defined),
    (&["remove"], remove),
];

#[inline]
fn dict(this: &Value) -> &Dict {
    this.as_dict().unwrap_or_else(|| wrong_receiver())
}

fn has(this: &Value, args: Args) -> Result<Value> {
    let [key] = args.exactly()?;
    Ok(dict(this).contains(&key.render()?).into())
}

fn get(this: &Value, args: Args) -> Result<Value> {
    let ([key], [fallback]) = args.with_optional()?;
    Ok(dict(this).get(&key.render()?).or_else(|| fallback.cloned()).into())
}

fn defined(this: &Value, args: Args) -> Result<Value> {
    let [key] = args.exactly()?;
    Ok(dict(this).get(&key.render()?).is_some_and(|value| !value.is_null()).into())
}

/// Takes a key, or a predicate on Pairs. A Pair is neither, and removes nothing.
fn remove(this: &Value, args: Args) -> Result<Value> {
    let [unwanted] = args.exactly()?;
    match unwanted.kind() {
        Kind::Function(_) => {
            let predicate = Callee::new(unwanted)?;
            for (key, value) in dict(this).entries() {
                if predicate.accepts(&Pair { key: key.clone(), value }.into())? {
                    dict(this).remove(&key);
                }
            }
        }
        Kind::Pair(_) => {}
        _ => drop(dict(this).remove(&unwanted.render()?)),
    }
    Ok(this.clone())
}
