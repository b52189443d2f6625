//! Methods that only Bags have.

use super::array::storage;
use super::{Table, items, number};
use crate::args::Args;
use crate::raw::Value;
use crate::thrown::Result;

pub const METHODS: Table = &[
    (&["count"], count),
    (&["remove", "remove_all"], remove_all),
    (&["remove_first"], remove_first),
    (&["uniq"], items::to_set),
];

fn count(this: &Value, args: Args) -> Result<Value> {
    let bag = storage(this);
    Ok(number(match args.with_optional()? {
        ([], [Some(wanted)]) => bag.iter().filter(|item| item == wanted).count(),
        ([], [None]) => bag.len(),
    }))
}

fn remove_all(this: &Value, args: Args) -> Result<Value> {
    let [unwanted] = args.exactly()?;
    let doomed: Vec<bool> = storage(this).iter().map(|item| item == *unwanted).collect();
    storage(this).remove_where(|at| doomed[at]);
    Ok(this.clone())
}

fn remove_first(this: &Value, args: Args) -> Result<Value> {
    let [unwanted] = args.exactly()?;
    if let Some(at) = storage(this).iter().position(|item| item == *unwanted) {
        storage(this).splice(at..at + 1, Vec::new());
    }
    Ok(this.clone())
}
