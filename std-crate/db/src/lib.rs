//! `std/db`: SQL, on the SQLite that is compiled in, or on a PostgreSQL or MySQL server.

#![forbid(unsafe_code)]

#[cfg(any(feature = "mysql", feature = "postgres"))]
mod attributes;
#[cfg(any(feature = "mysql", feature = "postgres"))]
mod cell;
mod connection;
mod driver;
mod dsn;
#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(any(feature = "mysql", feature = "postgres"))]
mod remote;
mod rows;
mod sqlite;
mod statement;
mod timestamp;
#[cfg(any(feature = "mysql", feature = "postgres"))]
mod waiting;

use std::rc::Rc;

use connection::Database;
use dsn::{IN_MEMORY, Place};
use statement::{Batch, Statement, StatementHandle};
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/db");

module! {
    /// SQL databases: SQLite, PostgreSQL and MySQL.
    classes: DB, DatabaseHandle, statement::StatementHandle;
}

/// The last three change nothing, as errors are always thrown and text is always Unicode.
const SETTINGS: &[&str] =
    &["auto_commit", "isolation_level", "print_error", "raise_error", "sqlite_unicode"];

/// Opens databases.
#[library::class]
impl DB {
    /// Opens a new SQLite database in memory.
    pub fn temp(#[options(SETTINGS)] settings: Options) -> Result<DatabaseHandle> {
        open(Place::File(IN_MEMORY), &settings)
    }

    /// Opens a SQLite file, which it makes if there is none.
    #[holds_resource]
    pub fn open(path: &Str, #[options(SETTINGS)] settings: Options) -> Result<DatabaseHandle> {
        open(Place::File(path.as_str()), &settings)
    }

    /// Opens the database that a DSN names, such as `dbi:Pg:dbname=shop`.
    #[holds_resource]
    #[needs_driver = "db-mysql,dbi:mysql,dbi:mariadb"]
    #[needs_driver = "db-postgres,dbi:pg,dbi:postgres"]
    pub fn connect(dsn: &Str, #[options(SETTINGS)] settings: Options) -> Result<DatabaseHandle> {
        open(dsn::place(dsn.as_str())?, &settings)
    }
}

fn open(place: Place, settings: &Options) -> Result<DatabaseHandle> {
    Ok(DatabaseHandle::class().wrap_opaque(Rc::new(Database::open(place, settings)?)).cast())
}

/// The driver of a `DatabaseHandle`, by its name in a DSN.
pub fn driver_of(handle: &Value) -> Option<&'static str> {
    Some(match handle.native::<Rc<Database>>()?.driver.dialect() {
        driver::Dialect::Sqlite => "SQLite",
        driver::Dialect::Postgres => "Pg",
        driver::Dialect::Mysql => "mysql",
    })
}

/// An open database. It is closed when it and its statements have been released.
#[library::class]
impl DatabaseHandle {
    /// A statement, with a `?` in place of each value that `execute` is to bind.
    pub fn prepare(&self, sql: &Str) -> Result<StatementHandle> {
        let statement = Statement::prepare(self.database()?, sql.clone())?;
        Ok(StatementHandle::class().wrap_opaque(statement).cast())
    }

    /// Runs a statement once for each Array of values in `rows`.
    pub fn execute_batch(&self, sql: &Str, rows: Batch) -> Result<&Self> {
        Statement::prepare(self.database()?, sql.clone())?.execute_batch(rows).map(|()| self)
    }

    /// The text as a string literal of this database's SQL. With no argument it gives `NULL`.
    pub fn quote(&self, text: Option<&Str>) -> Result<Str> {
        let Some(text) = text else { return Ok(text!("NULL")) };
        self.database()?.driver.quote(text.as_str()).map(Str::from)
    }

    /// Starts a transaction.
    pub fn begin(&self) -> Result<&Self> {
        self.database()?.begin().map(|()| self)
    }

    /// Ends the transaction, and keeps its changes.
    pub fn commit(&self) -> Result<&Self> {
        self.database()?.commit().map(|()| self)
    }

    /// Ends the transaction, and undoes its changes.
    pub fn rollback(&self) -> Result<&Self> {
        self.database()?.rollback().map(|()| self)
    }

    fn database(&self) -> Result<&Rc<Database>> {
        self.expect_native("DatabaseHandle")
    }
}
