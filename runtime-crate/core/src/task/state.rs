//! What all tasks have in common: being polled, woken, awaited and cancelled.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::{Rc, Weak};
use std::time::Instant;

use super::failures::{self, Unheard};
use super::scheduler;
use crate::raw::{Str, Value};
use crate::thrown::{Result, Thrown};
use crate::trace::{Trace, Tracer};
use crate::{builtin, stack, traced};

/// How a task ended.
#[derive(Clone)]
pub enum Outcome {
    /// With its result.
    Fulfilled(Value),
    /// With what it threw.
    Rejected(Thrown),
    /// With the reason.
    Cancelled(Str),
}

impl Outcome {
    /// What awaiting gives.
    pub fn to_result(&self) -> Result<Value> {
        match self {
            Outcome::Fulfilled(value) => Ok(value.clone()),
            Outcome::Rejected(thrown) => Err(thrown.clone()),
            Outcome::Cancelled(reason) => {
                Err(Thrown::of_class(&builtin::CANCELLED_EXCEPTION, reason.clone()))
            }
        }
    }

    fn failure(&self) -> Option<&Thrown> {
        if let Outcome::Rejected(thrown) = self { Some(thrown) } else { None }
    }
}

impl From<Result<Value>> for Outcome {
    fn from(result: Result<Value>) -> Self {
        result.map_or_else(Outcome::Rejected, Outcome::Fulfilled)
    }
}

impl Trace for Outcome {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Outcome::Fulfilled(value) => value.trace(tracer),
            Outcome::Rejected(thrown) => thrown.thrown_value().trace(tracer),
            Outcome::Cancelled(_) => {}
        }
    }
}

/// What a task does.
pub trait Work: Trace {
    /// Goes as far as it can. Before giving `None`, it arranges for `this` to be woken.
    fn poll(&self, this: &Task) -> Option<Outcome>;

    /// The tasks that it is waiting for, which are cancelled with it.
    fn awaited(&self) -> Vec<Task> {
        Vec::new()
    }

    /// Takes note that a task it [watches](Task::watch) has settled. It is polled soon after.
    fn hear(&self, _outcome: &Outcome) {}

    /// Gives up, because its task has been settled from outside.
    fn stop(&self) {}

    /// What `status()` says between polls.
    fn status(&self) -> &'static str {
        "waiting"
    }

    /// Whether awaiting it lets other tasks run, though it finishes at once.
    fn is_checkpoint(&self) -> bool {
        false
    }

    /// If it is done on another thread, what the end of the script does about that.
    fn at_the_end(&self) -> Option<Fate> {
        None
    }
}

/// What becomes of a job that is still running when its script ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// Its result is no longer wanted.
    Cancelled,
    /// It is waited for.
    Finished,
}

/// A handle to a task. Its clones refer to the same one.
#[derive(Clone)]
pub struct Task(Rc<State>);

/// A handle that does not keep its task.
pub struct WeakTask(Weak<State>);

impl WeakTask {
    /// The task, if something else holds it and it has not ended.
    pub fn unsettled(&self) -> Option<Task> {
        self.0.upgrade().map(Task).filter(|task| !task.is_settled())
    }
}

impl Trace for Rc<dyn Work> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.shared(Rc::clone(self) as Rc<dyn Trace>);
    }
}

traced! { Task { 0 } State { work, outcome, watchers } }

#[derive(Default)]
struct State {
    /// Counts up in the order that tasks are made.
    id: u64,
    /// Gone once there is an outcome.
    work: RefCell<Option<Rc<dyn Work>>>,
    outcome: RefCell<Option<Outcome>>,
    unheard: Cell<Option<Unheard>>,
    watchers: RefCell<Vec<Task>>,
    alarm: Cell<Option<Instant>>,
    is_spawned: Cell<bool>,
    /// Whether polling might get it further.
    is_due: Cell<bool>,
    /// Its place in the queue for a turn.
    ticket: Cell<Option<u64>>,
    is_running: Cell<bool>,
}

thread_local! {
    static TASKS_MADE: Cell<u64> = const { Cell::new(0) };
}

impl Task {
    /// A task that does nothing until it is awaited or polled.
    pub fn lazy(work: impl Work + 'static) -> Task {
        scheduler::enlist();
        Task(Rc::new(State {
            id: TASKS_MADE.replace(TASKS_MADE.get() + 1),
            work: RefCell::new(Some(Rc::new(work))),
            is_due: Cell::new(true),
            ..State::default()
        }))
    }

    /// A task that goes on whether or not it is awaited.
    pub fn spawn(work: impl Work + 'static) -> Task {
        let task = Task::lazy(work);
        task.0.is_spawned.set(true);
        scheduler::adopt(&task);
        task.wake();
        task
    }

    /// A task that has already ended.
    pub fn settled(outcome: Outcome) -> Task {
        failures::report_abandoned();
        let task = Task(Rc::default());
        task.record(outcome);
        task
    }

    fn record(&self, outcome: Outcome) {
        let failure = self.0.outcome.borrow_mut().insert(outcome).failure().cloned();
        if let Some(thrown) = failure {
            scheduler::enlist();
            let is_loss = self.fate() == Some(Fate::Finished);
            self.0.unheard.set(Unheard::of(&thrown, is_loss));
        }
    }

    pub(super) fn next_id() -> u64 {
        TASKS_MADE.get()
    }

    /// What it has thrown, if that was a stop.
    pub(super) fn stop_thrown(&self) -> Option<Thrown> {
        self.0.outcome.borrow().as_ref()?.failure().filter(|it| it.exit_status().is_some()).cloned()
    }

