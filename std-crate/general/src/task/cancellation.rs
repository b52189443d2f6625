//! `CancellationSource` and `CancellationToken`: one decision to cancel, shared by many tasks.

use std::cell::RefCell;
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::task::{Task, WeakTask};
use zuzu_runtime::traced;

use super::exports::CancellationToken;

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

pub fn source_class() -> Value {
    observer("CancellationSource").method("token", token).method("cancel", cancel).build()
}

pub fn token_class() -> Value {
    observer("CancellationToken")
        .method("throw_if_cancelled", throw_if_cancelled)
        .method("watch", watch)
        .build()
}

/// A class with what sources and tokens both have.
fn observer(name: &str) -> ClassBuilder {
    ClassBuilder::new(name)
        .constructor(|class, args| {
            let class = zuzu_runtime::library::class_of(class);
            let [] = args.unnamed().exactly()?;
            class.complete(class.wrap(Rc::<Signal>::default()), args.all_named())
        })
        .method("cancelled", |this, args| Ok(reason(this, args)?.is_some().into()))
        .method("reason", |this, args| reason(this, args).map(Value::from))
}

fn signal(this: &Value) -> Result<&Rc<Signal>> {
    this.expect_native("CancellationSource or CancellationToken")
}

fn reason(this: &Value, args: Args) -> Result<Option<Value>> {
    let [] = args.exactly()?;
    Ok(signal(this)?.reason.borrow().clone())
}

fn token(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(CancellationToken.class().wrap(Rc::clone(signal(this)?)))
}

fn cancel(this: &Value, args: Args) -> Result<Value> {
    let ([], [reason]) = args.with_optional()?;
    let (signal, text) = (signal(this)?, Task::reason(reason)?);
    signal.reason.replace(Some(reason.unwrap_or(&text).clone()));
    signal
        .watched
        .take()
        .iter()
        .filter_map(WeakTask::unsettled)
        .for_each(|task| task.cancel(&text));
    Ok(Value::NULL)
}

fn throw_if_cancelled(this: &Value, args: Args) -> Result<Value> {
    match reason(this, args)? {
        Some(reason) => Err(Thrown::of_class(&builtin::CANCELLED_EXCEPTION, reason.render()?)),
        None => Ok(Value::NULL),
    }
}

fn watch(this: &Value, args: Args) -> Result<Value> {
    let [watched] = args.exactly()?;
    let task = Task::of(watched).ok_or_else(|| Thrown::new("watch() expects a Task"))?;
    match reason(this, Args::NONE)? {
        Some(reason) => task.cancel(&reason.render()?),
        None => signal(this)?.watch(task),
    }
    Ok(watched.clone())
}
