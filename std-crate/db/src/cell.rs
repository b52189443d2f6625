//! Values that can pass between a script's thread and a connection's.

use zuzu_runtime::prelude::*;
use zuzu_std_core::integer::is_long;

use super::rows::Rows;
use super::timestamp::Timestamp;

pub enum Cell {
    Null,
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    Time(Box<Timestamp>),
}

impl Cell {
    pub fn of(value: &Value) -> Result<Cell> {
        Ok(match value.kind() {
            Kind::Null => Cell::Null,
            Kind::Bool(truth) => Cell::Number(truth.into()),
            Kind::Num(number) => Cell::Number(number),
            Kind::Str(text) => Cell::Text(text.to_string()),
            Kind::Bytes(bytes) => Cell::Bytes(bytes.to_vec()),
            _ => match Timestamp::of(value)? {
                Some(time) => Cell::Time(time.into()),
                None => Cell::Text(value.render()?.to_string()),
            },
        })
    }

    /// An integer that a Number would round is given as its digits.
    pub fn of_integer(integer: i128) -> Cell {
        if is_long(integer) {
            Cell::Text(integer.to_string())
        } else {
            Cell::Number(integer as f64)
        }
    }

    /// Text, if it is UTF-8.
    pub fn of_encoded(bytes: Vec<u8>) -> Cell {
        String::from_utf8(bytes).map_or_else(|error| Cell::Bytes(error.into_bytes()), Cell::Text)
    }

    fn into_value(self) -> Value {
        match self {
            Cell::Null => Value::NULL,
            Cell::Number(number) => number.into(),
            Cell::Text(text) => text.into(),
            Cell::Bytes(bytes) => Value::bytes(bytes),
            Cell::Time(time) => time.rfc_3339().into(),
        }
    }
}

#[derive(Default)]
pub struct Table {
    /// Their names and types.
    pub columns: Vec<(String, String)>,
    pub rows: Vec<Vec<Cell>>,
}

impl From<Table> for Rows {
    fn from(Table { columns, rows }: Table) -> Rows {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Cell::into_value).collect());
        Rows::new(columns.iter().map(|(name, ty)| (&**name, Some(&**ty))), rows.collect())
    }
}
