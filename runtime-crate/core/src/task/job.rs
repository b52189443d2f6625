//! Tasks whose work blocks, and so is done on another thread.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::time::{Duration, Instant};

use super::pledge::{Pledge, await_pledges};
use super::{Fate, Outcome, Task, Work, failures};
use crate::interrupt::Stop;
use crate::raw::Value;
use crate::thrown::{Result, Thrown};
use crate::trace::{Trace, Tracer};
use crate::{host, output, program};

/// How long the end of a script waits for cancelled jobs to clean up, as by killing a process.
const GRACE: Duration = Duration::from_millis(200);

/// Tells a job that its result is no longer wanted.
#[derive(Clone, Default)]
pub struct Cancellation(Arc<Stop>);

impl Cancellation {
    /// Whether the job has been told to stop.
    pub fn is_requested(&self) -> bool {
        self.0.is_requested()
    }

    /// Makes it interrupt any script that runs on this thread.
    pub fn stop_scripts(&self) {
        Arc::clone(&self.0).heed();
    }
}

/// A task that starts `job` on a new thread, and later gives what `finish` makes of its result
/// on this one. A long job should look at its [`Cancellation`] every few milliseconds.
pub fn blocking<T: Send + 'static>(
    job: impl FnOnce(&Cancellation) -> T + Send + 'static,
    finish: impl FnOnce(T) -> Result<Value> + 'static,
) -> Value {
    launch(Fate::Cancelled, job, finish)
}

/// The same, for work that must not be left half done, such as a write. The end of the script waits
/// for it. If it fails and nothing awaits it, so does the program.
pub fn blocking_to_the_end<T: Send + 'static>(
    job: impl FnOnce(&Cancellation) -> T + Send + 'static,
    finish: impl FnOnce(T) -> Result<Value> + 'static,
) -> Value {
    launch(Fate::Finished, job, finish)
}

fn launch<T: Send + 'static>(
    fate: Fate,
    job: impl FnOnce(&Cancellation) -> T + Send + 'static,
    finish: impl FnOnce(T) -> Result<Value> + 'static,
) -> Value {
    let (sender, result) = mpsc::channel();
    let cancellation = Cancellation::default();
    let finish = Cell::new(Some(Box::new(finish) as Finish<T>));
    let task = Task::spawn(Job { result, finish, cancellation: cancellation.clone(), fate });
    start(&task, Box::new(move || drop(sender.send(job(&cancellation)))));
    task.into()
}

type Finish<T> = Box<dyn FnOnce(T) -> Result<Value>>;

struct Job<T> {
    result: Receiver<T>,
    finish: Cell<Option<Finish<T>>>,
    cancellation: Cancellation,
    fate: Fate,
}

impl<T: 'static> Trace for Job<T> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep();
    }
}

impl<T: 'static> Work for Job<T> {
    fn poll(&self, _: &Task) -> Option<Outcome> {
        match self.result.try_recv() {
            Ok(result) => Some(self.finish.take()?(result).into()),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                Some(Outcome::Rejected(Thrown::new("a task's thread ended without a result")))
            }
        }
    }

    fn stop(&self) {
        self.cancellation.0.request();
    }

    fn status(&self) -> &'static str {
        "running"
    }

    fn at_the_end(&self) -> Option<Fate> {
        Some(self.fate)
    }
}

/// The jobs that one thread has started.
struct Jobs {
    /// By id, until their threads end, even if they are cancelled before that.
    tasks: RefCell<BTreeMap<u64, Task>>,
    /// The ids of those among them that must be finished.
    pledged: RefCell<BTreeSet<u64>>,
    ended: (Sender<u64>, Receiver<u64>),
}

