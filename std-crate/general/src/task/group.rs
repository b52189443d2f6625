//! Tasks that wait for others: `all`, `race` and `timeout`.

use std::cell::{Cell, OnceCell};
use std::time::Instant;

use zuzu_runtime::task::{Outcome, Task, Work};
use zuzu_runtime::traced;
use zuzu_std_core::prelude::*;

#[library::functions]
pub mod functions {
    use super::*;

    /// A task that gives an Array of the results of `tasks`. If one fails it fails too, and cancels
    /// the rest.
    pub fn all(tasks: Option<Members>) -> Result<Value> {
        Ok(Group::spawn(Goal::All, tasks.unwrap_or_default().0))
    }

    /// A task that ends as the first of `tasks` to end does, and cancels the rest.
    pub fn race(tasks: Option<Members>) -> Result<Value> {
        let Members(members) = tasks.unwrap_or_default();
        if members.is_empty() {
            return Err(Thrown::new("race expects at least one task"));
        }
        Ok(Group::spawn(Goal::First, members))
    }

    /// A task that ends as `task` does, or after `seconds` cancels it and throws a `TimeoutException`.
    pub fn timeout(seconds: f64, task: Member) -> Result<Value> {
        let seconds = seconds.max(0.0);
        let goal = Goal::Before { deadline: task::deadline(seconds), seconds };
        Ok(Group::spawn(goal, vec![task.0]))
    }
}

struct Member(Task);

impl Parameter<'_> for Member {
    const TAKES: &'static str = "Value<Task>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        let task = Task::of(value).cloned();
        task.map(Self).ok_or_else(|| Thrown::new(format!("{call} expects a Task")))
    }
}

#[derive(Default)]
struct Members(Vec<Task>);

impl Parameter<'_> for Members {
    const TAKES: &'static str = "Value<Array>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        let tasks = value.unwrapped().as_array();
        let tasks = tasks.ok_or_else(|| Thrown::type_error("task combinator expects Array"))?;
        let members = tasks.iter().map(|member| Task::of(&member).cloned()).collect::<Option<_>>();
        members.map(Self).ok_or_else(|| Thrown::new(format!("{call} expects only Task values")))
    }
}

enum Goal {
    /// Every result, or the first failure.
    All,
    /// The first outcome.
    First,
    /// The first outcome, if it comes in time.
    Before { deadline: Instant, seconds: f64 },
}

struct Group {
    goal: Goal,
    members: Vec<Task>,
    has_started: Cell<bool>,
    fulfilled: Cell<usize>,
    /// The outcome of the member that decides the matter, without the others.
    verdict: OnceCell<Outcome>,
}

traced! { Group { members, verdict } }

impl Group {
    fn spawn(goal: Goal, members: Vec<Task>) -> Value {
        let (has_started, fulfilled, verdict) = Default::default();
        Task::spawn(Group { goal, members, has_started, fulfilled, verdict }).into()
    }

    /// Starts the members in order, for as long as the matter is open.
    fn start(&self, this: &Task) {
        if let Goal::Before { deadline, .. } = self.goal {
            this.wake_at(deadline);
        }
        for member in self.members.iter().take_while(|_| self.verdict.get().is_none()) {
            this.watch(member).iter().for_each(|outcome| self.hear(outcome));
        }
    }

    fn cancel_rest(&self, reason: &str) {
        let reason = reason.into();
        self.members.iter().for_each(|member| member.cancel(&reason));
    }

    fn results(&self) -> Result<Value> {
        let results =
            self.members.iter().filter_map(Task::outcome).map(|outcome| outcome.to_result());
        results.collect::<Result<Vec<_>>>().map(Array::of)
    }
}

impl Work for Group {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        if !self.has_started.replace(true) {
            self.start(this);
        }
        if let Some(verdict) = self.verdict.get() {
            let is_race = matches!(self.goal, Goal::First);
            self.cancel_rest(if is_race { "race loser cancelled" } else { "Task cancelled" });
            return Some(verdict.clone());
        }
        match self.goal {
            Goal::All if self.fulfilled.get() == self.members.len() => Some(self.results().into()),
            Goal::Before { deadline, seconds } if deadline <= Instant::now() => {
                let reason = format!("timeout after {seconds}s");
                self.cancel_rest(&reason);
                Some(Outcome::Rejected(Thrown::of_class(&builtin::TIMEOUT_EXCEPTION, reason)))
            }
            _ => None,
        }
    }

    fn hear(&self, outcome: &Outcome) {
        if matches!((&self.goal, outcome), (Goal::All, Outcome::Fulfilled(_))) {
            self.fulfilled.set(self.fulfilled.get() + 1);
        } else {
            self.verdict.get_or_init(|| outcome.clone());
        }
    }

    fn awaited(&self) -> Vec<Task> {
        self.members.clone()
    }
}
