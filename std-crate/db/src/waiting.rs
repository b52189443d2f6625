//! Waiting for a connection while other tasks run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::task::{self, Outcome, Task, Work};
use zuzu_runtime::trace::{Trace, Tracer};

/// Work that is done once its test passes, which is tried whenever its task is woken.
struct Until<F>(F);

impl<F: 'static> Trace for Until<F> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep();
    }
}

impl<F: Fn(&Task) -> bool + 'static> Work for Until<F> {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        (self.0)(this).then_some(Outcome::Fulfilled(Value::NULL))
    }
}

pub fn until(is_done: impl Fn(&Task) -> bool + 'static) -> Task {
    Task::lazy(Until(is_done))
}

/// Gives a connection to one task at a time. A task that has its answer runs on before any other,
/// so it keeps the connection, and its transaction to itself, until it waits for something else.
#[derive(Default)]
pub struct Turns {
    is_taken: Cell<bool>,
    waiting: RefCell<Vec<Task>>,
}

/// Lasts until it is dropped, as it also is when its task is cancelled.
pub struct Turn<'a>(&'a Turns);

impl Turns {
    pub fn wait(self: &Rc<Self>) -> Result<()> {
        while self.is_taken.get() && !Task::is_unwinding() {
            let turns = Rc::clone(self);
            let free = until(move |this| {
                if turns.is_taken.get() {
                    turns.waiting.borrow_mut().push(this.clone());
                }
                !turns.is_taken.get()
            });
            task::wait(&free.into())?;
        }
        Ok(())
    }

    pub fn take(self: &Rc<Self>) -> Result<Turn<'_>> {
        self.wait()?;
        self.is_taken.set(true);
        Ok(Turn(self))
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.is_taken.set(false);
        self.0.waiting.take().iter().for_each(Task::wake);
    }
}
