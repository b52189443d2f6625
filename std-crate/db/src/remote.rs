//! What the drivers for database servers share.
//!
//! A connection lives on a thread of its own, so that other tasks can run while it works.

use std::cell::Cell as Shared;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use zuzu_runtime::prelude::*;
use zuzu_runtime::task::{self, Task, Waker};

use super::cell::{Cell, Table};
use super::driver::{Dialect, Driver, State, failed};
use super::rows::Rows;
use super::waiting::{Turns, until};

/// A connection, as its own thread sees it.
pub trait Session: Sized + 'static {
    const DIALECT: Dialect;
    type Settings: Send;

    /// This is called on the script's thread, which has the script's environment.
    fn settings(attributes: &str) -> Result<Self::Settings, String>;

    fn connect(settings: Self::Settings) -> Result<Self, String>;

    fn run(&mut self, sql: &str, values: Vec<Cell>) -> Result<Table, String>;

    /// Runs a statement of this module's own, which has no values and gives no rows.
    fn command(&mut self, sql: &str) -> Result<(), String>;

    fn state(&mut self) -> Result<State, String>;

    fn aftermath(&self) -> Aftermath;

    fn quote(&mut self, text: &str) -> Result<String, String>;
}

/// What is known after a statement, without asking the server again.
#[derive(Clone, Copy, Default)]
pub struct Aftermath {
    pub may_have_ended_transaction: bool,
    pub has_undone_transaction: bool,
}

/// It is given the session, once there is one.
type Job<S> = Box<dyn FnOnce(&mut Option<S>) + Send>;

pub struct Remote<S> {
    jobs: Sender<Job<S>>,
    turns: Rc<Turns>,
    aftermath: Shared<Aftermath>,
}

const LOST: &str = "the connection has been lost";

impl<S: Session> Remote<S> {
    pub fn open(attributes: &str) -> Result<Self> {
        if program::is_denied("net") {
            return Err(Thrown::new("DB.connect to a server is denied by runtime policy"));
        }
        let settings = S::settings(attributes).map_err(failed("connect"))?;
        let (jobs, queue) = mpsc::channel::<Job<S>>();
        let serve = move || {
            let mut session = None;
            queue.into_iter().for_each(|job| job(&mut session));
        };
        std::thread::Builder::new().spawn(serve).map_err(failed("connect"))?;
        let remote = Self { jobs, turns: Rc::default(), aftermath: Shared::default() };
        let connect = |place: &mut Option<S>| S::connect(settings).map(|it| *place = Some(it));
        remote.send(connect)?.map_err(failed("connect"))?;
        Ok(remote)
    }

    /// Other tasks run until the work is done. It is done even if this task is cancelled.
    fn send<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Option<S>) -> Result<T, String> + Send + 'static,
    ) -> Result<Result<T, String>> {
        // A cancelled task cannot wait as others do, and must still be able to clean up.
        if Task::is_unwinding() {
            return Ok(self.block_on(work));
        }
        let _turn = self.turns.take()?;
        let (report, outcome) = mpsc::channel();
        let in_hand = Arc::new(());
        let held = Arc::downgrade(&in_hand);
        let done = until(move |_| held.strong_count() == 0);
        // They are dropped in this order, also by a thread that has panicked.
        let until_done = (in_hand, Waker::of(&done));
        drop(self.jobs.send(Box::new(move |session| {
            let _until_done = until_done;
            drop(report.send(work(session)));
        })));
        task::wait(&done.into())?;
        Ok(outcome.recv().unwrap_or_else(|_| Err(LOST.into())))
    }

    /// The same, while no other task runs.
    fn block_on<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Option<S>) -> Result<T, String> + Send + 'static,
    ) -> Result<T, String> {
        let (report, outcome) = mpsc::channel();
        drop(self.jobs.send(Box::new(move |session| drop(report.send(work(session))))));
        outcome.recv().unwrap_or_else(|_| Err(LOST.into()))
    }

    fn ask<T: Send + 'static>(
        &self,
        step: &str,
        work: impl FnOnce(&mut S) -> Result<T, String> + Send + 'static,
    ) -> Result<T> {
        self.send(|session| work(session.as_mut().ok_or(LOST)?))?.map_err(failed(step))
    }
}

impl<S: Session> Driver for Remote<S> {
    fn dialect(&self) -> Dialect {
        S::DIALECT
    }

    /// A server can only judge a statement once those before it have run.
    fn check(&self, _: &str) -> Result<()> {
        Ok(())
    }

    fn await_turn(&self) -> Result<()> {
        self.turns.wait()
    }

    fn run(&self, sql: &str, values: &[&Value], begin: Option<&String>) -> Result<Rows> {
        self.aftermath.take();
        let values = values.iter().copied().map(Cell::of).collect::<Result<_>>()?;
        let (sql, begin) = (sql.to_owned(), begin.cloned());
        let (table, aftermath) = self.ask("execute", move |session| {
            if let Some(begin) = begin
                && session.state()? == State::Idle
            {
                session.command(&begin)?;
            }
            Ok((session.run(&sql, values), session.aftermath()))
        })?;
        self.aftermath.set(aftermath);
        table.map(Rows::from).map_err(failed("execute"))
    }

    fn command(&self, sql: &str) -> Result<()> {
        let sql = sql.to_owned();
        self.block_on(move |session| session.as_mut().ok_or(LOST)?.command(&sql))
            .map_err(failed("execute"))
    }

    fn end(&self, sql: &'static str) -> Result<State> {
        self.ask(sql, move |session| {
            let state = session.state()?;
            session.command(sql).map(|()| state)
        })
    }

    fn state(&self) -> Result<State> {
        self.ask("execute", S::state)
    }

    fn may_have_ended_transaction(&self) -> bool {
        self.aftermath.get().may_have_ended_transaction
    }

    fn has_undone_transaction(&self) -> bool {
        self.aftermath.get().has_undone_transaction
    }

    fn quote(&self, text: &str) -> Result<String> {
        // This is the same in every dialect and mode.
        if !text.contains('\\') {
            return Ok(format!("'{}'", text.replace('\'', "''")));
        }
        let text = text.to_owned();
        self.ask("quote", move |session| session.quote(&text))
    }
}
