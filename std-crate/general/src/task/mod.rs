//! `std/task`: timers, combinators, channels and cancellation.

mod cancellation;
mod channel;
mod group;

use cancellation::{source_class, token_class};
use channel::channel_class;
use group::{all, race, timeout};
use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    Task = lazy(task_class),
    Channel = lazy(channel_class),
    CancellationSource = lazy(source_class),
    CancellationToken = lazy(token_class),
    resolved = function(resolved),
    failed = function(failed),
    sleep = function(sleep),
    r#yield = function(checkpoint),
    all = function(all),
    race = function(race),
    timeout = function(timeout),
}

fn task_class() -> Value {
    task::TASK.value()
}

fn resolved(args: Args) -> Result<Value> {
    let ([], [value]) = args.with_optional()?;
    Ok(task::settled(Ok(value.cloned().into())))
}

/// The task throws what `die` would.
fn failed(args: Args) -> Result<Value> {
    let ([], [failure]) = args.with_optional()?;
    Ok(task::settled(ops::die(failure.unwrap_or(&"Task failed".into()))))
}

fn sleep(args: Args) -> Result<Value> {
    let ([], [seconds]) = args.with_optional()?;
    Ok(task::sleep(seconds.map_or(Ok(0.0), Value::to_num)?))
}

fn checkpoint(args: Args) -> Result<Value> {
    args.exactly().map(|[]| task::checkpoint())
}
