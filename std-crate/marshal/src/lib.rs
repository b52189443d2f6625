//! `std/marshal`: Zuzu Marshal CBOR v1.
//!
//! A blob is an envelope around a root, a table of objects and a table of code.

#![forbid(unsafe_code)]

mod blob;
mod blueprint;
mod code;
mod dump;
mod item;
mod load;
#[cfg(feature = "worker")]
mod parcel;
#[cfg(feature = "worker")]
pub mod worker;

use std::collections::HashMap;

use zuzu_runtime::blueprint::Classes;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::expect_option;
use zuzu_std_core::exports;

use self::blob::Blob;
pub use self::code::LIBRARY;

zuzu_sources::hand_over!("std-crate/marshal");

exports! {
    dump = function(dump),
    load = function(load),
    safe_to_dump = function(safe_to_dump),
    MarshallingException = lazy(marshalling_exception),
    UnmarshallingException = lazy(unmarshalling_exception),
}

fn marshalling_exception() -> Value {
    builtin::exception_class("MarshallingException", &builtin::EXCEPTION)
}

fn unmarshalling_exception() -> Value {
    builtin::exception_class("UnmarshallingException", &builtin::EXCEPTION)
}

fn only_argument<'a>(function: &str, args: Args<'a>) -> Result<&'a Value> {
    args.all_named()
        .iter()
        .try_for_each(|(name, _)| expect_option(function, name.as_str(), &[]))?;
    match args.positional() {
        &[only] => Ok(only),
        all => Err(Thrown::type_error(format!("{function} expects 1 argument, got {}", all.len()))),
    }
}

fn dump(args: Args) -> Result<Value> {
    let dumped = dump::dump(only_argument("dump", args)?).map_err(dump_failed)?;
    Ok(Value::bytes(dumped.blob.to_bytes()))
}

fn safe_to_dump(args: Args) -> Result<Value> {
    match dump::dump(only_argument("safe_to_dump", args)?) {
        Err(thrown) if !thrown.is(Type::Any) => Err(thrown),
        outcome => Ok(outcome.is_ok().into()),
    }
}

fn load(args: Args) -> Result<Value> {
    let blob = only_argument("load", args)?;
    let bytes = blob.as_bytes().ok_or_else(|| {
        Thrown::type_error(format!("load expects BinaryString, got {}", blob.type_name()))
    })?;
    let blob = Blob::from_bytes(bytes).map_err(Thrown::new);
    blob.and_then(open).map_err(load_failed)
}

fn open(Blob { root, objects, code: records }: Blob) -> Result<Value> {
    code::check_imports(&records)?;
    let (all, known) = (Vec::from_iter(0..records.len()), vec![None; records.len()]);
    let code = code::Code { records, known, classes: Classes::All }.evaluate(all)?;
    load::load(&root, &objects, code, HashMap::new())
}

fn dump_failed(cause: Thrown) -> Thrown {
    wrapped(&exports::MarshallingException, "std/marshal.dump", cause)
}

fn load_failed(cause: Thrown) -> Thrown {
    wrapped(&exports::UnmarshallingException, "std/marshal.load", cause)
}

/// An exception that says what has failed, unless the cause is one that no `catch` takes.
fn wrapped(class: &'static Definition, what: &str, cause: Thrown) -> Thrown {
    if !cause.is(Type::Any) {
        return cause;
    }
    let text = cause.describe();
    Thrown::of_class(
        class,
        format!("{what} failed: {}", text.as_str().trim_start_matches("Exception: ")),
    )
}

/// Runs one of an object's hooks, if it has it.
fn run_hook(object: &Value, hook: &'static zuzu_runtime::symbol::Symbol) -> Result<()> {
    if object.as_object().is_none_or(|object| object.class().method(hook).is_none()) {
        return Ok(());
    }
    let failed = |cause| wrapped(&builtin::EXCEPTION, &format!("{} hook", hook.name()), cause);
    object.call(hook, &[]).map(drop).map_err(failed)
}
