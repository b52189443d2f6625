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
    declared: HashMap<String, Value, FixedState>,
    /// The latest that another thread has sent.
    received: HashMap<String, Value, FixedState>,
}

/// Some of a thread's classes, whose fields can take whatever a blob has for them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Classes {
    /// Those that it has declared, or else been sent.
    All,
    /// Those that it has been sent.
    Received,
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
        declare(source, code);
    }
    attach(code, Array::of([description.clone().into(), outer_values]));
}

/// Makes `class` the latest that has been declared with this source.
pub fn declare(source: &str, class: &Value) {
    KNOWN.with(|known| known.borrow_mut().declared.insert(source.into(), class.weak()));
}

/// Notes that `code` has come from another thread.
pub fn receive(source: &str, code: &Value) {
    if code.as_class().is_some() {
        KNOWN.with(|known| known.borrow_mut().received.insert(source.into(), code.clone()));
    }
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

/// The latest class that has this source, if it still exists.
pub fn class_written_as(source: &str, among: Classes) -> Option<Value> {
    KNOWN.with(|known| {
        let Known { declared, received, .. } = &*known.borrow();
        let declared = declared.get(source).filter(|_| among == Classes::All).map(Value::load);
        declared.filter(|class| !class.is_null()).or_else(|| received.get(source).cloned())
    })
}
