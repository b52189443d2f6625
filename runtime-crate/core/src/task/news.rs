//! Waiting for another task to finish loading a module.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::{Outcome, Task, Work};
use crate::raw::Value;
use crate::thrown::Result;
use crate::traced;

thread_local! {
    static LISTENERS: ManuallyDrop<RefCell<Vec<Task>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

#[derive(Default)]
struct Listener {
    has_waited: Cell<bool>,
}

traced! { Listener {} }

impl Work for Listener {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        if self.has_waited.replace(true) {
            return Some(Outcome::Fulfilled(Value::NULL));
        }
        LISTENERS.with(|listeners| listeners.borrow_mut().push(this.clone()));
        None
    }
}

/// Waits for an [`announce`]. Gives false if there can never be one, as every task is waiting.
pub fn wait() -> Result<bool> {
    let listener = Task::lazy(Listener::default());
    let heard = super::pause(&listener, false);
    match listener.outcome() {
        Some(Outcome::Rejected(_)) => Ok(false),
        _ => heard.map(|_| true),
    }
}

pub fn announce() {
    take_listeners().iter().for_each(Task::wake);
}

pub fn take_listeners() -> Vec<Task> {
    LISTENERS.with(|listeners| listeners.take())
}
