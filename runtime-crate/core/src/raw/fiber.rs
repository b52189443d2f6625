//! Coroutines that any code they call can suspend, without being handed the means to.

use std::cell::Cell;
use std::ptr;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::Value;
use crate::task::{Pause, Signal};
use crate::thrown::Result;

thread_local! {
    /// The yielder of the innermost fiber that is running, or null.
    static RUNNING: Cell<*const Yielder<Signal, Pause>> = const { Cell::new(ptr::null()) };
}

/// Empty once it has returned.
pub(crate) struct Fiber(Option<Coroutine<Signal, Pause, Result<Value>, DefaultStack>>);

pub(crate) enum Step {
    Paused(Pause),
    /// The stack is free for another fiber.
    Returned(Result<Value>, DefaultStack),
}

/// Puts back the outer yielder, even if a panic leaves the fiber.
struct Restore(*const Yielder<Signal, Pause>);

impl Drop for Restore {
    fn drop(&mut self) {
        RUNNING.set(self.0);
    }
}

impl Fiber {
    pub fn new(stack: DefaultStack, body: impl FnOnce() -> Result<Value> + 'static) -> Self {
        Self(Some(Coroutine::with_stack(stack, |yielder: &Yielder<Signal, Pause>, _| {
            RUNNING.set(yielder);
            body()
        })))
    }

    /// Runs the fiber until it pauses or returns. It must not have returned already.
    pub fn resume(&mut self, signal: Signal) -> Step {
        let mut coroutine = self.0.take().expect("a fiber is not resumed after it returns");
        let step = {
            let _outer = Restore(RUNNING.get());
            coroutine.resume(signal)
        };
        match step {
            CoroutineResult::Yield(pause) => {
                self.0 = Some(coroutine);
                Step::Paused(pause)
            }
            CoroutineResult::Return(result) => Step::Returned(result, coroutine.into_stack()),
        }
    }

    /// A number for the fiber that is running, which no other live one has. Outside all, it is 0.
    pub fn current() -> usize {
        RUNNING.get().addr()
    }

    /// Runs `work` as if outside all fibers, so that nothing can suspend it half way.
    pub fn apart<R>(work: impl FnOnce() -> R) -> R {
        let _outer = Restore(RUNNING.replace(ptr::null()));
        work()
    }

    /// Suspends the running fiber until it is resumed. Outside a fiber, gives `pause` back.
    pub fn suspend(pause: Pause) -> Result<Signal, Pause> {
        // SAFETY: `resume` restores the outer pointer whenever a fiber stops, and a fiber sets its
        // own whenever it goes on. So this one belongs to the fiber that we are running in, and
        // that keeps its yielder for as long as it runs.
        let Some(yielder) = (unsafe { RUNNING.get().as_ref() }) else { return Err(pause) };
        let signal = yielder.suspend(pause);
        RUNNING.set(yielder);
        Ok(signal)
    }
}

impl Drop for Fiber {
    /// Only a panic could unwind a suspended stack from outside, so it is leaked instead.
    fn drop(&mut self) {
        std::mem::forget(self.0.take_if(|coroutine| coroutine.started()));
    }
}
