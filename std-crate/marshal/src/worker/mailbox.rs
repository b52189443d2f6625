//! Messages between a worker and its parent.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use zuzu_runtime::output;
use zuzu_runtime::task::{Outcome, Task, Waker, Work};
use zuzu_runtime::trace::{Trace, Tracer};
use zuzu_std_core::prelude::*;

use super::{WorkerHandle, WorkerInbox};
use crate::parcel::{Parcel, Receiver};

/// One direction.
#[derive(Clone, Default)]
struct Mailbox(Arc<Mutex<Mail>>);

#[derive(Default)]
struct Mail {
    parcels: VecDeque<Parcel>,
    is_closed: bool,
    waiting: Vec<Waker>,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Mail> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn close(&self) {
        let mut mail = self.lock();
        mail.is_closed = true;
        mail.waiting.clear();
    }
}

/// One side's two mailboxes. They close when it is dropped, so the other side never waits in vain.
pub struct Link {
    incoming: Mailbox,
    outgoing: Mailbox,
    other_side: Receiver,
}

/// The parent's side, and the worker's.
pub fn pair() -> (Link, Link) {
    let (there, back) = (Mailbox::default(), Mailbox::default());
    (
        Link { incoming: back.clone(), outgoing: there.clone(), other_side: Receiver::Worker },
        Link { incoming: there, outgoing: back, other_side: Receiver::Parent },
    )
}

impl Drop for Link {
    fn drop(&mut self) {
        self.outgoing.close();
    }
}

impl Link {
    fn of(this: &Value) -> Result<&Rc<Link>> {
        this.expect_native("a worker's handle or inbox")
    }

    /// Ends both directions.
    pub fn hang_up(&self) {
        self.incoming.close();
        self.outgoing.close();
    }

    fn send(&self, message: &Value) -> Result<Value> {
        let parcel = Parcel::of(message, self.other_side)?;
        // The receiver may write at once.
        output::flush();
        let mut mail = self.outgoing.lock();
        if mail.is_closed {
            return Err(closed("send on closed worker channel"));
        }
        mail.parcels.push_back(parcel);
        mail.waiting.clear();
        Ok(Value::NULL)
    }
}

fn closed(message: &str) -> Thrown {
    Thrown::of_class(&builtin::CHANNEL_CLOSED_EXCEPTION, message)
}

macro_rules! endpoints {
    ($($class:ident),*) => {$(
        #[library::methods(MAIL)]
        impl $class {
            /// Sends a copy of `message` to the other side. It gives a task that is already done,
            /// and has failed if that could not be sent.
            pub fn send(&self, message: &Value) -> Result<Value> {
                Ok(task::settled(Link::of(self)?.send(message)))
            }

            /// A task that gives the next message, or throws a `ChannelClosedException` once no
            /// more can come.
            #[runs_code]
            #[assigns_fields]
            #[reveals_classes]
            pub fn recv(&self) -> Result<Value> {
                Ok(Task::lazy(Receive(Rc::clone(Link::of(self)?))).into())
            }

            /// Tells the other side that no more will be sent. It gives a task that is already done.
            pub fn close(&self) -> Result<Value> {
                Link::of(self)?.outgoing.close();
                Ok(task::settled(Ok(Value::NULL)))
            }
        }
    )*};
}

endpoints!(WorkerHandle, WorkerInbox);

/// Takes a message only when it is polled, so one that loses a race loses no message.
struct Receive(Rc<Link>);

impl Trace for Receive {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep();
    }
}

impl Work for Receive {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        let mut mail = self.0.incoming.lock();
        let parcel = mail.parcels.pop_front();
        if parcel.is_none() && !mail.is_closed {
            mail.waiting.push(Waker::of(this));
            return None;
        }
        drop(mail);
        Some(
            parcel
                .map_or_else(|| Err(closed("recv on closed worker channel")), Parcel::open)
                .into(),
        )
    }

    fn stop(&self) {
        self.0.incoming.lock().waiting.clear();
    }
}
