//! `std/db`: SQL, on the SQLite that is compiled in.

mod connection;
mod rows;
mod statement;

use std::rc::Rc;

use zuzu_runtime::prelude::*;

use super::arguments::Options;
use connection::{Database, IN_MEMORY};
use statement::{Statement, statement_class};

exports! {
    DB = lazy(db_class),
    DatabaseHandle = lazy(handle_class),
    StatementHandle = lazy(statement_class),
}

fn db_class() -> Value {
    ClassBuilder::new("DB")
        .static_method("temp", |_, args| {
            let ([], [settings]) = args.with_optional()?;
            open(IN_MEMORY, settings)
        })
        .static_method("open", |_, args| {
            let ([path], [settings]) = args.with_optional()?;
            open(path.render()?.as_str(), settings)
        })
        .static_method("connect", |_, args| {
            let ([dsn], [settings]) = args.with_optional()?;
            open(file_in_dsn(dsn.render()?.as_str())?, settings)
        })
        .build()
}

fn open(file: &str, settings: Option<&Value>) -> Result<Value> {
    let database = Database::open(file, &Options::new(settings))?;
    Ok(exports::DatabaseHandle.class().wrap_opaque(Rc::new(database)))
}

/// The file in `dbi:SQLite:dbname=FILE` or `dbi:SQLite:FILE`.
fn file_in_dsn(dsn: &str) -> Result<&str> {
    let mut parts = dsn.trim().splitn(3, ':');
    let [prefix, driver, attributes] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    // A DSN may hold a password, so these messages do not repeat it.
    if !prefix.eq_ignore_ascii_case("dbi") {
        return Err(Thrown::new("connect failed: a DSN has the form dbi:SQLite:dbname=FILE"));
    }
    if !driver.eq_ignore_ascii_case("sqlite") {
        return Err(Thrown::new(format!(
            "connect failed [08001] for driver '{driver}': this runtime supports SQLite only"
        )));
    }
    let file = attributes.split(';').find_map(|attribute| match attribute.split_once('=') {
        Some((key, file)) => {
            matches!(&*key.trim().to_ascii_lowercase(), "dbname" | "database").then_some(file)
        }
        None => Some(attribute),
    });
    Ok(file.map(str::trim).filter(|file| !file.is_empty()).unwrap_or(IN_MEMORY))
}

fn database(this: &Value) -> Result<&Rc<Database>> {
    this.expect_native("DatabaseHandle")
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
        .method("quote", |_, args| match args.with_optional()? {
            ([], [None]) => Ok("NULL".into()),
            ([], [Some(text)]) => {
                Ok(format!("'{}'", text.render()?.as_str().replace('\'', "''")).into())
            }
        })
        .method("begin", transaction(Database::begin))
        .method("commit", transaction(|database| database.end("commit")))
        .method("rollback", transaction(|database| database.end("rollback")))
        .build()
}
