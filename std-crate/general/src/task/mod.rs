//! `std/task`: timers, combinators, channels and cancellation.

mod cancellation;
mod channel;
mod group;

use zuzu_std_core::prelude::*;

module! {
    /// Timers, ways to wait for several tasks, channels and cancellation.
    functions: functions, group::functions;
    classes: channel::Channel, cancellation::CancellationSource, cancellation::CancellationToken;
}

#[library::functions]
pub mod functions {
    use super::*;

    /// The class of what `spawn` and an async function give.
    #[constant]
    pub fn Task() -> Value {
        task::TASK.value()
    }

    /// A task that is already done, with `value` as its result.
    pub fn resolved(value: Option<&Value>) -> Value {
        task::settled(Ok(value.cloned().into()))
    }

    /// A task that has already failed, and throws what `die failure` would.
    pub fn failed(failure: Option<&Value>) -> Value {
        task::settled(ops::die(failure.unwrap_or(&"Task failed".into())))
    }

    /// A task that is done after `seconds`.
    pub fn sleep(seconds: Option<f64>) -> Value {
        task::sleep(seconds.unwrap_or(0.0))
    }

    /// A task that lets the others have a turn when it is awaited.
    #[name("yield")]
    pub fn checkpoint() -> Value {
        task::checkpoint()
    }
}
