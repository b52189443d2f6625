//! `Channel`: an unbounded queue of messages between tasks.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::task::{Outcome, Task, Work};
use zuzu_runtime::traced;

#[derive(Default)]
struct Channel {
    messages: RefCell<VecDeque<Value>>,
    /// The receivers that found no message, longest waiting first. Some may have been cancelled.
    receivers: RefCell<VecDeque<Task>>,
    is_closed: Cell<bool>,
}

traced! { Channel { messages, receivers } Receive { 0 } }

pub fn channel_class() -> Value {
    ClassBuilder::new("Channel")
        .constructor(|class, args| {
            let class = zuzu_runtime::library::class_of(class);
            let [] = args.unnamed().exactly()?;
            class.complete(class.wrap(Rc::<Channel>::default()), args.all_named())
        })
        .method("send", send)
        .method("recv", receive)
        .method("close", close)
        .build()
}

fn channel(this: &Value) -> Result<&Rc<Channel>> {
    this.expect_native("Channel")
}

fn send(this: &Value, args: Args) -> Result<Value> {
    let ([message], channel) = (args.exactly()?, channel(this)?);
    if channel.is_closed.get() {
        let refusal =
            Thrown::of_class(&builtin::CHANNEL_CLOSED_EXCEPTION, "send on closed channel");
        return Ok(task::settled(Err(refusal)));
    }
    channel.messages.borrow_mut().push_back(message.clone());
    channel.wake_receiver();
    Ok(task::settled(Ok(message.clone())))
}

fn receive(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(Task::lazy(Receive(Rc::clone(channel(this)?))).into())
}

fn close(this: &Value, args: Args) -> Result<Value> {
    let ([], channel) = (args.exactly()?, channel(this)?);
    channel.is_closed.set(true);
    channel.receivers.take().iter().for_each(Task::wake);
    Ok(Value::NULL)
}

impl Channel {
    fn wake_receiver(&self) {
        let mut receivers = std::iter::from_fn(|| self.receivers.borrow_mut().pop_front());
        receivers.find(|receiver| !receiver.is_settled()).iter().for_each(Task::wake);
    }
}

/// Takes a message only when it is polled, so one that loses a race loses no message.
struct Receive(Rc<Channel>);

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
