//! What a thread that runs the script does once the script has loaded.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Instant;

use hyper::StatusCode;
use zuzu_runtime::interrupt;
use zuzu_runtime::prelude::*;
use zuzu_runtime::task::Moment;

use super::queue::{Job, Queue};
use super::request::Decoding;
use super::response::{plain, reply};
use super::watch::Watch;
use super::{GRACE, report};

pub struct Worker {
    pub number: usize,
    pub queue: Arc<Queue>,
    pub watch: Arc<Watch>,
    pub max_requests: Option<NonZeroUsize>,
}

impl Worker {
    /// Answers requests for as long as it is fit to, calls `retire`, and finishes their tasks.
    pub fn serve(&self, handler: &Value, decoding: Decoding, retire: impl FnOnce()) {
        let (loaded, stop) = (Moment::now(), &self.watch.stop);
        Arc::clone(stop).heed();
        let mut requests_left = self.max_requests.map_or(usize::MAX, NonZeroUsize::get);
        // A stop may leave anything half done, such as a transaction, which no request must meet.
        while requests_left > 0
            && !stop.is_requested()
            && let Ok(job) = self.queue.take(task::next_turn())
        {
            if let Some(job) = job {
                requests_left -= 1;
                self.answer(handler, decoding, job);
            }
            if task::next_turn().is_some() && !stop.is_requested() {
                self.give_tasks_a_turn();
            }
        }
        retire();
        self.finish_tasks(loaded);
    }

    /// What went wrong is logged, and never told to the client.
    fn answer(&self, handler: &Value, decoding: Decoding, job: Job) {
        let (environment, began) = (job.request.environment(decoding), Moment::now());
        let (method, uri) = (job.request.head.method.clone(), job.request.head.uri.clone());
        let (reply, job) = self.watch.during(Some(job), || {
            let response = handler.invoke(&[&environment]).and_then(task::resolve);
            // What a handler gives once it is overdue may be the result of a call that was cut short.
            let response = response.and_then(|response| interrupt::check_stop().map(|()| response));
            response.and_then(|response| reply(&response, &method)).unwrap_or_else(|thrown| {
                report(format_args!("{method} {}: {}", uri.path(), self.describe(&thrown)));
                if thrown.exit_status().is_none() {
                    return plain(StatusCode::INTERNAL_SERVER_ERROR);
                }
                began.cancel_later_tasks();
                plain(StatusCode::SERVICE_UNAVAILABLE)
            })
        });
        if let Some(job) = job {
            job.finish((reply, self.number));
        }
    }

    fn give_tasks_a_turn(&self) {
        if let (Err(stop), _) = self.watch.during(None, task::give_turns) {
            report(format_args!("a task in the background: {}", self.describe(&stop)));
        }
    }

    /// The top level's own tasks may be endless, and are not waited for.
    fn finish_tasks(&self, loaded: Moment) {
        let end = Instant::now() + GRACE.max(self.watch.limit);
        self.watch.stop.withdraw();
        while loaded.has_later_tasks()
            && let Some(pause) = task::next_turn()
            && let Some(left) = end.checked_duration_since(Instant::now())
        {
            std::thread::sleep(pause.min(left));
            self.give_tasks_a_turn();
            self.watch.stop.withdraw();
        }
        if loaded.has_later_tasks() {
            report(format_args!("worker {} ends with tasks unfinished", self.number));
        }
    }

    fn describe(&self, thrown: &Thrown) -> String {
        match thrown.exit_status() {
            None => format!("uncaught exception: {thrown}"),
            // A stop has no message, and so shows as only its trace.
            Some(_) => format!("stopped at the time limit of {:?}{thrown}", self.watch.limit),
        }
    }
}
