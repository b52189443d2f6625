//! The driver for MySQL and MariaDB.

mod columns;
mod comparisons;
mod login;

use std::collections::HashMap;
use std::sync::mpsc::{self, Receiver};

use comparisons::Tokens;
use login::Login;
use mysql::prelude::{Protocol, Queryable};
use mysql::{Conn, Error, LocalInfileHandler, Params, QueryResult, Statement, Value};

use super::cell::{Cell, Table};
use super::driver::{Dialect, STATEMENTS_KEPT, State};
use super::remote::{Aftermath, Session};

/// The error for a kind of statement that cannot be prepared.
const UNPREPARABLE: u16 = 1295;
const NO_SUCH_SAVEPOINT: u16 = 1305;
/// The class of SQLSTATE, as for a deadlock, which says that a whole transaction was rolled back.
const ROLLED_BACK: &str = "40";

pub struct Mysql {
    connection: Conn,
    /// By the script's SQL.
    prepared: HashMap<String, Prepared>,
    aftermath: Aftermath,
    /// Hears of each local file that the server has asked for, and has been given as empty.
    files_asked_for: Receiver<()>,
}

struct Prepared {
    statement: Statement,
    /// For each placeholder, whether it is tested for equality.
    compared: Vec<bool>,
}

fn explained(error: Error) -> String {
    match error {
        Error::MySqlError(refusal) => format!("[{}] {}", refusal.state, refusal.message),
        Error::DriverError(error) => error.to_string(),
        error => error.to_string(),
    }
}

impl Mysql {
    fn answer(&mut self, sql: &str, values: Vec<Cell>) -> mysql::Result<Table> {
        if !self.prepared.contains_key(sql) {
            if self.prepared.len() >= STATEMENTS_KEPT {
                self.forget()?;
            }
            let statement = match self.connection.prep(sql) {
                Err(Error::MySqlError(it)) if it.code == UNPREPARABLE && values.is_empty() => {
                    return self.connection.query_iter(sql).and_then(table);
                }
                outcome => outcome?,
            };
            let compared = if values.is_empty() { Vec::new() } else { self.compared(sql)? };
            self.prepared.insert(sql.into(), Prepared { statement, compared });
        }
        let (Prepared { statement, compared }, connection) =
            (&self.prepared[sql], &mut self.connection);
        let bind =
            |(index, value)| parameter(value, compared.get(index) == Some(&true), connection);
        let values = values.into_iter().enumerate().map(bind).collect::<mysql::Result<Vec<_>>>()?;
        self.connection.exec_iter(statement, Params::from(values)).and_then(table)
    }

    /// The index of a `bit` column takes text for its bytes, so there a number must stay one.
    fn compared(&mut self, sql: &str) -> mysql::Result<Vec<bool>> {
        let tokens = Tokens::of(sql, !self.connection.no_backslash_escape());
        let compared = tokens.compared(&[]);
        if !compared.contains(&true) {
            return Ok(compared);
        }
        let bits = self.connection.query(format!(
            "select column_name from information_schema.columns where table_schema = database() \
             and lower(table_name) in ('{}') and data_type = 'bit'",
            Vec::from_iter(tokens.names()).join("', '"),
        ))?;
        Ok(tokens.compared(&bits))
    }

    fn forget(&mut self) -> mysql::Result<()> {
        self.prepared.drain().try_for_each(|(_, it)| self.connection.close(it.statement))
    }
}

impl Session for Mysql {
    const DIALECT: Dialect = Dialect::Mysql;
    type Settings = Login;

    fn settings(attributes: &str) -> Result<Login, String> {
        Login::new(attributes)
    }

    fn connect(login: Login) -> Result<Self, String> {
        let mut connection = login.connect().map_err(explained)?;
        let (report, files_asked_for) = mpsc::channel();
        let handler =
            LocalInfileHandler::new(move |_, _| report.send(()).map_err(std::io::Error::other));
        connection.set_local_infile_handler(Some(handler));
        Ok(Self {
            connection,
            prepared: HashMap::new(),
            aftermath: Aftermath::default(),
            files_asked_for,
        })
    }

