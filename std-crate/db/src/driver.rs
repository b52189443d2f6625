//! What differs between kinds of database.

#![allow(dead_code, reason = "a program may have only some of the drivers")]

use std::fmt::Display;

use zuzu_runtime::prelude::*;

use super::rows::Rows;

/// A script that uses more statements than this in turn has them compiled again.
pub const STATEMENTS_KEPT: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Sqlite,
    Postgres,
    Mysql,
}

/// What a connection says of its transaction.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Idle,
    Open,
    /// It can only be rolled back.
    Aborted,
}

pub trait Driver {
    fn dialect(&self) -> Dialect;

    /// Refuses a statement that is known to be wrong before it runs.
    fn check(&self, sql: &str) -> Result<()>;

    /// Waits until no other task is waiting for the connection's answer.
    fn await_turn(&self) -> Result<()>;

    /// Runs one statement. With `begin`, whatever it changes is part of a transaction, which that
    /// statement starts if there is none.
    fn run(&self, sql: &str, values: &[&Value], begin: Option<&String>) -> Result<Rows>;

    /// Runs a brief statement of this module's own. No task runs meanwhile, so none can cancel it.
    fn command(&self, sql: &str) -> Result<()>;

    /// Runs `commit` or `rollback`, and gives the state before that.
    fn end(&self, sql: &'static str) -> Result<State>;

    fn state(&self) -> Result<State>;

    /// Whether the state is worth asking for, after the last `run`.
    fn may_have_ended_transaction(&self) -> bool;

    /// Whether the last `run` failed, and the database rolled back a whole transaction for that.
    fn has_undone_transaction(&self) -> bool;

    /// A string literal.
    fn quote(&self, text: &str) -> Result<String>;
}

pub fn failed<E: Display>(step: &str) -> impl Fn(E) -> Thrown {
    move |error| Thrown::new(format!("{step} failed: {error}"))
}
