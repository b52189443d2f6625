//! The driver for SQLite.

use std::path::Path;

use rusqlite::Connection;
use rusqlite::limits::Limit;
use rusqlite::types::{ToSqlOutput, ValueRef};
use zuzu_runtime::prelude::*;

use super::connection::{Driver, STATEMENTS_KEPT, failed};
use super::dsn::IN_MEMORY;
use super::rows::Rows;
use crate::data::integer;

pub struct Sqlite(Connection);

impl Sqlite {
    pub fn of_file(file: &str) -> Result<Self> {
        match file.eq_ignore_ascii_case(IN_MEMORY) {
            true => Self::new(Connection::open_in_memory()),
            // SQLite would take a bare name that starts with `file:` for a URI.
            false => Self::on_disk(&Path::new(".").join(file)),
        }
    }

    pub fn of_uri(uri: &str) -> Result<Self> {
        Self::on_disk(uri.as_ref())
    }

    fn on_disk(name: &Path) -> Result<Self> {
        if program::is_denied("fs") {
            return Err(Thrown::new("DB.open is denied by runtime policy"));
        }
        Self::new(Connection::open(name))
    }

    fn new(opened: rusqlite::Result<Connection>) -> Result<Self> {
        let connection = opened.map_err(failed("connect"))?;
        if program::is_denied("fs") {
            // Both `attach` and `vacuum into` reach files by attaching them.
            connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0).map_err(failed("connect"))?;
        }
        connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT);
        Ok(Self(connection))
    }
}

impl Driver for Sqlite {
    fn check(&self, sql: &str) -> Result<()> {
        self.0.prepare_cached(sql).map(drop).map_err(failed("prepare"))
    }

    fn run(
        &self,
        sql: &str,
        values: &[&Value],
        expect_changes: &dyn Fn() -> Result<()>,
    ) -> Result<Rows> {
        let parameters = values.iter().copied().map(parameter).collect::<Result<Vec<_>>>()?;
        let mut compiled = self.0.prepare_cached(sql).map_err(failed("prepare"))?;
        let (given, needed) = (parameters.len(), compiled.parameter_count());
        if given != needed {
            return Err(failed("execute")(rusqlite::Error::InvalidParameterCount(given, needed)));
        }
        for (position, parameter) in (1_usize..).zip(parameters) {
            compiled.raw_bind_parameter(position, parameter).map_err(failed("execute"))?;
        }
        if !compiled.readonly() {
            expect_changes()?;
        }
        let cells = |row: &rusqlite::Row| {
            (0..row.as_ref().column_count()).map(|index| row.get_ref(index).map(cell)).collect()
        };
        let rows = compiled.raw_query().mapped(cells).collect::<rusqlite::Result<_>>();
        let (rows, columns) = (rows.map_err(failed("execute"))?, compiled.columns());
        Ok(Rows::new(columns.iter().map(|column| (column.name(), column.decl_type())), rows))
    }

    fn is_in_transaction(&self) -> bool {
        !self.0.is_autocommit()
    }

    fn begin(&self, level: &str) -> Vec<String> {
        let level = if matches!(level, "immediate" | "exclusive") { level } else { "deferred" };
        vec![format!("begin {level}")]
    }

    fn quote(&self, text: &str) -> Result<String> {
        Ok(format!("'{}'", text.replace('\'', "''")))
    }
}

/// The integers that SQLite has.
const INTEGERS: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;

fn parameter(value: &Value) -> Result<ToSqlOutput<'_>> {
    Ok(ToSqlOutput::Borrowed(match value.kind() {
        Kind::Null => ValueRef::Null,
        Kind::Bool(truth) => ValueRef::Integer(truth.into()),
        Kind::Num(number) if number.fract() == 0.0 && INTEGERS.contains(&number) => {
            ValueRef::Integer(number as i64)
        }
        Kind::Num(number) => ValueRef::Real(number),
        Kind::Str(text) => {
            long_integer(text.as_str()).map_or(text.as_str().into(), ValueRef::Integer)
        }
        Kind::Bytes(bytes) => ValueRef::Blob(bytes),
        _ => return Ok(value.render()?.to_string().into()),
    }))
}

/// The integer that would be fetched as this text. Bound as one, it also matches where SQLite has no
/// column's type to convert it by, and a column of text still gets the same digits.
fn long_integer(text: &str) -> Option<i64> {
    text.parse().ok().filter(|&it: &i64| integer::is_long(it.into()) && it.to_string() == text)
}

fn cell(value: ValueRef) -> Value {
    match value {
        ValueRef::Null => Value::NULL,
        ValueRef::Integer(number) => integer::value(number.into()),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => {
            str::from_utf8(text).map_or_else(|_| Value::bytes(text), Value::from)
        }
        ValueRef::Blob(bytes) => Value::bytes(bytes),
    }
}
