//! The requests that wait for a worker.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Notify, oneshot};

use super::request::Request;
use super::response::Reply;

/// With the number of the worker.
pub type Answer = (Reply, usize);

pub struct Job {
    pub request: Request,
    ticket: Ticket,
    place: Arc<()>,
    reply: oneshot::Sender<Answer>,
}

impl Job {
    /// Its place is free by the time that its client can send another request.
    pub fn finish(self, answer: Answer) {
        drop(self.place);
        drop(self.reply.send(answer));
    }
}

/// Counts up.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket(u64);

pub struct Closed;

#[derive(Default)]
struct Waiting {
    jobs: VecDeque<Job>,
    last_ticket: Ticket,
    idle_workers: usize,
    is_closed: bool,
}

#[derive(Default)]
pub struct Queue {
    waiting: Mutex<Waiting>,
    /// What idle workers wait on.
    changed: Condvar,
    /// Tells the listener's own thread that a worker should be woken.
    has_work: Notify,
    /// Each job has a clone, while it waits and while it is handled.
    places: Arc<()>,
    capacity: usize,
}

impl Queue {
    /// `capacity` includes the requests that are being handled.
    pub fn new(capacity: usize) -> Self {
        Self { capacity, ..Self::default() }
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives nothing if it is full.
    pub fn offer(&self, request: Request) -> Option<(Ticket, oneshot::Receiver<Answer>)> {
        if Arc::strong_count(&self.places) > self.capacity {
            return None;
        }
        let (place, (reply, answer)) = (Arc::clone(&self.places), oneshot::channel());
        let mut waiting = self.waiting();
        waiting.last_ticket.0 += 1;
        let ticket = waiting.last_ticket;
        waiting.jobs.push_back(Job { request, ticket, place, reply });
        if waiting.idle_workers > 0 {
            self.has_work.notify_one();
        }
        Some((ticket, answer))
    }

    /// Takes a request back, unless a worker has it or is free for it, and says whether it did.
    pub fn withdraw(&self, ticket: Ticket) -> bool {
        let mut waiting = self.waiting();
        let position = waiting.jobs.binary_search_by_key(&ticket, |job| job.ticket).ok();
        let position = position.filter(|&position| position >= waiting.idle_workers);
        position.and_then(|position| waiting.jobs.remove(position)).is_some()
    }

    /// Waking a thread costs more than most requests do. This runs after the connections that are
    /// ready have had their turn, and so wakes one worker for all of them, which wakes the next.
    pub async fn keep_waking_workers(self: Arc<Self>) {
        loop {
            self.has_work.notified().await;
            self.changed.notify_one();
        }
    }

    /// Waits for a job, but for no longer than `patience`.
    pub fn take(&self, patience: Option<Duration>) -> Result<Option<Job>, Closed> {
        let is_empty = |waiting: &mut Waiting| waiting.jobs.is_empty() && !waiting.is_closed;
        let mut waiting = self.waiting();
        waiting.idle_workers += 1;
        let mut waiting = match patience {
            Some(patience) => {
                let waited = self.changed.wait_timeout_while(waiting, patience, is_empty);
                waited.unwrap_or_else(PoisonError::into_inner).0
            }
            None => {
                self.changed.wait_while(waiting, is_empty).unwrap_or_else(PoisonError::into_inner)
            }
        };
        waiting.idle_workers -= 1;
        if waiting.is_closed {
            return Err(Closed);
        }
        let job = waiting.jobs.pop_front();
        let needs_help = !waiting.jobs.is_empty() && waiting.idle_workers > 0;
        drop(waiting);
        if needs_help {
            self.changed.notify_one();
        }
        Ok(job.filter(|job| !job.reply.is_closed()))
    }

    pub fn close(&self) {
        self.waiting().is_closed = true;
        self.changed.notify_all();
    }

    pub fn is_closed(&self) -> bool {
        self.waiting().is_closed
    }
}
