//! The threads that run the script, and the queue that feeds them.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tokio::sync::{Notify, oneshot};
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::exchange::{self, Reply, Request};
use super::report;
use super::settings::Settings;

/// How long to wait before trying again to replace a worker, and for the workers to stop.
const PAUSE: Duration = Duration::from_secs(1);

struct Job {
    request: Request,
    /// With the number of the worker.
    reply: oneshot::Sender<(Reply, usize)>,
}

#[derive(Default)]
struct Waiting {
    jobs: VecDeque<Job>,
    idle_workers: usize,
    is_closed: bool,
}

pub struct Queue {
    waiting: Mutex<Waiting>,
    /// What idle workers wait on.
    changed: Condvar,
    /// Tells the listener's own thread that a worker should be woken.
    has_work: Notify,
    capacity: usize,
}

impl Queue {
    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives nothing if it is full.
    pub fn offer(&self, request: Request) -> Option<oneshot::Receiver<(Reply, usize)>> {
        let (mut waiting, (reply, answer)) = (self.waiting(), oneshot::channel());
        if waiting.jobs.len() >= self.capacity.saturating_add(waiting.idle_workers) {
            return None;
        }
        waiting.jobs.push_back(Job { request, reply });
        if waiting.idle_workers > 0 {
            self.has_work.notify_one();
        }
        Some(answer)
    }

    /// Waking a thread costs more than most requests do. This runs after the connections that are
    /// ready have had their turn, and so wakes one worker for all of them, which wakes the next.
    pub async fn keep_waking_workers(self: Arc<Self>) {
        loop {
            self.has_work.notified().await;
            self.changed.notify_one();
        }
    }

    fn take(&self) -> Option<Job> {
        let mut waiting = self.waiting();
        waiting.idle_workers += 1;
        let waited = self.changed.wait_while(waiting, |it| it.jobs.is_empty() && !it.is_closed);
        let mut waiting = waited.unwrap_or_else(PoisonError::into_inner);
        waiting.idle_workers -= 1;
        let job = waiting.jobs.pop_front();
        let needs_help = !waiting.jobs.is_empty() && waiting.idle_workers > 0;
        drop(waiting);
        if needs_help {
            self.changed.notify_one();
        }
        job
    }
}

pub struct Pool {
    queue: Arc<Queue>,
    keepers: Vec<JoinHandle<()>>,
}

/// One place in the pool, which a series of threads may fill.
#[derive(Clone)]
struct Post {
    number: usize,
    queue: Arc<Queue>,
    script: Arc<dyn Fn() -> Result<()> + Send + Sync>,
    settings: program::Settings,
    max_requests: Option<NonZeroUsize>,
}

type Readiness = Sender<Result<(), String>>;

impl Pool {
    /// Returns once every worker has loaded the script. They do so in turn, so that a top level can
    /// set up a database without a race.
    pub fn start(
        settings: &Settings,
        script: impl Fn() -> Result<()> + Send + Sync + 'static,
    ) -> Result<Self, String> {
        let capacity = settings.queue_depth.saturating_mul(settings.workers);
        let queue = Arc::new(Queue {
            waiting: Mutex::default(),
            changed: Condvar::new(),
            has_work: Notify::new(),
            capacity,
        });
        let (mut pool, script) = (Self { queue, keepers: Vec::new() }, Arc::new(script));
        for number in 0..settings.workers {
            let post = Post {
                number,
                queue: pool.queue(),
                script: script.clone(),
                settings: program::settings(),
                max_requests: settings.max_requests,
            };
            let (readiness, loaded) = mpsc::channel();
            pool.keepers.push(spawn(move || post.keep(readiness))?);
            loaded.recv().unwrap_or_else(|_| Err("the application stopped as it loaded".into()))?;
        }
        // A queue of no depth takes a request only for a worker that is waiting.
        while pool.queue.waiting().idle_workers < settings.workers {
            thread::yield_now();
        }
        Ok(pool)
    }

    pub fn queue(&self) -> Arc<Queue> {
        Arc::clone(&self.queue)
    }

    /// A worker that is still busy with a request that has been given up is not waited for.
    pub fn stop(self) {
        self.queue.waiting().is_closed = true;
        self.queue.changed.notify_all();
        let deadline = std::time::Instant::now() + PAUSE;
        while !self.keepers.iter().all(JoinHandle::is_finished)
            && std::time::Instant::now() < deadline
        {
            thread::sleep(Duration::from_millis(2));
        }
    }
}

fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>, String> {
    thread::Builder::new().spawn(work).map_err(|error| format!("cannot start a worker: {error}"))
}

impl Post {
    /// Fills the post until the queue closes, unless the script fails to load the first time.
    fn keep(self, readiness: Readiness) {
        if let Err(cause) = self.fill(Some(readiness.clone())) {
            // After the start nobody listens, and the worker is replaced.
            if readiness.send(Err(cause)).is_ok() {
                return;
            }
        }
        while !self.queue.waiting().is_closed {
            if let Err(cause) = self.fill(None) {
                report(cause);
                thread::sleep(PAUSE);
            }
        }
    }

    fn fill(&self, readiness: Option<Readiness>) -> Result<(), String> {
        let post = self.clone();
        spawn(move || post.work(readiness))?
            .join()
            .unwrap_or_else(|_| Err("a worker has crashed".into()))
    }

    fn work(self, readiness: Option<Readiness>) -> Result<(), String> {
        let script = Arc::clone(&self.script);
        program::replace_settings(self.settings.clone());
        program::on_serving(move |handler| {
            readiness.into_iter().for_each(|readiness| drop(readiness.send(Ok(()))));
            self.answer_requests(handler);
        });
        let ended = host::with_room(|| {
            let outcome = script().map_err(|thrown| format!("uncaught exception: {thrown}"));
            task::shut_down();
            output::flush();
            Ok(outcome)
        });
        ended.map_err(|error| error.to_string())?
    }

    fn answer_requests(&self, handler: &Value) {
        let most = self.max_requests.map_or(usize::MAX, NonZeroUsize::get);
        let wanted = std::iter::from_fn(|| self.queue.take()).filter(|job| !job.reply.is_closed());
        for Job { request, reply } in wanted.take(most) {
            drop(reply.send((exchange::answer(handler, &request), self.number)));
        }
    }
}
