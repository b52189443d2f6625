//! An open database, and its transactions.

use std::fmt::Display;

use zuzu_runtime::prelude::*;

use super::dsn::Place;
use super::rows::Rows;
use super::sqlite::Sqlite;
use crate::system::arguments::Options;

/// A script that uses more statements than this in turn has them compiled again.
pub const STATEMENTS_KEPT: usize = 128;

/// What differs between kinds of database.
pub trait Driver {
    /// Refuses a statement that is known to be wrong before it runs.
    fn check(&self, sql: &str) -> Result<()>;

    /// Runs one statement. Before any that may change something, it calls `expect_changes`.
    fn run(
        &self,
        sql: &str,
        values: &[&Value],
        expect_changes: &dyn Fn() -> Result<()>,
    ) -> Result<Rows>;

    fn is_in_transaction(&self) -> bool;

    /// The statements that start a transaction at an isolation level, whose name is in lower case.
    fn begin(&self, level: &str) -> Vec<String>;

    /// A string literal.
    fn quote(&self, text: &str) -> Result<String>;
}

pub struct Database {
    pub driver: Box<dyn Driver>,
    /// If not, every change is part of a transaction that the script has to commit.
    commits_automatically: bool,
    begin: Vec<String>,
}

impl Database {
    pub fn open(place: Place, settings: &Options) -> Result<Self> {
        let level = settings.text("isolation_level")?.unwrap_or_default().to_lower();
        let commits_automatically = settings.flag("auto_commit", true)?;
        let driver: Box<dyn Driver> = match place {
            Place::File(file) => Box::new(Sqlite::of_file(file)?),
            Place::Uri(uri) => Box::new(Sqlite::of_uri(uri)?),
            #[cfg(feature = "db-mysql")]
            Place::Mysql(attributes) => {
                Box::new(super::remote::Remote::open(attributes, super::mysql::Mysql::connect)?)
            }
            #[cfg(feature = "db-postgres")]
            Place::Postgres(attributes) => Box::new(super::remote::Remote::open(
                attributes,
                super::postgres::Postgres::connect,
            )?),
        };
        Ok(Self { begin: driver.begin(level.as_str()), driver, commits_automatically })
    }

    pub fn execute(&self, sql: &str, values: &[&Value]) -> Result<Rows> {
        self.driver.run(sql, values, &|| self.expect_changes())
    }

    pub fn begin(&self) -> Result<()> {
        if self.commits_automatically { self.start() } else { self.expect_changes() }
    }

    /// Starts the transaction that a change needs when commits are not automatic.
    fn expect_changes(&self) -> Result<()> {
        if self.is_between_transactions() { self.start() } else { Ok(()) }
    }

    /// Runs `commit` or `rollback`.
    pub fn end(&self, sql: &str) -> Result<()> {
        if self.is_between_transactions() { Ok(()) } else { self.command(sql) }
    }

    fn is_between_transactions(&self) -> bool {
        !self.commits_automatically && !self.driver.is_in_transaction()
    }

    fn start(&self) -> Result<()> {
        self.begin.iter().try_for_each(|sql| self.command(sql))
    }

    fn command(&self, sql: &str) -> Result<()> {
        self.driver.run(sql, &[], &|| Ok(())).map(drop)
    }
}

pub fn failed<E: Display>(step: &str) -> impl Fn(E) -> Thrown {
    move |error| Thrown::new(format!("{step} failed: {error}"))
}