    pub(super) fn id(&self) -> u64 {
        self.0.id
    }

    /// How it ended, if it has. A failure is then the caller's to pass on.
    pub fn outcome(&self) -> Option<Outcome> {
        self.hear();
        self.0.outcome.borrow().clone()
    }

    fn hear(&self) {
        self.0.unheard.take().into_iter().for_each(Unheard::hear);
    }

    /// A handle that does not keep it.
    pub fn downgrade(&self) -> WeakTask {
        WeakTask(Rc::downgrade(&self.0))
    }

    /// Whether it has ended.
    pub fn is_settled(&self) -> bool {
        self.0.outcome.borrow().is_some()
    }

    pub(super) fn is_checkpoint(&self) -> bool {
        self.work().is_some_and(|work| work.is_checkpoint())
    }

    /// None unless it is a job, and has not settled.
    pub(super) fn fate(&self) -> Option<Fate> {
        self.work()?.at_the_end()
    }

    pub(super) fn status(&self) -> &'static str {
        match (&*self.0.outcome.borrow(), self.work()) {
            (Some(Outcome::Fulfilled(_)), _) => "fulfilled",
            (Some(Outcome::Rejected(_)), _) => "rejected",
            (Some(Outcome::Cancelled(_)), _) => "cancelled",
            (None, Some(work)) if !self.0.is_running.get() => work.status(),
            (None, _) => "running",
        }
    }

    fn work(&self) -> Option<Rc<dyn Work>> {
        self.0.work.borrow().clone()
    }

    pub(super) fn awaited(&self) -> Vec<Task> {
        self.work().map_or_else(Vec::new, |work| work.awaited())
    }

    /// Has the task polled after those that are already waiting for a turn.
    pub fn wake(&self) {
        self.0.is_due.set(true);
        if self.0.ticket.get().is_none() && !self.is_settled() {
            self.0.ticket.set(Some(scheduler::enqueue(self.clone())));
        }
    }

    /// Wakes the task at `time`, in place of any time set before.
    pub fn wake_at(&self, time: Instant) {
        self.clear_alarm();
        if !self.is_settled() {
            self.0.alarm.set(Some(time));
            scheduler::set_alarm(time, self);
        }
    }

    fn clear_alarm(&self) {
        if let Some(time) = self.0.alarm.take() {
            scheduler::clear_alarm(time, self);
        }
    }

    /// Polls `other`, and gives its outcome. If it has none yet, this task hears of it later.
    pub fn watch(&self, other: &Task) -> Option<Outcome> {
        other.poll();
        if !other.is_settled() {
            let mut watchers = other.0.watchers.borrow_mut();
            if watchers.len() == watchers.capacity() {
                watchers.retain(|watcher| !watcher.is_settled());
                let live = watchers.len();
                watchers.reserve(live);
            }
            watchers.push(self.clone());
        }
        other.outcome()
    }

    pub(super) fn take_turn(&self) {
        self.0.ticket.take();
        self.poll();
    }

    pub(super) fn poll(&self) {
        if self.0.is_running.get() || !self.0.is_due.replace(false) {
            return;
        }
        let Some(work) = self.work() else { return };
        self.0.is_running.set(true);
        let outcome = stack::with_room(|| work.poll(self));
        self.0.is_running.set(false);
        match outcome {
            Some(outcome) => {
                // Its outcome answers for all that it has waited for, of which several may have failed.
                if failures::is_any_held() {
                    work.awaited().iter().for_each(Task::hear);
                }
                self.settle(outcome);
            }
            // A turn that came while it was running was lost.
            None if self.0.is_due.get() => self.wake(),
            None => {}
        }
    }

    /// Polls the task out of turn, after whatever it is waiting for.
    pub(super) fn nudge(&self, visited: &mut BTreeSet<u64>) {
        if !self.0.is_due.get() && visited.insert(self.id()) {
            self.awaited().iter().for_each(|task| stack::with_room(|| task.nudge(visited)));
        }
        self.poll();
    }

    /// Records the first outcome, and hands back the work that is now over.
    fn settle(&self, outcome: Outcome) -> Option<Rc<dyn Work>> {
        if self.is_settled() {
            return None;
        }
        self.record(outcome.clone());
        self.clear_alarm();
        self.0.ticket.take().into_iter().for_each(scheduler::dequeue);
        let watchers = self.0.watchers.take();
        for work in watchers.iter().filter_map(Task::work) {
            work.hear(&outcome);
        }
        if self.0.is_spawned.get() {
            scheduler::release(self);
            watchers.iter().for_each(Task::wake);
        } else {
            // Awaiting a lazy task is like a call: nothing comes between it and its caller.
            watchers.iter().for_each(|watcher| watcher.0.is_due.set(true));
            scheduler::run_next(watchers);
        }
        self.0.work.take()
    }

    /// Settles the task from outside, and makes its work give up.
    pub(super) fn interrupt(&self, outcome: Outcome) {
        if let Some(work) = self.settle(outcome) {
            work.stop();
        }
    }

    /// Cancels the task and all that it is waiting for. The innermost are stopped first.
    pub fn cancel(&self, reason: &Str) {
        let (mut doomed, mut stopping) = (vec![self.clone()], Vec::new());
        while let Some(task) = doomed.pop() {
            doomed.extend(task.awaited());
            stopping.extend(task.settle(Outcome::Cancelled(reason.clone())));
        }
        stopping.into_iter().rev().for_each(|work| work.stop());
    }
}
