//! Which task runs next, and waiting when none can.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

use super::{HOOKS, Hooks, Outcome, Task, failures, job, news};
use crate::thrown::{Result, Thrown};
use crate::{interrupt, output};

/// A wait that need not stop gives way after this many, so that timers and other tasks get on.
const WAITS_PER_TURN: u32 = 1024;

/// Something to do from time to time while the script waits, and how often.
type Watcher = (fn() -> Result<()>, Duration);

#[derive(Default)]
struct Scheduler {
    /// By their tickets, which count up.
    ready: BTreeMap<u64, Task>,
    tickets: u64,
    /// Tasks that go before all that are ready, the last one first.
    next: Vec<Task>,
    alarms: BTreeMap<(Instant, u64), Task>,
    /// The spawned tasks that have not settled, by id.
    spawned: BTreeMap<u64, Task>,
}

thread_local! {
    static SCHEDULER: ManuallyDrop<RefCell<Scheduler>> = const {
        ManuallyDrop::new(RefCell::new(Scheduler {
            ready: BTreeMap::new(),
            tickets: 0,
            next: Vec::new(),
            alarms: BTreeMap::new(),
            spawned: BTreeMap::new(),
        }))
    };
    static WAITS: Cell<u32> = const { Cell::new(0) };
    static WATCHER: Cell<Option<Watcher>> = const { Cell::new(None) };
}

/// `change` must not poll or drop a task, since either can run the script's code.
fn with<R>(change: impl FnOnce(&mut Scheduler) -> R) -> R {
    SCHEDULER.with(|scheduler| change(&mut scheduler.borrow_mut()))
}

/// Tells the rest of the runtime that this thread has tasks.
pub fn enlist() {
    static ALL: Hooks =
        Hooks { shut_down, wind_up, await_news: news::wait, announce: news::announce };
    HOOKS.set(Some(&ALL));
}

/// Has `look` called between rounds, and at least once in each `period` of idleness. It may wake any
/// task, so no wait is a deadlock from now on. What it throws fails the outermost wait.
pub fn watch(look: fn() -> Result<()>, period: Duration) {
    WATCHER.set(Some((look, period)));
}

/// Gives the task's ticket.
pub fn enqueue(task: Task) -> u64 {
    with(|scheduler| {
        scheduler.tickets += 1;
        scheduler.ready.insert(scheduler.tickets, task);
        scheduler.tickets
    })
}

pub fn dequeue(ticket: u64) {
    with(|scheduler| scheduler.ready.remove(&ticket));
}

/// Counts a wait, and says whether it is time to give way.
pub fn is_turn_over() -> bool {
    WAITS.set((WAITS.get() + 1) % WAITS_PER_TURN);
    WAITS.get() == 0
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
    with(|scheduler| scheduler.spawned.insert(task.id(), task.clone()));
}

pub fn release(task: &Task) {
    with(|scheduler| scheduler.spawned.remove(&task.id()));
}

/// The id of the newest spawned task that has not settled.
pub fn last_spawned() -> Option<u64> {
    with(|scheduler| scheduler.spawned.last_key_value().map(|(&id, _)| id))
}

pub fn spawned_from(id: u64) -> Vec<Task> {
    with(|scheduler| scheduler.spawned.range(id..).map(|(_, task)| task.clone()).collect())
}

/// Waits for the jobs that must be finished, and settles all that have ended.
fn gather_jobs() {
    job::await_pledged();
    spawned_from(0).iter().for_each(job::gather);
}

fn wind_up() {
    gather_jobs();
    failures::report_all();
}

fn shut_down() {
    gather_jobs();
    for task in with(|scheduler| std::mem::take(&mut scheduler.spawned)).into_values() {
        task.cancel(&"shutdown".into());
    }
    job::let_finish();
    failures::report_all();
    if crate::host::is_ending() {
        let Scheduler { ready, next, alarms, .. } = with(std::mem::take);
        let waiting = ready.into_values().chain(next).chain(alarms.into_values());
        waiting.chain(news::take_listeners()).for_each(|task| task.cancel(&"shutdown".into()));
        drop(with(std::mem::take));
    }
}

