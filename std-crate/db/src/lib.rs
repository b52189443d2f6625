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
use statement::{Statement, statement_class};
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/db");

exports! {
    DB = lazy(db_class),
    DatabaseHandle = lazy(handle_class),
    StatementHandle = lazy(statement_class),
}

/// The last three change nothing, as errors are always thrown and text is always Unicode.
const SETTINGS: &[&str] =
    &["auto_commit", "isolation_level", "print_error", "raise_error", "sqlite_unicode"];

fn db_class() -> Value {
    ClassBuilder::new("DB")
        .static_method("temp", |_, args| {
            let ([], [settings]) = args.with_optional()?;
            open(Place::File(IN_MEMORY), settings)
        })
        .static_method("open", |_, args| {
            let ([path], [settings]) = args.with_optional()?;
            open(Place::File(path.render()?.as_str()), settings)
        })
        .static_method("connect", |_, args| {
            let ([dsn], [settings]) = args.with_optional()?;
            open(dsn::place(dsn.render()?.as_str())?, settings)
        })
        .build()
}

fn open(place: Place, settings: Option<&Value>) -> Result<Value> {
    let database = Database::open(place, &Options::checked("DB", settings, SETTINGS)?)?;
    Ok(exports::DatabaseHandle.class().wrap_opaque(Rc::new(database)))
}

fn database(this: &Value) -> Result<&Rc<Database>> {
    this.expect_native("DatabaseHandle")
}

/// The driver of a `DatabaseHandle`, by its name in a DSN.
pub fn driver_of(handle: &Value) -> Option<&'static str> {
    Some(match handle.native::<Rc<Database>>()?.driver.dialect() {
        driver::Dialect::Sqlite => "SQLite",
        driver::Dialect::Postgres => "Pg",
        driver::Dialect::Mysql => "mysql",
    })
}

fn handle_class() -> Value {
    let transaction = |step: fn(&Database) -> Result<()>| {
        move |this: &Value, args: Args| {
            let [] = args.exactly()?;
            step(database(this)?).map(|()| this.clone())
        }
    };
    ClassBuilder::new("DatabaseHandle")
        .method("prepare", |this, args| {
            let [sql] = args.exactly()?;
            let statement = Statement::prepare(database(this)?, sql.render()?)?;
            Ok(exports::StatementHandle.class().wrap_opaque(statement))
        })
        .method("execute_batch", |this, args| {
            let [sql, rows] = args.exactly()?;
            Statement::prepare(database(this)?, sql.render()?)?.execute_batch(rows)?;
            Ok(this.clone())
        })
        .method("quote", |this, args| match args.with_optional()? {
            ([], [None]) => Ok("NULL".into()),
            ([], [Some(text)]) => Ok(database(this)?.driver.quote(text.render()?.as_str())?.into()),
        })
        .method("begin", transaction(Database::begin))
        .method("commit", transaction(Database::commit))
        .method("rollback", transaction(Database::rollback))
        .build()
}
