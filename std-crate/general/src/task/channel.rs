//! `Channel`: an unbounded queue of messages between tasks.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use zuzu_runtime::task::{Outcome, Task, Work};
use zuzu_runtime::traced;
use zuzu_std_core::prelude::*;

#[derive(Default)]
struct Queue {
    messages: RefCell<VecDeque<Value>>,
    /// The receivers that found no message, longest waiting first. Some may have been cancelled.
    receivers: RefCell<VecDeque<Task>>,
    is_closed: Cell<bool>,
}

traced! { Queue { messages, receivers } Receive { 0 } }

/// A queue of messages between tasks, with no limit on its length.
#[library::class]
impl Channel {
    /// Makes an open channel with no messages.
    #[constructor]
    pub fn construct(class: &Handle<Class>, #[options(&[])] named: Named) -> Result<Value> {
        class.complete(class.wrap(Rc::<Queue>::default()), named)
    }

    /// Adds a message. It gives a task that is already done, and has failed if the channel is closed.
    pub fn send(&self, message: &Value) -> Result<Value> {
        let queue = self.queue()?;
        if queue.is_closed.get() {
            let refusal =
                Thrown::of_class(&builtin::CHANNEL_CLOSED_EXCEPTION, "send on closed channel");
            return Ok(task::settled(Err(refusal)));
        }
        queue.messages.borrow_mut().push_back(message.clone());
        queue.wake_receiver();
        Ok(task::settled(Ok(message.clone())))
    }

    /// A task that gives the next message, or null once the channel is closed and empty.
    pub fn recv(&self) -> Result<Value> {
        Ok(Task::lazy(Receive(Rc::clone(self.queue()?))).into())
    }

    /// Refuses any more messages. Those that it has can still be received.
    pub fn close(&self) -> Result<()> {
        let queue = self.queue()?;
        queue.is_closed.set(true);
        queue.receivers.take().iter().for_each(Task::wake);
        Ok(())
    }

    fn queue(&self) -> Result<&Rc<Queue>> {
        self.expect_native("Channel")
    }
}

impl Queue {
    fn wake_receiver(&self) {
        let mut receivers = std::iter::from_fn(|| self.receivers.borrow_mut().pop_front());
        receivers.find(|receiver| !receiver.is_settled()).iter().for_each(Task::wake);
    }
}

/// Takes a message only when it is polled, so one that loses a race loses no message.
struct Receive(Rc<Queue>);

impl Work for Receive {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        let message = self.0.messages.borrow_mut().pop_front();
        if message.is_none() && !self.0.is_closed.get() {
            let mut receivers = self.0.receivers.borrow_mut();
            if receivers.len() == receivers.capacity() {
                receivers.retain(|receiver| !receiver.is_settled());
                let waiting = receivers.len();
                receivers.reserve(waiting);
            }
            receivers.push_back(this.clone());
            return None;
        }
        Some(Outcome::Fulfilled(message.into()))
    }

    /// It may have been woken for a message, which must now go to another.
    fn stop(&self) {
        if !self.0.messages.borrow().is_empty() {
            self.0.wake_receiver();
        }
    }
}
