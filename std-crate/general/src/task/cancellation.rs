//! `CancellationSource` and `CancellationToken`: one decision to cancel, shared by many tasks.

use std::cell::RefCell;
use std::rc::Rc;

use zuzu_runtime::task::{Task, WeakTask};
use zuzu_runtime::traced;
use zuzu_std_core::prelude::*;

/// What a source and its tokens share.
#[derive(Default)]
struct Signal {
    /// Set once it is cancelled.
    reason: RefCell<Option<Value>>,
    watched: RefCell<Vec<WeakTask>>,
}

traced! { Signal { reason } }

impl Signal {
    fn watch(&self, task: &Task) {
        let mut watched = self.watched.borrow_mut();
        if watched.len() == watched.capacity() {
            watched.retain(|task| task.unsettled().is_some());
            let unsettled = watched.len();
            watched.reserve(unsettled);
        }
        watched.push(task.downgrade());
    }
}

/// Cancels every task that one of its tokens watches.
#[library::class(parts(OBSERVING))]
impl CancellationSource {
    /// A token that learns when this is cancelled.
    pub fn token(&self) -> Result<CancellationToken> {
        Ok(CancellationToken::class().wrap(Rc::clone(signal(self)?)).cast())
    }

    /// Marks it as cancelled, and cancels the tasks that are being watched.
    pub fn cancel(&self, reason: Option<&Value>) -> Result<()> {
        let (signal, text) = (signal(self)?, Task::reason(reason)?);
        signal.reason.replace(Some(reason.unwrap_or(&text).clone()));
        let watched = signal.watched.take();
        watched.iter().filter_map(WeakTask::unsettled).for_each(|task| task.cancel(&text));
        Ok(())
    }
}

/// Tells whether its source has been cancelled, but cannot cancel it.
#[library::class(parts(OBSERVING))]
impl CancellationToken {
    /// Throws a `CancelledException` if the source has been cancelled.
    pub fn throw_if_cancelled(&self) -> Result<()> {
        match reason_of(self)? {
            Some(reason) => Err(Thrown::of_class(&builtin::CANCELLED_EXCEPTION, reason.render()?)),
            None => Ok(()),
        }
    }

    /// Has `task` cancelled when the source is, or now if it already has been. It gives the task back.
    pub fn watch(&self, task: Watched) -> Result<Value> {
        let Watched(given, task) = task;
        match reason_of(self)? {
            Some(reason) => task.cancel(&reason.render()?),
            None => signal(self)?.watch(task),
        }
        Ok(given.clone())
    }
}

/// What sources and tokens both have.
macro_rules! observers {
    ($($class:ident),*) => {$(
        #[library::methods(OBSERVING)]
        impl $class {
            /// Makes one that has not been cancelled.
            #[constructor]
            pub fn construct(class: &Handle<Class>, #[options(&[])] named: Named) -> Result<Value> {
                class.complete(class.wrap(Rc::<Signal>::default()), named)
            }

            /// Whether it has been cancelled.
            pub fn cancelled(&self) -> Result<bool> {
                Ok(reason_of(self)?.is_some())
            }

            /// Why it was cancelled, or null if it has not been.
            pub fn reason(&self) -> Result<Value> {
                reason_of(self).map(Value::from)
            }
        }
    )*};
}

observers!(CancellationSource, CancellationToken);

fn signal(this: &Value) -> Result<&Rc<Signal>> {
    this.expect_native("CancellationSource or CancellationToken")
}

fn reason_of(this: &Value) -> Result<Option<Value>> {
    Ok(signal(this)?.reason.borrow().clone())
}

/// A task, with the value that it came as.
struct Watched<'a>(&'a Value, &'a Task);

impl<'a> Parameter<'a> for Watched<'a> {
    const TAKES: &'static str = "Value<Task>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(value, Task::of(value).ok_or_else(|| Thrown::new("watch() expects a Task"))?))
    }
}
