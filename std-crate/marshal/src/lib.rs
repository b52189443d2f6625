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
use zuzu_std_core::prelude::*;

use self::blob::Blob;
pub use self::code::LIBRARY;

zuzu_sources::hand_over!("std-crate/marshal");

module! {
    /// Values as bytes and back again, with their objects, classes, functions and cycles.
    functions: functions;
}

#[library::functions]
pub mod functions {
    use super::*;

    /// The bytes from which `load` makes a copy of `value`. It takes no other argument.
    pub fn dump(value: &Value, extra: &[&Data], #[options(&[])] named: Named) -> Result<BytesRef> {
        refuse_extra("dump", extra)?;
        Ok(BytesRef::new(dump::dump(value).map_err(dump_failed)?.blob.to_bytes()))
    }

    /// The value that `dump` made these bytes of. It runs the code that they hold, so they must be
    /// trusted. It takes no other argument.
    #[runs_code]
    #[assigns_fields]
    #[reveals_classes]
    #[has_destructor]
    #[weakens]
    pub fn load(blob: &[u8], extra: &[&Data], #[options(&[])] named: Named) -> Result<Value> {
        refuse_extra("load", extra)?;
        Blob::from_bytes(blob).map_err(Thrown::new).and_then(open).map_err(load_failed)
    }

    /// Whether `dump` would succeed, which it finds out by trying. It takes no other argument.
    pub fn safe_to_dump(
        value: &Value,
        extra: &[&Data],
        #[options(&[])] named: Named,
    ) -> Result<bool> {
        refuse_extra("safe_to_dump", extra)?;
        match dump::dump(value) {
            Err(thrown) if !thrown.is(Type::Any) => Err(thrown),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// What `dump` throws.
    #[constant]
    pub fn MarshallingException() -> Value {
        builtin::exception_class("MarshallingException", &builtin::EXCEPTION)
    }

    /// What `load` throws.
    #[constant]
    pub fn UnmarshallingException() -> Value {
        builtin::exception_class("UnmarshallingException", &builtin::EXCEPTION)
    }
}

/// Scripts expect a `TypeException` in these words, which an ordinary wrong call is not.
fn refuse_extra(function: &str, extra: &[&Data]) -> Result<()> {
    match extra.len() + 1 {
        1 => Ok(()),
        count => Err(Thrown::type_error(format!("{function} expects 1 argument, got {count}"))),
    }
}

fn open(Blob { root, objects, code: records }: Blob) -> Result<Value> {
    code::check_imports(&records)?;
    let (all, known) = (Vec::from_iter(0..records.len()), vec![None; records.len()]);
    let code = code::Code { records, known, classes: Classes::All }.evaluate(all)?;
    load::load(&root, &objects, code, HashMap::new())
}

fn dump_failed(cause: Thrown) -> Thrown {
    wrapped(&exports::values::MarshallingException, "std/marshal.dump", cause)
}

fn load_failed(cause: Thrown) -> Thrown {
    wrapped(&exports::values::UnmarshallingException, "std/marshal.load", cause)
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
