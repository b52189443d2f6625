//! Methods that Arrays, Bags and Sets share.

use super::arguments::{Callback, Callee};
use super::collection::{members, visit};
use super::{Table, sort};
use crate::args::Args;
use crate::collections::{Array, Bag, Set, Snapshot};
use crate::ops;
use crate::raw::{Kind, Value};
use crate::thrown::Result;

pub const METHODS: Table = &[
    (&["contains"], contains),
    (&["to_Array"], |this, args| args.exactly().map(|[]| Array::of(members(this)))),
    (&["to_Bag"], |this, args| args.exactly().map(|[]| Bag::of(members(this)))),
    (&["to_Set"], to_set),
    (&["sum"], |this, args| fold(this, args, 0.0, |a, b| a + b)),
    (&["product"], |this, args| fold(this, args, 1.0, |a, b| a * b)),
    (&["map"], map),
    (&["grep"], grep),
    (&["any"], |this, args| Ok(find(this, args, true)?.is_some().into())),
    (&["all"], |this, args| Ok(find(this, args, false)?.is_none().into())),
    (&["first"], |this, args| Ok(find(this, args, true)?.map(|(_, item)| item).into())),
    (&["for_each_value", "each"], |this, args| visit(this, args, Snapshot::of(this))),
    (&["sort"], |this, args| sort::by_callback(members(this), Callee::sole(args)?)),
    (&["sortstr"], |this, args| args.exactly().and_then(|[]| sort::as_text(members(this)))),
    (&["sortnum"], |this, args| args.exactly().and_then(|[]| sort::as_numbers(members(this)))),
];

/// A collection of the same type as `this`.
fn like(this: &Value, items: Vec<Value>) -> Value {
    match this.kind() {
        Kind::Bag(_) => Bag::of(items),
        Kind::Set(_) => Set::of(items),
        _ => Array::of(items),
    }
}

fn contains(this: &Value, args: Args) -> Result<Value> {
    let [item] = args.exactly()?;
    ops::is_in(item, this).map(Value::from)
}

pub fn to_set(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(Set::of(members(this)))
}

fn fold(this: &Value, args: Args, start: f64, step: impl Fn(f64, f64) -> f64) -> Result<Value> {
    let [] = args.exactly()?;
    let mut total = start;
    for item in Snapshot::of(this) {
        total = step(total, item.to_num()?);
    }
    Ok(total.into())
}

fn map(this: &Value, args: Args) -> Result<Value> {
    let mapper = Callee::sole(args)?;
    Ok(like(this, mapped(members(this), mapper)?))
}

#[inline]
pub fn mapped(mut items: Vec<Value>, mapper: impl Callback) -> Result<Vec<Value>> {
    for item in &mut items {
        *item = mapper.call(&[item])?;
    }
    Ok(items)
}

fn grep(this: &Value, args: Args) -> Result<Value> {
    let predicate = Callee::sole(args)?;
    Ok(like(this, kept(members(this), predicate)?))
}

#[inline]
pub fn kept(mut items: Vec<Value>, predicate: impl Callback) -> Result<Vec<Value>> {
    let mut count = 0;
    for at in 0..items.len() {
        // Swapping whatever the verdict spares a branch that cannot be predicted.
        let is_kept = predicate.accepts(&items[at])?;
        items.swap(count, at);
        count += usize::from(is_kept);
    }
    items.truncate(count);
    items.shrink_to(2 * count);
    Ok(items)
}

/// The first item, and its position, on which the callback in `args` gives `verdict`.
pub fn find(this: &Value, args: Args, verdict: bool) -> Result<Option<(usize, Value)>> {
    let predicate = Callee::sole(args)?;
    first_judged(Snapshot::of(this), predicate, verdict)
}

#[inline]
pub fn first_judged(
    items: Snapshot,
    predicate: impl Callback,
    verdict: bool,
) -> Result<Option<(usize, Value)>> {
    for (at, item) in items.enumerate() {
        if predicate.accepts(&item)? == verdict {
            return Ok(Some((at, item)));
        }
    }
    Ok(None)
}
