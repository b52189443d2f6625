//! Literals that are too large to compile as code.

use std::slice::Iter;

use super::{Array, Dict, PairList};
use crate::{Str, Value};

/// One part of a literal. A collection gives its length, and its items follow it, or its keys and
/// values by turns.
#[derive(Clone, Copy)]
pub enum TableRow {
    Null,
    Bool(bool),
    Num(f64),
    Int(i64),
    Str(&'static str),
    Array(usize),
    Dict(usize),
    PairList(usize),
}

impl TableRow {
    /// A new copy of the value that `table` describes.
    pub fn build(table: &[TableRow]) -> Value {
        value(&mut table.iter())
    }
}

/// Recurses only as deep as the parser lets a literal nest.
fn value(rows: &mut Iter<TableRow>) -> Value {
    match *rows.next().expect("a table is complete") {
        TableRow::Null => Value::NULL,
        TableRow::Bool(truth) => truth.into(),
        TableRow::Num(number) => number.into(),
        TableRow::Int(int) => Value::int(int),
        TableRow::Str(text) => text.into(),
        TableRow::Array(count) => (0..count).map(|_| value(rows)).collect::<Array>().into(),
        TableRow::Dict(count) => (0..count).map(|_| entry(rows)).collect::<Dict>().into(),
        TableRow::PairList(count) => (0..count).map(|_| entry(rows)).collect::<PairList>().into(),
    }
}

fn entry(rows: &mut Iter<TableRow>) -> (Str, Value) {
    let Some(&TableRow::Str(key)) = rows.next() else { unreachable!("a key is a String") };
    (key.into(), value(rows))
}
