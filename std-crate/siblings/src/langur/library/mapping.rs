//! The functions that go through several lists in step.

use zuzu_runtime::collections::reserve;
use zuzu_runtime::prelude::*;

use crate::langur::calls::{many, required};
use crate::langur::errors::bad_argument;
use crate::langur::indexing::{index, items};
use crate::langur::values::hash_of;
use crate::shared::map::Map;

/// For each position, the item of every list.
fn rows(lists: &[&Value]) -> Result<Vec<Vec<Value>>> {
    let lists: Vec<Vec<Value>> = lists.iter().map(|list| items(list)).collect::<Result<_>>()?;
    if lists.iter().any(|list| list.len() != lists[0].len()) {
        return bad_argument("the lists differ in length");
    }
    Ok((0..lists[0].len()).map(|at| lists.iter().map(|list| list[at].clone()).collect()).collect())
}

/// `by` is a function, or a list of functions to take in turn.
fn turns(by: Option<&Value>) -> Result<impl Iterator<Item = Value>> {
    let by = required(by, "by")?;
    let functions = by.as_array().map_or_else(|| vec![by.clone()], Array::to_vec);
    if functions.is_empty() {
        bad_argument("`by` is empty")
    } else {
        Ok(functions.into_iter().cycle())
    }
}

/// In place of a function, `_` keeps what it is given.
fn apply(function: &Value, mut row: Vec<Value>) -> Result<Value> {
    match (function.is_null(), row.len()) {
        (false, _) => function.invoke(&Vec::from_iter(&row)),
        (true, 1) => Ok(row.remove(0)),
        (true, _) => Ok(Array::of(row)),
    }
}

pub fn map(args: Args) -> Result<Value> {
    let (over, [by]) = many(args, 1, ["by"])?;
    let keys = over[0].native().map(Map::keys);
    let rows = match &keys {
        Some(keys) => {
            let row = |key| over.iter().map(|hash| index(hash, key)).collect();
            keys.iter().map(row).collect::<Result<_>>()?
        }
        None => rows(over)?,
    };
    let results = rows.into_iter().zip(turns(by)?).map(|(row, function)| apply(&function, row));
    let results: Vec<Value> = results.collect::<Result<_>>()?;
    match keys {
        Some(keys) => hash_of(keys.into_iter().zip(results)),
        None => Ok(Array::of(results)),
    }
}

/// Every combination of one item from each list. What is not a list stands for itself.
pub fn map_across(args: Args) -> Result<Value> {
    let (over, [by]) = many(args, 1, ["by"])?;
    let choices = over.iter().map(|&list| items(list).unwrap_or_else(|_| vec![list.clone()]));
    let (choices, mut results) = (Vec::from_iter(choices), Vec::new());
    let total = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    reserve(&mut results, total)?;
    for number in 0..total {
        let mut block = total;
        let pick = |list: &Vec<Value>| {
            block /= list.len();
            list[number / block % list.len()].clone()
        };
        results.push(apply(required(by, "by")?, choices.iter().map(pick).collect())?);
    }
    Ok(Array::of(results))
}

pub fn fold(args: Args) -> Result<Value> {
    let (over, [by, initial]) = many(args, 1, ["by", "init"])?;
    let mut rows = rows(over)?.into_iter();
    let first = match initial {
        _ if rows.len() == 0 => return Ok(Value::NULL),
        None if over.len() == 1 => rows.next().and_then(|mut row| row.pop()).into(),
        _ => required(initial, "init")?.clone(),
    };
    rows.zip(turns(by)?).try_fold(first, |total, (mut row, function)| {
        row.insert(0, total);
        apply(&function, row)
    })
}

pub fn zip(args: Args) -> Result<Value> {
    let ((over, [by]), mut zipped) = (many(args, 2, ["by"])?, Vec::new());
    for row in rows(over)? {
        let part = apply(by.unwrap_or(&Value::NULL), row)?;
        zipped.extend(part.as_array().map_or_else(|| vec![part.clone()], Array::to_vec));
    }
    Ok(Array::of(zipped))
}
