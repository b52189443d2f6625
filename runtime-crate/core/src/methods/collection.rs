//! Methods that every collection has, and those of the iterators that they make.

use super::arguments::{Callback, Callee};
use super::{Table, number, wrong_receiver};
use crate::args::Args;
use crate::collections::{Bag, Snapshot};
use crate::function::Function;
use crate::name;
use crate::raw::{Kind, Value};
use crate::thrown::Result;
use crate::types::Type;

pub const METHODS: Table = &[
    (&["length", "count"], length),
    (&["empty", "is_empty"], is_empty),
    (&["copy"], copy),
    (&["clear"], clear),
    (&["to_Iterator"], to_iterator),
];

pub const ITERATOR_METHODS: Table = &[(&["next"], next)];

/// A snapshot of the items or keys, which callbacks cannot disturb.
pub fn members(this: &Value) -> Vec<Value> {
    this.members().unwrap_or_else(|| wrong_receiver())
}

/// The body of the `for_each_…` methods, which call their argument with each of `visited`.
pub fn visit(this: &Value, args: Args, visited: impl IntoIterator<Item = Value>) -> Result<Value> {
    let visitor = Callee::sole(args)?;
    for item in visited {
        visitor.call(&[&item])?;
    }
    Ok(this.clone())
}

fn length(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(this.item_count().map(number).into())
}

fn is_empty(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok((this.item_count() == Some(0)).into())
}

fn copy(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(match this.kind() {
        Kind::Array(array) => array.copy().into(),
        Kind::Bag(bag) => Bag(bag.copy()).into(),
        Kind::Set(set) => set.copy().into(),
        Kind::Dict(dict) => dict.copy().into(),
        Kind::PairList(list) => list.copy().into(),
        _ => wrong_receiver(),
    })
}

fn clear(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    match this.kind() {
        Kind::Array(array) => array.clear(),
        Kind::Bag(bag) => bag.clear(),
        Kind::Set(set) => set.clear(),
        Kind::Dict(dict) => dict.clear(),
        Kind::PairList(list) => list.clear(),
        _ => wrong_receiver(),
    }
    Ok(this.clone())
}

fn to_iterator(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(Function::iterator(Snapshot::of(this)))
}

/// Gives null where calling the iterator would throw that it is exhausted.
fn next(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    match this.invoke(&[]) {
        Err(thrown) if thrown.is(Type::Named(name!("ExhaustedException"))) => Ok(Value::NULL),
        item => item,
    }
}
