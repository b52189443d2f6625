//! Values on their way into SQLite, and the rows that come out.

use std::collections::VecDeque;

use rusqlite::types::{ToSqlOutput, ValueRef};
use zuzu_runtime::prelude::*;

/// The integers that SQLite has.
const INTEGERS: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;

pub fn parameter(value: &Value) -> Result<ToSqlOutput<'_>> {
    Ok(ToSqlOutput::Borrowed(match value.kind() {
        Kind::Null => ValueRef::Null,
        Kind::Bool(truth) => ValueRef::Integer(truth.into()),
        Kind::Num(number) if number.fract() == 0.0 && INTEGERS.contains(&number) => {
            ValueRef::Integer(number as i64)
        }
        Kind::Num(number) => ValueRef::Real(number),
        Kind::Str(text) => text.as_str().into(),
        Kind::Bytes(bytes) => ValueRef::Blob(bytes),
        _ => return Ok(value.render()?.to_string().into()),
    }))
}

fn cell(value: ValueRef) -> Value {
    match value {
        ValueRef::Null => Value::NULL,
        ValueRef::Integer(number) => (number as f64).into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => Value::from(&*String::from_utf8_lossy(text)),
        ValueRef::Blob(bytes) => Value::bytes(bytes),
    }
}

pub struct Column {
    pub name: Str,
    /// In SQLite only values have types. A column's is that of its first that is not null.
    pub ty: &'static str,
}

impl Column {
    fn new<'a>(name: &str, mut cells: impl Iterator<Item = &'a Value>) -> Self {
        let ty = match cells.find(|cell| !cell.is_null()).map(Value::kind) {
            Some(Kind::Num(number)) if number.fract() == 0.0 => "integer",
            Some(Kind::Num(_)) => "real",
            Some(Kind::Bytes(_)) => "blob",
            Some(_) => "text",
            None => "unknown",
        };
        Self { name: name.into(), ty }
    }

    /// In a column of numbers, text that spells a number becomes one.
    fn coerce(&self, cell: &mut Value) {
        if matches!(self.ty, "integer" | "real")
            && let Some(number) = cell.as_str().and_then(num::parse)
        {
            *cell = number.into();
        }
    }
}

/// How a script wants a row.
#[derive(Clone, Copy)]
pub struct Shape {
    pub by_name: bool,
    pub typed: bool,
}

/// The rows of a query that have not been fetched. They are all read at once, so that a script can
/// change a table while it goes through them, and holds no lock if it stops half way.
#[derive(Default)]
pub struct Rows {
    pub columns: Vec<Column>,
    remaining: VecDeque<Vec<Value>>,
}

impl Rows {
    /// Runs a statement whose parameters are bound.
    pub fn read(statement: &mut rusqlite::Statement) -> rusqlite::Result<Self> {
        let cells = |row: &rusqlite::Row| {
            (0..row.as_ref().column_count()).map(|index| row.get_ref(index).map(cell)).collect()
        };
        let remaining: VecDeque<Vec<Value>> =
            statement.raw_query().mapped(cells).collect::<rusqlite::Result<_>>()?;
        let columns = (statement.column_names().into_iter().enumerate())
            .map(|(index, name)| Column::new(name, remaining.iter().map(|row| &row[index])))
            .collect();
        Ok(Self { columns, remaining })
    }

    pub fn fetch(&mut self, shape: Shape) -> Option<Value> {
        let mut cells = self.remaining.pop_front()?;
        if shape.typed {
            self.columns.iter().zip(&mut cells).for_each(|(column, cell)| column.coerce(cell));
        }
        Some(if shape.by_name {
            let names = self.columns.iter().map(|column| column.name.clone());
            names.zip(cells).collect::<Dict>().into()
        } else {
            Array::of(cells)
        })
    }

    pub fn fetch_all(&mut self, shape: Shape) -> Vec<Value> {
        std::iter::from_fn(|| self.fetch(shape)).collect()
    }
}
