//! The driver for SQLite.

use std::cell::Cell;
use std::path::Path;

use rusqlite::Connection;
use rusqlite::limits::Limit;
use rusqlite::types::{ToSqlOutput, ValueRef};
use zuzu_runtime::prelude::*;
use zuzu_std_core::integer;

use super::driver::{Dialect, Driver, STATEMENTS_KEPT, State, failed};
use super::dsn::IN_MEMORY;
use super::rows::Rows;
use super::timestamp::Timestamp;

pub struct Sqlite {
    connection: Connection,
    has_undone_transaction: Cell<bool>,
}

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
        Ok(Self { connection, has_undone_transaction: Cell::new(false) })
    }

    fn is_idle(&self) -> bool {
        self.connection.is_autocommit()
    }

    /// A statement that has started a transaction by itself is run again inside a proper one if it
    /// can be. It is then a savepoint, whose release would otherwise commit.
    fn enclose(&self, compiled: &mut rusqlite::Statement, begin: &str) -> Result<()> {
        self.command("rollback")?;
        self.command(begin)?;
        if compiled.raw_execute().is_err() {
            self.command("rollback")?;
            compiled.raw_execute().map_err(failed("execute"))?;
        }
        Ok(())
    }
}

impl Driver for Sqlite {
    fn dialect(&self) -> Dialect {
        Dialect::Sqlite
    }

    fn check(&self, sql: &str) -> Result<()> {
        self.connection.prepare_cached(sql).map(drop).map_err(failed("prepare"))
    }

    fn await_turn(&self) -> Result<()> {
        Ok(())
    }

    fn run(&self, sql: &str, values: &[&Value], begin: Option<&String>) -> Result<Rows> {
        self.has_undone_transaction.set(false);
        let parameters = values.iter().copied().map(parameter).collect::<Result<Vec<_>>>()?;
        let mut compiled = self.connection.prepare_cached(sql).map_err(failed("prepare"))?;
        let (given, needed) = (parameters.len(), compiled.parameter_count());
        if given != needed {
            return Err(failed("execute")(rusqlite::Error::InvalidParameterCount(given, needed)));
        }
        for (position, parameter) in (1_usize..).zip(parameters) {
            compiled.raw_bind_parameter(position, parameter).map_err(failed("execute"))?;
        }
        // A transaction that only reads would keep other connections from committing.
        if let Some(begin) = begin.filter(|_| self.is_idle() && !compiled.readonly()) {
            self.command(begin)?;
        }
        let was_idle = self.is_idle();
        let cells = |row: &rusqlite::Row| {
            (0..row.as_ref().column_count()).map(|index| row.get_ref(index).map(cell)).collect()
        };
        let rows = compiled.raw_query().mapped(cells).collect::<rusqlite::Result<_>>();
        self.has_undone_transaction.set(rows.is_err() && !was_idle && self.is_idle());
        let rows = rows.map_err(failed("execute"))?;
        if let Some(begin) = begin.filter(|_| was_idle && !self.is_idle()) {
            self.enclose(&mut compiled, begin)?;
        }
        let columns = compiled.columns();
        Ok(Rows::new(columns.iter().map(|column| (column.name(), column.decl_type())), rows))
    }

    fn command(&self, sql: &str) -> Result<()> {
        let done = self.connection.prepare_cached(sql).and_then(|mut it| it.raw_execute());
        done.map(drop).map_err(failed("execute"))
    }

    fn end(&self, sql: &'static str) -> Result<State> {
        let state = self.state()?;
        self.command(sql).map(|()| state)
    }

    fn state(&self) -> Result<State> {
        Ok(if self.is_idle() { State::Idle } else { State::Open })
    }

    fn may_have_ended_transaction(&self) -> bool {
        self.is_idle()
    }

    fn has_undone_transaction(&self) -> bool {
        self.has_undone_transaction.get()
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
        Kind::Num(number) if number.is_nan() => {
            return Err(failed("execute")("SQLite has no NaN, and would take it as NULL"));
        }
        Kind::Num(number) => ValueRef::Real(number),
        Kind::Str(text) => {
            long_integer(text.as_str()).map_or(text.as_str().into(), ValueRef::Integer)
        }
        Kind::Bytes(bytes) => ValueRef::Blob(bytes),
        _ => match Timestamp::of(value)? {
            Some(time) => return Ok(time.rfc_3339().into()),
            None => return Ok(value.render()?.to_string().into()),
        },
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
