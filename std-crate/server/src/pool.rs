//! The threads that run the script, each with another that watches it and sees to its successor.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use hyper::StatusCode;
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::queue::Queue;
use super::report;
use super::request::Decoding;
use super::response::plain;
use super::settings::Settings;
use super::watch::{Duty, Watch};
use super::worker::Worker;

/// How long to wait before trying again to replace a worker, and for the workers to stop.
const PAUSE: Duration = Duration::from_secs(1);
/// How often to look whether they have.
pub const GLANCE: Duration = Duration::from_millis(2);

pub struct Pool {
    pub queue: Arc<Queue>,
    /// There is a clone for each worker that is worth waiting for.
    staff: Arc<()>,
}

/// One place in the pool, which a series of threads may fill.
struct Post {
    number: usize,
    queue: Arc<Queue>,
    script: Arc<dyn Fn() -> Result<()> + Send + Sync>,
    program: program::Settings,
    settings: Settings,
}

type Readiness = Sender<Result<(), String>>;

impl Pool {
    /// Returns once every worker has loaded the script. They do so in turn, so that a top level can
    /// set up a database without a race.
    pub fn start(
        settings: &Settings,
        script: impl Fn() -> Result<()> + Send + Sync + 'static,
    ) -> Result<Self, String> {
        let capacity = settings.queue_depth.saturating_add(1).saturating_mul(settings.workers);
        let pool = Self { queue: Arc::new(Queue::new(capacity)), staff: Arc::default() };
        let script = Arc::new(script);
        for number in 0..settings.workers {
            let post = Arc::new(Post {
                number,
                queue: Arc::clone(&pool.queue),
                script: script.clone(),
                program: program::settings(),
                settings: settings.clone(),
            });
            let ((readiness, loaded), badge) = (mpsc::channel(), Arc::clone(&pool.staff));
            spawn(move || post.keep(badge, Some(readiness)))?;
            loaded.recv().unwrap_or_else(|_| Err("the application stopped as it loaded".into()))?;
        }
        Ok(pool)
    }

    /// Whether the workers have ended, as they do once the queue is closed.
    pub fn has_ended(&self) -> bool {
        Arc::strong_count(&self.staff) == 1
    }

    /// A worker that is still busy is not waited for.
    pub fn stop(self) {
        self.queue.close();
        let deadline = Instant::now() + PAUSE;
        while !self.has_ended() && Instant::now() < deadline {
            thread::sleep(GLANCE);
        }
    }
}

fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>, String> {
    thread::Builder::new().spawn(work).map_err(|error| format!("cannot start a worker: {error}"))
}

impl Post {
    /// Starts a worker, watches it to its end, and has it replaced. The first is not replaced if the
    /// script fails to load.
    fn keep(self: Arc<Self>, badge: Arc<()>, readiness: Option<Readiness>) {
        let watch = Arc::new(Watch::new(self.settings.request_timeout));
        let (retirement, news) = mpsc::channel();
        let (post, watched, ready) = (Arc::clone(&self), Arc::clone(&watch), readiness.clone());
        let thread = spawn(move || post.work(watched, ready, retirement));
        let (mut vacancy, mut badge) = (Some(Arc::clone(&badge)), Some(badge));
        loop {
            match news.recv_timeout(watch.time_left()) {
                Ok(()) => {}
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {
                    let Some(duty) = watch.enforce() else { continue };
                    self.give_up(duty);
                    drop(badge.take());
                }
            }
            vacancy.take().inspect(|badge| self.replace(badge));
        }
        let crashed = |_| Err("a worker has crashed".into());
        let ended = thread.and_then(|thread| thread.join().unwrap_or_else(crashed));
        // A request that it crashed with is answered as it is dropped.
        drop(watch);
        if let Err(cause) = ended {
            // After the start nobody listens.
            if readiness.is_some_and(|readiness| readiness.send(Err(cause.clone())).is_ok()) {
                return;
            }
            report(cause);
            thread::sleep(PAUSE);
        }
        vacancy.inspect(|badge| self.replace(badge));
    }

    fn replace(self: &Arc<Self>, badge: &Arc<()>) {
        while !self.queue.is_closed() {
            let (post, badge) = (Arc::clone(self), Arc::clone(badge));
            let Err(cause) = spawn(move || post.keep(badge, None)) else { return };
            report(cause);
            thread::sleep(PAUSE);
        }
    }

    /// Answers for a worker that is blocked. Its trace follows if its call ever returns.
    fn give_up(&self, duty: Duty) {
        let limit = self.settings.request_timeout;
        let cause =
            format!("blocked past the time limit of {limit:?}, in a call that cannot be stopped");
        let Some(job) = duty.job else {
            return report(format_args!("a task in the background: {cause}"));
        };
        report(format_args!(
            "{} {}: {cause}",
            job.request.head.method,
            job.request.head.uri.path()
        ));
        job.finish((plain(StatusCode::SERVICE_UNAVAILABLE), self.number));
    }

    fn work(
        &self,
        watch: Arc<Watch>,
        readiness: Option<Readiness>,
        retirement: Sender<()>,
    ) -> Result<(), String> {
        program::replace_settings(self.program.clone());
        let (number, max_requests) = (self.number, self.settings.max_requests);
        let worker = Worker { number, queue: Arc::clone(&self.queue), watch, max_requests };
        program::on_serving(move |handler, is_routed| {
            readiness.into_iter().for_each(|readiness| drop(readiness.send(Ok(()))));
            let decoding = if is_routed { Decoding::ForRoutes } else { Decoding::Whole };
            worker.serve(handler, decoding, || _ = retirement.send(()));
        });
        let ended = host::with_room(|| {
            let outcome = (self.script)().map_err(|thrown| format!("uncaught exception: {thrown}"));
            task::shut_down();
            output::flush();
            Ok(outcome)
        });
        ended.map_err(|error| error.to_string())?
    }
}
