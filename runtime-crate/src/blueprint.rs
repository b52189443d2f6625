//! What a function or class was written as, for a program that may marshal it.
//!
//! A blueprint is an Array of a description, and a function that gives the values of the outer
//! constants that the code names. A description has a line with the code's name, a line about those
//! outer names, and then the source.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::collections::Array;
use crate::host;
use crate::raw::{Kind, Str, Value};

#[derive(Default)]
struct Known {
    /// The blueprints of functions that are statics, by their identity.
    statics: HashMap<usize, (Value, Value), FixedState>,
    /// A weak reference to the latest class with each source.
    classes: HashMap<String, Value, FixedState>,
}

thread_local! {
    static KNOWN: ManuallyDrop<RefCell<Known>> = {
        host::at_thread_end(|| drop(KNOWN.with(|known| known.take())));
        ManuallyDrop::default()
    };
}

/// Gives `code` its blueprint. A class `is_open` if its fields can take whatever a blob has for them.
pub fn describe(code: &Value, description: &Str, outer_values: Value, is_open: bool) {
    if is_open && code.as_class().is_some() {
        let source = description.as_str().splitn(3, '\n').last().unwrap_or_default();
        KNOWN.with(|known| known.borrow_mut().classes.insert(source.into(), code.weak()));
    }
    attach(code, Array::of([description.clone().into(), outer_values]));
}

pub(crate) fn attach(code: &Value, blueprint: Value) {
    match code.kind() {
        Kind::Class(class) => class.blueprint.set(blueprint),
        Kind::Function(function) if function.is_static() => {
            let entry = (code.clone(), blueprint);
            KNOWN.with(|known| known.borrow_mut().statics.insert(function.identity(), entry));
        }
        Kind::Function(function) => _ = function.with_blueprint(|slot| slot.set(blueprint)),
        _ => {}
    }
}

/// The blueprint of a function or class, or null.
pub fn of(code: &Value) -> Value {
    match code.kind() {
        Kind::Class(class) => class.blueprint.get(),
        Kind::Function(function) if function.is_static() => KNOWN
            .with(|known| Some(known.borrow().statics.get(&function.identity())?.1.clone()))
            .into(),
        Kind::Function(function) => function.with_blueprint(|slot| slot.get()).into(),
        _ => Value::NULL,
    }
}

/// The latest open class that has this source, if it still exists.
pub fn class_written_as(source: &str) -> Option<Value> {
    let class = KNOWN.with(|known| Some(known.borrow().classes.get(source)?.load()));
    class.filter(|class| !class.is_null())
}

/// The functions that are statics, with their blueprints.
pub(crate) fn of_statics() -> Vec<(Value, Value)> {
    KNOWN.with(|known| known.borrow().statics.values().cloned().collect())
}