fn first_alarm() -> Option<Instant> {
    with(|scheduler| scheduler.alarms.first_key_value().map(|(&(time, _), _)| time))
}

pub fn until_alarm() -> Option<Duration> {
    first_alarm().map(|time| time.saturating_duration_since(Instant::now()))
}

pub fn is_any_ready() -> bool {
    with(|scheduler| !scheduler.ready.is_empty() || !scheduler.next.is_empty())
}

/// Wakes the tasks whose time has come, or whose thread has finished.
pub fn notice_events() {
    while first_alarm().is_some_and(|time| time <= Instant::now()) {
        with(|scheduler| scheduler.alarms.pop_first()).iter().for_each(|(_, task)| task.wake());
    }
    job::wake_finished();
}

/// Gives one turn to each task that is ready. Those that wake meanwhile wait for the next round.
/// A stop ends the round, so that it spares the tasks which were not running.
pub fn run_round() -> Result<()> {
    interrupt::check_stop()?;
    let hand_over = || {
        while let Some(task) = with(|scheduler| scheduler.next.pop()) {
            task.poll();
        }
    };
    notice_events();
    hand_over();
    let last = with(|scheduler| scheduler.tickets);
    let next = |scheduler: &mut Scheduler| {
        scheduler.ready.first_entry().filter(|first| *first.key() <= last).map(|it| it.remove())
    };
    while let Some(task) = with(next) {
        WAITS.set(0);
        task.take_turn();
        let stopped = interrupt::check_stop().map_err(|stop| task.stop_thrown().unwrap_or(stop));
        drop(task);
        hand_over();
        stopped?;
    }
    failures::report_abandoned();
    Ok(())
}

/// Waits from outside all tasks. `target` gets the first turn.
pub fn run_until_settled(target: &Task) {
    target.poll();
    while !target.is_settled() {
        if !is_any_ready() && interrupt::check_stop().is_ok() {
            idle(target);
        }
        let look = || WATCHER.get().map_or(Ok(()), |(look, _)| look());
        if let Err(thrown) = interrupt::check_flag().and_then(|()| look()) {
            target.interrupt(Outcome::Rejected(thrown));
        }
        if let Err(stop) = run_round() {
            unwind(target, &stop);
        }
    }
}

/// Throws `stop` through each wait that `target` is in, so that it gets their lines as its trace.
#[cold]
fn unwind(target: &Task, stop: &Thrown) {
    for task in waits_of(target).iter().rev() {
        task.poll();
        task.interrupt(Outcome::Rejected(stop.clone()));
    }
}

fn idle(target: &Task) {
    failures::report_abandoned();
    output::flush();
    let patience = until_alarm().into_iter().chain(WATCHER.get().map(|(_, period)| period)).min();
    match patience {
        _ if job::is_any_running() => {
            let nap = interrupt::is_possible().then_some(interrupt::LATENCY);
            job::wait_for_one(patience.into_iter().chain(nap).min());
        }
        // An interrupt cuts this short, and is noticed before the next round.
        Some(patience) => _ = interrupt::sleep(patience),
        None => break_deadlock(target),
    }
}

/// `target`, a task that it is waiting for, one that that is waiting for, and so on.
fn waits_of(target: &Task) -> Vec<Task> {
    let mut visited = BTreeSet::from([target.id()]);
    let inner = |outer: &Task| {
        outer.awaited().into_iter().find(|task| !task.is_settled() && visited.insert(task.id()))
    };
    std::iter::successors(Some(target.clone()), inner).collect()
}

/// Fails the innermost task that `target` is stuck on, so that each of its awaiters can catch that.
#[cold]
fn break_deadlock(target: &Task) {
    waits_of(target).last().unwrap_or(target).interrupt(Outcome::Rejected(Thrown::new(
        "deadlock: every task is waiting, and nothing is left that could wake one",
    )));
}