    fn run(&mut self, sql: &str, values: Vec<Cell>) -> Result<Table, String> {
        self.aftermath = Aftermath::default();
        if values.iter().any(|it| matches!(it, Cell::Number(number) if !number.is_finite())) {
            return Err("MySQL has no NaN or infinity".into());
        }
        let has_values = !values.is_empty();
        let table = self.answer(sql, values).map_err(|error| {
            self.aftermath.has_undone_transaction =
                matches!(&error, Error::MySqlError(it) if it.state.starts_with(ROLLED_BACK));
            explained(error)
        })?;
        if self.files_asked_for.try_iter().count() > 0 {
            return Err("the server is given no local file; use CSV.load_table".into());
        }
        // It may have been a `commit`, or a `use`, after which a kept statement would still name the
        // tables of the database before.
        if !has_values && table.columns.is_empty() && self.connection.affected_rows() == 0 {
            self.aftermath.may_have_ended_transaction = true;
            self.forget().map_err(explained)?;
        }
        Ok(table)
    }

    fn command(&mut self, sql: &str) -> Result<(), String> {
        self.connection.query_drop(sql).map_err(explained)
    }

    /// A savepoint outlasts its statement only in a transaction. The crate keeps the protocol's own
    /// flag to itself, and only MariaDB has a variable for it.
    fn state(&mut self) -> Result<State, String> {
        let probe = "savepoint zuzu_probe; release savepoint zuzu_probe";
        match self.connection.query_iter(probe).and_then(table) {
            Ok(_) => Ok(State::Open),
            Err(Error::MySqlError(it)) if it.code == NO_SUCH_SAVEPOINT => Ok(State::Idle),
            Err(error) => Err(explained(error)),
        }
    }

    fn aftermath(&self) -> Aftermath {
        self.aftermath
    }

    fn quote(&mut self, text: &str) -> Result<String, String> {
        // After an error, the crate does not know what a backslash means until its next answer.
        self.command("do 0")?;
        let backslash = if self.connection.no_backslash_escape() { r"\" } else { r"\\" };
        Ok(format!("'{}'", text.replace('\\', backslash).replace('\'', "''")))
    }
}

/// MySQL compares text with a number by reading the text as one, so that any word equals 0. A number
/// that is compared goes as text, which is read exactly if the other side is a number.
fn parameter(value: Cell, is_compared: bool, connection: &mut Conn) -> mysql::Result<Value> {
    Ok(match value {
        Cell::Null => Value::NULL,
        Cell::Number(number) if is_compared => (number + 0.0).to_string().into(),
        Cell::Number(number) if number.fract() == 0.0 && number.abs() < i64::MAX as f64 => {
            Value::Int(number as i64)
        }
        Cell::Number(number) => Value::Double(number),
        Cell::Text(text) => text.into(),
        Cell::Bytes(bytes) => bytes.into(),
        // The server reads a date and time as one in the session's zone.
        Cell::Time(time) => {
            let sql = format!("select convert_tz('{}', '+00:00', @@session.time_zone)", time.utc);
            connection.query_first::<Option<String>, _>(sql)?.flatten().unwrap_or(time.utc).into()
        }
    })
}

/// The first result that has columns. The others are read too, as any of them may be an error.
fn table<P: Protocol>(mut results: QueryResult<P>) -> mysql::Result<Table> {
    let mut first = Table::default();
    while let Some(result) = results.iter() {
        let columns = result.columns().as_ref().to_vec();
        let cells =
            |row: mysql::Row| row.unwrap().into_iter().zip(&columns).map(columns::cell).collect();
        let rows = result.map(|row| row.map(cells)).collect::<mysql::Result<_>>()?;
        if first.columns.is_empty() {
            let columns = columns.iter().map(|it| (it.name_str().into(), columns::type_name(it)));
            first = Table { columns: columns.collect(), rows };
        }
    }
    Ok(first)
}
