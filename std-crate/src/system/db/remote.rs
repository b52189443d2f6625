//! What the drivers for database servers share.
//!
//! A connection lives on a thread of its own, since its crate may not be used inside a host's async
//! runtime. The script's thread waits for each answer, as it does for SQLite.

use std::cell::Cell as Flag;
use std::sync::mpsc::{self, Sender};

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::connection::{Driver, failed};
use super::rows::Rows;
use crate::data::integer::is_long;

/// A value that can pass between threads.
pub enum Cell {
    Null,
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
}

impl Cell {
    fn of(value: &Value) -> Result<Cell> {
        Ok(match value.kind() {
            Kind::Null => Cell::Null,
            Kind::Bool(truth) => Cell::Number(truth.into()),
            Kind::Num(number) => Cell::Number(number),
            Kind::Bytes(bytes) => Cell::Bytes(bytes.to_vec()),
            _ => Cell::Text(value.render()?.to_string()),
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

    fn into_value(self) -> Value {
        match self {
            Cell::Null => Value::NULL,
            Cell::Number(number) => number.into(),
            Cell::Text(text) => text.into(),
            Cell::Bytes(bytes) => Value::bytes(bytes),
        }
    }
}

#[derive(Default)]
pub struct Table {
    /// Their names and types.
    pub columns: Vec<(String, String)>,
    pub rows: Vec<Vec<Cell>>,
}

/// The `key=value` parts of a DSN, with the keys in lower case. A bare value is a database's name.
pub type Attributes = Vec<(String, String)>;

pub trait Session: 'static {
    fn run(&mut self, sql: &str, values: Vec<Cell>) -> Result<Table, String>;

    /// The level is one of the standard's.
    fn begin(level: Option<&str>) -> Vec<String>;

    fn quote(&self, text: &str) -> String;

    /// Whether the server commits by itself, on a statement that starts with this word.
    fn commits_on(verb: &str) -> bool;
}

type Errand<S> = Box<dyn FnOnce(&mut S) + Send>;

pub struct Remote<S> {
    errands: Sender<Errand<S>>,
    is_in_transaction: Flag<bool>,
}

const LOST: &str = "the connection has been lost";

impl<S: Session> Remote<S> {
    pub fn open(attributes: &str, connect: fn(Attributes) -> Result<S, String>) -> Result<Self> {
        if program::is_denied("net") {
            return Err(Thrown::new("DB.connect to a server is denied by runtime policy"));
        }
        let attribute = |part: &str| {
            let (key, value) = part.split_once('=').unwrap_or(("database", part));
            (key.trim().to_ascii_lowercase(), value.trim().to_owned())
        };
        let parts = attributes.split(';').filter(|part| !part.trim().is_empty());
        let attributes = parts.map(attribute).collect();
        let ((errands, queue), (report, outcome)) = (mpsc::channel::<Errand<S>>(), mpsc::channel());
        let serve = move || match connect(attributes) {
            Ok(mut session) => {
                drop(report.send(Ok(())));
                queue.into_iter().for_each(|errand| errand(&mut session));
            }
            Err(cause) => drop(report.send(Err(cause))),
        };
        output::flush();
        std::thread::Builder::new().spawn(serve).map_err(failed("connect"))?;
        outcome.recv().unwrap_or(Err(LOST.into())).map_err(failed("connect"))?;
        Ok(Self { errands, is_in_transaction: Flag::new(false) })
    }

    fn ask<T: Send + 'static>(&self, work: impl FnOnce(&mut S) -> T + Send + 'static) -> Result<T> {
        let (report, outcome) = mpsc::channel();
        let sent = self.errands.send(Box::new(move |session| drop(report.send(work(session)))));
        sent.ok().and_then(|()| outcome.recv().ok()).ok_or_else(|| failed("execute")(LOST))
    }
}

/// Whether a transaction is open after this statement, if it starts or ends one.
fn opens_transaction<S: Session>(sql: &str) -> Option<bool> {
    let words = sql.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let words = Vec::from_iter(words.take(4).map(str::to_ascii_lowercase));
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    match words.first()?.as_str() {
        "begin" => Some(true),
        "start" if has("transaction") => Some(true),
        "commit" | "rollback" | "end" | "abort" => Some(has("to") || has("chain") && !has("no")),
        _ if has("temporary") => None,
        verb => S::commits_on(verb).then_some(false),
    }
}

impl<S: Session> Driver for Remote<S> {
    /// A server can only judge a statement once those before it have run.
    fn check(&self, _: &str) -> Result<()> {
        Ok(())
    }

    fn run(
        &self,
        sql: &str,
        values: &[&Value],
        expect_changes: &dyn Fn() -> Result<()>,
    ) -> Result<Rows> {
        let values = values.iter().copied().map(Cell::of).collect::<Result<_>>()?;
        let (opens, sql) = (opens_transaction::<S>(sql), sql.to_owned());
        if opens.is_none() {
            expect_changes()?;
        }
        let table = self.ask(move |session| session.run(&sql, values))?;
        // A commit that fails has ended its transaction too.
        if let Some(is_open) = opens.filter(|&is_open| table.is_ok() || !is_open) {
            self.is_in_transaction.set(is_open);
        }
        let Table { columns, rows } = table.map_err(failed("execute"))?;
        let rows = rows.into_iter().map(|row| row.into_iter().map(Cell::into_value).collect());
        Ok(Rows::new(columns.iter().map(|(name, ty)| (&**name, Some(&**ty))), rows.collect()))
    }

    fn is_in_transaction(&self) -> bool {
        self.is_in_transaction.get()
    }

    fn begin(&self, level: &str) -> Vec<String> {
        const LEVELS: [&str; 4] =
            ["read uncommitted", "read committed", "repeatable read", "serializable"];
        S::begin(LEVELS.into_iter().find(|known| *known == level.replace('_', " ")))
    }

    fn quote(&self, text: &str) -> Result<String> {
        let text = text.to_owned();
        self.ask(move |session| session.quote(&text))
    }
}
