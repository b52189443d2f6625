//! The work of running a script's code.

use std::cell::{Cell, RefCell};

use super::{Outcome, Task, Work, stacks};
use crate::raw::{Fiber, Step, Value};
use crate::thrown::Result;
use crate::trace::{Trace, Tracer};
use crate::{props, stack};

/// A cancelled routine may await again on its way out, as in a `__demolish__`. One that keeps
/// doing so is abandoned.
const MAX_UNWINDS: usize = 100;

thread_local! {
    static IS_UNWINDING: Cell<bool> = const { Cell::new(false) };
}

impl Task {
    /// Whether the code that is running is a cancelled task's, on its way out. No wait can succeed.
    pub fn is_unwinding() -> bool {
        IS_UNWINDING.get()
    }
}

/// Why a routine has stopped for now.
pub(crate) struct Pause {
    pub awaited: Task,
    /// Whether other tasks get a turn before `awaited` is looked at.
    pub gives_way: bool,
}

/// What a paused routine is to do.
pub(crate) enum Signal {
    Proceed,
    /// Return through every call, so that its variables are dropped.
    Unwind,
}

pub struct Routine {
    /// Empty while it runs, and after it ends.
    stage: Cell<Option<Stage>>,
    awaited: RefCell<Option<Task>>,
}

enum Stage {
    /// It takes no stack until it starts.
    Unstarted(Value, props::Context),
    Paused(Activation),
}

/// A fiber, and the state of the thread that belongs to it.
struct Activation {
    fiber: Fiber,
    stack_limit: usize,
    props: props::Context,
}

enum Progress {
    Paused(Pause),
    Returned(Result<Value>),
}

impl Activation {
    fn new(body: Value, props: props::Context) -> Result<Self> {
        let stack = stacks::take()?;
        let stack_limit = stack::limit_of(&stack);
        Ok(Self { fiber: Fiber::new(stack, move || body.invoke(&[])), stack_limit, props })
    }

    fn resume(&mut self, signal: Signal) -> Progress {
        let outer_limit = stack::switch_limit(self.stack_limit);
        self.props.swap();
        let step = self.fiber.resume(signal);
        self.props.swap();
        self.stack_limit = stack::switch_limit(outer_limit);
        match step {
            Step::Paused(pause) => Progress::Paused(pause),
            Step::Returned(result, stack) => {
                stacks::give_back(stack);
                Progress::Returned(result)
            }
        }
    }
}

impl Routine {
    pub fn new(body: Value) -> Self {
        let stage = Stage::Unstarted(body, props::Context::inherit());
        Self { stage: Cell::new(Some(stage)), awaited: RefCell::new(None) }
    }
}

impl Trace for Routine {
    fn trace(&self, tracer: &mut Tracer) {
        self.awaited.trace(tracer);
        let stage = self.stage.take();
        match &stage {
            Some(Stage::Unstarted(body, props)) => {
                body.trace(tracer);
                props.trace(tracer);
            }
            // What is on its stack cannot be listed.
            _ => tracer.keep(),
        }
        self.stage.set(stage);
    }

    fn release(&self) {
        self.awaited.release();
        self.stop();
    }
}

impl Work for Routine {
    fn poll(&self, this: &Task) -> Option<Outcome> {
        loop {
            let awaited = self.awaited.borrow().clone();
            if let Some(awaited) = awaited {
                this.watch(&awaited)?;
                self.awaited.take();
            }
            let mut activation = match self.stage.take()? {
                Stage::Paused(activation) => activation,
                Stage::Unstarted(body, props) => match Activation::new(body, props) {
                    Ok(activation) => activation,
                    Err(thrown) => return Some(Outcome::Rejected(thrown)),
                },
            };
            let pause = match activation.resume(Signal::Proceed) {
                Progress::Paused(pause) => pause,
                Progress::Returned(result) => return Some(result.into()),
            };
            self.stage.set(Some(Stage::Paused(activation)));
            if this.is_settled() {
                // It was cancelled while it ran, and this is the first chance to stop it.
                self.stop();
                return None;
            }
            self.awaited.replace(Some(pause.awaited));
            if pause.gives_way {
                this.wake();
                return None;
            }
        }
    }

    fn awaited(&self) -> Vec<Task> {
        self.awaited.borrow().iter().cloned().collect()
    }

    fn stop(&self) {
        if let Some(Stage::Paused(mut activation)) = self.stage.take() {
            let was_unwinding = IS_UNWINDING.replace(true);
            (0..MAX_UNWINDS)
                .any(|_| matches!(activation.resume(Signal::Unwind), Progress::Returned(_)));
            IS_UNWINDING.set(was_unwinding);
        }
    }
}
