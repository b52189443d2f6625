//! Literals that are too large to compile as code.

use std::slice::Iter;

use super::{Array, Dict, PairList};
use crate::{Boxed, Str, Value};

/// One part of a literal. A collection gives its length, and its items follow it, or its keys and
/// values by turns.
#[derive(Clone, Copy)]
pub enum TableRow {
    /// `null`
    Null,
    /// A Boolean.
    Bool(bool),
    /// A Number.
    Num(f64),
    /// An integer of a sibling language.
    Int(i64),
    /// A String.
    Str(&'static str),
    /// An Array of this many items.
    Array(usize),
    /// A Dict of this many entries.
    Dict(usize),
    /// A PairList of this many entries.
    PairList(usize),
    /// The next of the values that are not literals.
    Hole,
}

impl TableRow {
    /// A new copy of the value that `table` describes, with `computed` in its holes.
    pub fn build(table: &[TableRow], computed: &[&Value]) -> Value {
        Reader { rows: table.iter(), computed: computed.iter() }.value()
    }
}

struct Reader<'a> {
    rows: Iter<'a, TableRow>,
    computed: Iter<'a, &'a Value>,
}

impl Reader<'_> {
    /// Recurses only as deep as the parser lets a literal nest.
    fn value(&mut self) -> Value {
        match *self.rows.next().expect("a table is complete") {
            TableRow::Null => Value::NULL,
            TableRow::Bool(truth) => truth.into(),
            TableRow::Num(number) => number.into(),
            TableRow::Int(int) => Value::int(int),
            TableRow::Str(text) => text.into(),
            TableRow::Array(count) => (0..count).map(|_| self.value()).collect::<Array>().into(),
            TableRow::Dict(count) => (0..count).map(|_| self.entry()).collect::<Dict>().into(),
            TableRow::PairList(count) => {
                (0..count).map(|_| self.entry()).collect::<PairList>().into()
            }
            TableRow::Hole => Value::clone(self.computed.next().expect("each hole has a value")),
        }
    }

    fn entry(&mut self) -> (Str, Value) {
        (self.value().cast(), self.value())
    }
}
