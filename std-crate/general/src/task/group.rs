//! Tasks that wait for others: `all`, `race` and `timeout`.

use std::cell::{Cell, OnceCell};
use std::time::Instant;

use zuzu_runtime::prelude::*;
use zuzu_runtime::task::{Outcome, Task, Work};
use zuzu_runtime::traced;

pub fn all(args: Args) -> Result<Value> {
    Ok(Group::spawn(Goal::All, members("all", args)?))
}

pub fn race(args: Args) -> Result<Value> {
    let members = members("race", args)?;
    if members.is_empty() {
        return Err(Thrown::new("race expects at least one task"));
    }
    Ok(Group::spawn(Goal::First, members))
}

pub fn timeout(args: Args) -> Result<Value> {
    let [seconds, limited] = args.exactly()?;
    let limited = Task::of(limited).ok_or_else(|| Thrown::new("timeout expects a Task"))?;
    let seconds = seconds.to_num()?.max(0.0);
    let goal = Goal::Before { deadline: task::deadline(seconds), seconds };
    Ok(Group::spawn(goal, vec![limited.clone()]))
}

fn members(combinator: &str, args: Args) -> Result<Vec<Task>> {
    let ([], [Some(tasks)]) = args.with_optional()? else { return Ok(Vec::new()) };
    let tasks = tasks.unwrapped().as_array();
    let tasks = tasks.ok_or_else(|| Thrown::type_error("task combinator expects Array"))?;
    let members = tasks.iter().map(|member| Task::of(&member).cloned()).collect::<Option<_>>();
    members.ok_or_else(|| Thrown::new(format!("{combinator} expects only Task values")))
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
