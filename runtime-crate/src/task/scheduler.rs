//! Which task runs next, and waiting when none can.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::mem::ManuallyDrop;
use std::time::Instant;

use super::{AT_EXIT, Outcome, Task, job};
use crate::output;
use crate::thrown::Thrown;

struct Scheduler {
    ready: VecDeque<Task>,
    /// Tasks that go before all that are ready, the last one first.
    next: Vec<Task>,
    alarms: BTreeMap<(Instant, u64), Task>,
    /// The spawned tasks that have not settled, by id.
    spawned: BTreeMap<u64, Task>,
}

thread_local! {
    static SCHEDULER: ManuallyDrop<RefCell<Scheduler>> = const {
        ManuallyDrop::new(RefCell::new(Scheduler {
            ready: VecDeque::new(),
            next: Vec::new(),
            alarms: BTreeMap::new(),
            spawned: BTreeMap::new(),
        }))
    };
}

/// `change` must not poll or drop a task, since either can run the script's code.
fn with<R>(change: impl FnOnce(&mut Scheduler) -> R) -> R {
    SCHEDULER.with(|scheduler| change(&mut scheduler.borrow_mut()))
}

pub fn enqueue(task: Task) {
    with(|scheduler| scheduler.ready.push_back(task));
}

pub fn run_next(tasks: Vec<Task>) {
    with(|scheduler| scheduler.next.extend(tasks.into_iter().rev()));
}

pub fn set_alarm(time: Instant, task: &Task) {
    with(|scheduler| scheduler.alarms.insert((time, task.id()), task.clone()));
}

pub fn clear_alarm(time: Instant, task: &Task) {
    with(|scheduler| scheduler.alarms.remove(&(time, task.id())));
}

pub fn adopt(task: &Task) {
    AT_EXIT.set(Some(cancel_all));
    with(|scheduler| scheduler.spawned.insert(task.id(), task.clone()));
}

pub fn release(task: &Task) {
    with(|scheduler| {
        scheduler.spawned.remove(&task.id());
        // A task that is awaited as soon as it is spawned can finish before its first turn.
        if scheduler.ready.back().is_some_and(|last| last.id() == task.id()) {
            scheduler.ready.pop_back();
        }
    });
}

fn cancel_all() {
    for task in with(|scheduler| std::mem::take(&mut scheduler.spawned)).into_values() {
        task.cancel(&"shutdown".into());
    }
    job::let_finish();
}

fn first_alarm() -> Option<Instant> {
    with(|scheduler| scheduler.alarms.first_key_value().map(|(&(time, _), _)| time))
}

/// Wakes the tasks whose time has come, or whose thread has finished.
pub fn notice_events() {
    while first_alarm().is_some_and(|time| time <= Instant::now()) {
        with(|scheduler| scheduler.alarms.pop_first()).iter().for_each(|(_, task)| task.wake());
    }
    job::wake_finished();
}

/// Gives one turn to each task that is ready. Those that wake meanwhile wait for the next round.
pub fn run_round() {
    let hand_over = || {
        while let Some(task) = with(|scheduler| scheduler.next.pop()) {
            task.poll();
        }
    };
    notice_events();
    hand_over();
    for _ in 0..with(|scheduler| scheduler.ready.len()) {
        with(|scheduler| scheduler.ready.pop_front()).iter().for_each(Task::take_turn);
        hand_over();
    }
}

/// Waits from outside all tasks. `target` gets the first turn.
pub fn run_until_settled(target: &Task) {
    target.poll();
    while !target.is_settled() {
        if with(|scheduler| scheduler.ready.is_empty() && scheduler.next.is_empty()) {
            idle(target);
        }
        run_round();
    }
}

fn idle(target: &Task) {
    output::flush();
    let patience = first_alarm().map(|time| time.saturating_duration_since(Instant::now()));
    match patience {
        _ if job::is_any_running() => job::wait_for_one(patience),
        Some(patience) => std::thread::sleep(patience),
        None => break_deadlock(target),
    }
}

/// Fails the innermost task that `target` is stuck on, so that each of its awaiters can catch that.
#[cold]
fn break_deadlock(target: &Task) {
    let (mut stuck, mut visited) = (target.clone(), BTreeSet::from([target.id()]));
    while let Some(inner) =
        stuck.awaited().into_iter().find(|task| !task.is_settled() && visited.insert(task.id()))
    {
        stuck = inner;
    }
    stuck.interrupt(Outcome::Rejected(Thrown::new(
        "deadlock: every task is waiting, and nothing is left that could wake one",
    )));
}