thread_local! {
    static JOBS: ManuallyDrop<RefCell<Option<Rc<Jobs>>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

/// This thread's, if it has started any.
fn jobs() -> Option<Rc<Jobs>> {
    JOBS.with(|jobs| jobs.borrow().clone())
}

/// Wakes a task as it is dropped, on any thread. Until then, waiting for the task is no deadlock.
pub struct Waker(u64, Sender<u64>);

impl Waker {
    /// One for a task of this thread.
    pub fn of(task: &Task) -> Waker {
        JOBS.with(|jobs| {
            let (tasks, pledged) = Default::default();
            let fresh = || Rc::new(Jobs { tasks, pledged, ended: mpsc::channel() });
            let jobs = Rc::clone(jobs.borrow_mut().get_or_insert_with(fresh));
            jobs.tasks.borrow_mut().insert(task.id(), task.clone());
            Waker(task.id(), jobs.ended.0.clone())
        })
    }
}

impl Drop for Waker {
    fn drop(&mut self) {
        let _ = self.1.send(self.0);
    }
}

fn start(task: &Task, job: Box<dyn FnOnce() + Send>) {
    // A script that never awaits would otherwise keep every job that it has started.
    if let Some(jobs) = jobs() {
        jobs.ended.1.try_iter().filter_map(|id| jobs.wake(id)).for_each(|ended| gather(&ended));
        failures::report_abandoned();
    }
    // The job may start a process that shares our output.
    output::flush();
    let waker = Waker::of(task);
    let pledge = jobs().filter(|_| task.fate() == Some(Fate::Finished)).map(|jobs| {
        jobs.pledged.borrow_mut().insert(task.id());
        Pledge::make()
    });
    let thread = std::thread::Builder::new().spawn(move || {
        let _until_done = (waker, pledge);
        job();
    });
    if let Err(error) = thread {
        task.interrupt(Outcome::Rejected(Thrown::new(format!("cannot start a thread: {error}"))));
    }
}

impl Jobs {
    fn wake(&self, id: u64) -> Option<Task> {
        self.pledged.borrow_mut().remove(&id);
        let task = self.tasks.borrow_mut().remove(&id);
        task.inspect(Task::wake)
    }
}

/// Settles a task out of turn, if it is a job that has ended. A worker's result can have hooks,
/// which may not run while a host's thread is ending.
pub fn gather(task: &Task) {
    if task.fate().is_some_and(|fate| fate == Fate::Finished || !host::is_ending()) {
        task.wake();
        task.poll();
    }
}

/// Waits for this thread's jobs that must be finished, even those that are cancelled.
pub fn await_pledged() {
    while jobs().is_some_and(|jobs| !jobs.pledged.borrow().is_empty()) {
        wait_for_one(None);
    }
}

/// Whether a thread is at work whose result is still wanted.
pub fn is_any_running() -> bool {
    jobs().is_some_and(|jobs| jobs.tasks.borrow().values().any(|task| !task.is_settled()))
}

pub fn wake_finished() {
    jobs().inspect(|jobs| jobs.ended.1.try_iter().for_each(|id| drop(jobs.wake(id))));
}

/// Blocks until a job ends, but for no longer than `patience`.
pub fn wait_for_one(patience: Option<Duration>) {
    if let Some(jobs) = jobs()
        && let Ok(id) = jobs.ended.1.recv_timeout(patience.unwrap_or(Duration::MAX))
    {
        jobs.wake(id);
    }
}

/// Gives cancelled jobs a moment before the process ends under them, and forgets them. A host's
/// process goes on, so its thread need not wait.
pub fn let_finish() {
    // A worker that is finishing such work has its moment after that, to report a failure.
    if program::owns_process() {
        await_pledges();
    }
    let end = Instant::now() + if host::is_ending() { Duration::ZERO } else { GRACE };
    while jobs().is_some_and(|jobs| !jobs.tasks.borrow().is_empty()) && Instant::now() < end {
        wait_for_one(Some(end.saturating_duration_since(Instant::now())));
    }
    drop(JOBS.with(|jobs| jobs.take()));
}
