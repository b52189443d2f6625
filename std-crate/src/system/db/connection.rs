//! An open database, and its transactions.

use std::path::Path;

use rusqlite::limits::Limit;
use rusqlite::{CachedStatement, Connection};
use zuzu_runtime::prelude::*;

use crate::system::arguments::Options;

pub const IN_MEMORY: &str = ":memory:";

/// A script that uses more statements than this in turn has them compiled again.
const STATEMENTS_KEPT: usize = 128;

pub enum Place<'a> {
    File(&'a str),
    /// As SQLite reads one, such as `file:shop.db?mode=ro`.
    Uri(&'a str),
}

pub struct Database {
    connection: Connection,
    /// If not, every change is part of a transaction that the script has to commit.
    commits_automatically: bool,
    /// The statement that starts a transaction at the chosen isolation level.
    begin: &'static str,
}

impl Database {
    pub fn open(place: Place, settings: &Options) -> Result<Self> {
        let level = settings.text("isolation_level")?.unwrap_or_default().to_lower();
        Ok(Self {
            commits_automatically: settings.flag("auto_commit", true)?,
            begin: match level.as_str() {
                "immediate" => "begin immediate",
                "exclusive" => "begin exclusive",
                _ => "begin deferred",
            },
            connection: connect(place)?,
        })
    }

    pub fn compile(&self, sql: &str) -> Result<CachedStatement<'_>> {
        self.connection.prepare_cached(sql).map_err(failed("prepare"))
    }

    pub fn begin(&self) -> Result<()> {
        if self.commits_automatically { self.run(self.begin) } else { self.expect_changes() }
    }

    /// Starts the transaction that a change needs when commits are not automatic.
    pub fn expect_changes(&self) -> Result<()> {
        if self.is_between_transactions() { self.run(self.begin) } else { Ok(()) }
    }

    /// Runs `commit` or `rollback`.
    pub fn end(&self, sql: &str) -> Result<()> {
        if self.is_between_transactions() { Ok(()) } else { self.run(sql) }
    }

    fn is_between_transactions(&self) -> bool {
        !self.commits_automatically && self.connection.is_autocommit()
    }

    fn run(&self, sql: &str) -> Result<()> {
        self.connection.execute_batch(sql).map_err(failed("execute"))
    }
}

fn connect(place: Place) -> Result<Connection> {
    let files_are_denied = program::is_denied("fs");
    let connection = match place {
        Place::File(file) if file.eq_ignore_ascii_case(IN_MEMORY) => Connection::open_in_memory(),
        _ if files_are_denied => return Err(Thrown::new("DB.open is denied by runtime policy")),
        // SQLite would take a bare name that starts with `file:` for a URI.
        Place::File(file) => Connection::open(Path::new(".").join(file)),
        Place::Uri(uri) => Connection::open(uri),
    };
    let connection = connection.map_err(failed("connect"))?;
    if files_are_denied {
        // Both `attach` and `vacuum into` reach files by attaching them.
        connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0).map_err(failed("connect"))?;
    }
    connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT);
    Ok(connection)
}

pub fn failed(step: &str) -> impl Fn(rusqlite::Error) -> Thrown {
    move |error| Thrown::new(format!("{step} failed: {error}"))
}
