//! An open database, and its transactions.

use std::cell::Cell;

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{Options, expect_choice};

use super::driver::{Dialect, Driver, State, failed};
use super::dsn::Place;
use super::rows::Rows;
use super::sqlite::Sqlite;

const SQLITE_LEVELS: [&str; 3] = ["deferred", "immediate", "exclusive"];
const SERVER_LEVELS: [&str; 4] =
    ["read uncommitted", "read committed", "repeatable read", "serializable"];

/// What has become of the work that the script has yet to commit or roll back.
#[derive(Clone, Copy, PartialEq)]
enum Work {
    /// There has been no call of `begin`.
    Plain,
    Begun,
    /// It was begun, and a statement has ended it.
    Ended,
    /// The database has undone it, on an error.
    Lost,
}

pub struct Database {
    pub driver: Box<dyn Driver>,
    /// If not, every change is part of a transaction that the script has to commit.
    commits_automatically: bool,
    /// The statement that starts a transaction.
    begin: String,
    work: Cell<Work>,
}

impl Database {
    pub fn open(place: Place, settings: &Options) -> Result<Self> {
        let level = settings.text("isolation_level")?.unwrap_or_default().to_lower();
        let level = level.as_str().replace('_', " ");
        if !level.is_empty() {
            let levels = [&SQLITE_LEVELS[..], &SERVER_LEVELS].concat();
            expect_choice("DB", "isolation level", &level, &levels)?;
        }
        let commits_automatically = settings.flag("auto_commit", true)?;
        let driver: Box<dyn Driver> = match place {
            Place::File(file) => Box::new(Sqlite::of_file(file)?),
            Place::Uri(uri) => Box::new(Sqlite::of_uri(uri)?),
            #[cfg(feature = "mysql")]
            Place::Mysql(text) => {
                Box::new(super::remote::Remote::<super::mysql::Mysql>::open(text)?)
            }
            #[cfg(feature = "postgres")]
            Place::Postgres(text) => {
                Box::new(super::remote::Remote::<super::postgres::Postgres>::open(text)?)
            }
        };
        let begin = match (driver.dialect(), SERVER_LEVELS.contains(&&*level)) {
            (Dialect::Sqlite, false) => format!("begin {level}"),
            (Dialect::Postgres, true) => format!("begin isolation level {level}"),
            (Dialect::Mysql, true) => {
                driver.command(&format!("set session transaction isolation level {level}"))?;
                "begin".into()
            }
            _ => "begin".into(),
        };
        if driver.dialect() == Dialect::Mysql {
            driver.command(&format!("set autocommit = {}", u8::from(commits_automatically)))?;
        }
        Ok(Self { driver, commits_automatically, begin, work: Cell::new(Work::Plain) })
    }

    pub fn execute(&self, sql: &str, values: &[&Value]) -> Result<Rows> {
        self.driver.await_turn()?;
        // MySQL starts such transactions itself.
        let begins = !self.commits_automatically && self.driver.dialect() != Dialect::Mysql;
        let outcome = self.driver.run(sql, values, begins.then_some(&self.begin));
        if outcome.is_err() {
            // The failure to report is the statement's.
            let _ = self.recover();
        } else if !self.commits_automatically {
            self.work.set(Work::Plain);
        } else if matches!(self.work.get(), Work::Begun | Work::Lost)
            && self.driver.may_have_ended_transaction()
            && self.driver.state()? == State::Idle
        {
            self.work.set(Work::Ended);
        }
        outcome
    }

    /// A statement that fails can end its transaction. What follows must not then commit itself.
    fn recover(&self) -> Result<()> {
        let is_begun = matches!(self.work.get(), Work::Begun | Work::Lost);
        if self.driver.has_undone_transaction() && (is_begun || !self.commits_automatically) {
            self.work.set(Work::Lost);
        }
        if is_begun && self.commits_automatically && self.driver.state()? == State::Idle {
            match self.driver.dialect() {
                // There, only a `commit` does so.
                Dialect::Postgres => self.work.set(Work::Ended),
                _ => self.driver.command(&self.begin)?,
            }
        }
        Ok(())
    }

    pub fn begin(&self) -> Result<()> {
        self.driver.await_turn()?;
        if self.work.get() == Work::Lost {
            self.rollback()?;
        }
        match (self.driver.state()?, self.commits_automatically) {
            (State::Idle, _) => self.driver.command(&self.begin)?,
            (_, true) => {
                return Err(failed("begin")("cannot start a transaction within a transaction"));
            }
            (_, false) => {}
        }
        self.work.set(if self.commits_automatically { Work::Begun } else { Work::Plain });
        Ok(())
    }

    pub fn commit(&self) -> Result<()> {
        self.driver.await_turn()?;
        let is_lost = self.work.get() == Work::Lost;
        let (_, state) = self.end(if is_lost { "rollback" } else { "commit" })?;
        if is_lost || state == State::Aborted {
            return Err(failed("commit")("an earlier error has rolled the transaction back"));
        }
        Ok(())
    }

    pub fn rollback(&self) -> Result<()> {
        self.driver.await_turn()?;
        match self.end("rollback")? {
            (Work::Begun | Work::Ended, State::Idle) if self.driver.dialect() == Dialect::Mysql => {
                Err(failed("rollback")(
                    "no transaction is active; in MySQL, a statement such as `create` commits it",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Runs `commit` or `rollback`, and tells how things stood before it.
    fn end(&self, sql: &'static str) -> Result<(Work, State)> {
        let work = self.work.replace(Work::Plain);
        // SQLite refuses to end nothing, which is a mistake only if commits are automatic.
        if !self.commits_automatically
            && self.driver.dialect() == Dialect::Sqlite
            && self.driver.state()? == State::Idle
        {
            return Ok((work, State::Idle));
        }
        Ok((work, self.driver.end(sql)?))
    }
}
