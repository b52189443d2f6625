//! Compiled functions and classes on their way to another thread, where they stay compiled.
//!
//! Compiled code finds its module's constants in thread-locals. So a program that has workers lists
//! each as it is declared, and a [`Snapshot`] declares them again on a thread that has run no top level.

use std::cell::RefCell;
use std::collections::HashSet;
use std::thread::LocalKey;

use crate::collections::Array;
use crate::entry::Entry;
use crate::function::{Definition, Function};
use crate::raw::{Kind, Value, Var};
use crate::thrown::Result;
use crate::variable::Global;
use crate::{blueprint, host};

/// Closures that hold closures are followed this far.
const MAX_DEPTH: usize = 12;

/// A thread-local variable of any type.
pub trait Slot: Sync {
    /// Calls `visit` with this thread's cell.
    fn visit(&'static self, visit: &mut dyn FnMut(&Var<Value>));
}

impl<T> Slot for LocalKey<Global<T>> {
    fn visit(&'static self, visit: &mut dyn FnMut(&Var<Value>)) {
        self.with(|global| visit(global.cell()));
    }
}

#[derive(Clone, Copy)]
struct Constant {
    /// Unique in the process.
    key: &'static str,
    slot: &'static dyn Slot,
    /// What builds it, if it is a class.
    make: Option<fn() -> Result<Value>>,
}

impl Constant {
    fn get(&self) -> Value {
        let mut value = Value::NULL;
        self.slot.visit(&mut |cell| value = cell.get());
        value
    }

    fn set(&self, value: &Value) {
        self.slot.visit(&mut |cell| cell.set(value.clone()));
    }
}

thread_local! {
    /// In the order of their declarations.
    static CONSTANTS: RefCell<Vec<Constant>> = RefCell::default();
    /// Those that this thread has from a snapshot.
    static RESTORED: RefCell<Vec<Constant>> = RefCell::default();
}

/// Lists a constant that has just been declared.
pub fn constant(key: &'static str, slot: &'static dyn Slot) {
    CONSTANTS.with_borrow_mut(|all| all.push(Constant { key, slot, make: None }));
}

/// The same, for a class, which another thread builds with `make`.
pub fn class(key: &'static str, slot: &'static dyn Slot, make: fn() -> Result<Value>) {
    CONSTANTS.with_borrow_mut(|all| all.push(Constant { key, slot, make: Some(make) }));
}

/// A value that any thread can have a copy of.
pub struct Portable(Form);

enum Form {
    Null,
    Bool(bool),
    Num(f64),
    Str(String),
    Bytes(Vec<u8>),
    Static(&'static Definition),
    Closure { entry: Entry, captures: Vec<Portable>, blueprint: Vec<Portable> },
    Class(Constant),
}

impl Portable {
    /// A scalar, a class of a top level, or a compiled function that holds only such things.
    pub fn of(value: &Value) -> Option<Portable> {
        Self::within(value, 0)
    }

    fn within(value: &Value, depth: usize) -> Option<Portable> {
        if let Some(definition) = Definition::of(value) {
            return Some(Portable(Form::Static(definition)));
        }
        Some(Portable(match value.kind() {
            _ if depth == MAX_DEPTH => return None,
            Kind::Null => Form::Null,
            Kind::Bool(truth) => Form::Bool(truth),
            Kind::Num(number) => Form::Num(number),
            Kind::Str(text) => Form::Str(text.to_string()),
            Kind::Bytes(bytes) => Form::Bytes(bytes.to_vec()),
            Kind::Function(function) => {
                let (entry, captures) = function.as_compiled()?;
                let captures = Self::all(captures, depth + 1)?;
                Form::Closure { entry, captures, blueprint: Self::blueprint(value, depth + 1)? }
            }
            Kind::Class(_) => Form::Class(CONSTANTS.with_borrow(|all| {
                all.iter().find(|it| it.make.is_some() && it.get().bits() == value.bits()).copied()
            })?),
            _ => return None,
        }))
    }

    fn all(values: &[Value], depth: usize) -> Option<Vec<Portable>> {
        values.iter().map(|value| Self::within(value, depth)).collect()
    }

    fn blueprint(code: &Value, depth: usize) -> Option<Vec<Portable>> {
        Self::all(&blueprint::of(code).members().unwrap_or_default(), depth)
    }

    /// This thread's copy. A snapshot that was taken no earlier must have been restored.
    pub fn value(&self) -> Value {
        match &self.0 {
            Form::Null => Value::NULL,
            Form::Bool(truth) => (*truth).into(),
            Form::Num(number) => (*number).into(),
            Form::Str(text) => text.as_str().into(),
            Form::Bytes(bytes) => Value::bytes(&bytes[..]),
            Form::Static(definition) => definition.value(),
            Form::Closure { entry, captures, blueprint } => {
                let function =
                    Function::of_parts(*entry, captures.iter().map(Self::value).collect());
                attach(&function, blueprint);
                function
            }
            Form::Class(constant) => constant.get(),
        }
    }
}

fn attach(code: &Value, parts: &[Portable]) {
    if !parts.is_empty() {
        blueprint::attach(code, Array::of(Vec::from_iter(parts.iter().map(Portable::value))));
    }
}

/// The constants that are portable, and the blueprints of classes and static functions.
#[derive(Default)]
pub struct Snapshot {
    constants: Vec<(Constant, Portable)>,
    blueprints: Vec<(Portable, Vec<Portable>)>,
}

/// How much of a thread's declarations its earlier snapshots had.
#[derive(Default)]
pub struct Cursor {
    constants: usize,
    statics: usize,
}

impl Snapshot {
    /// Of what has been declared since `cursor`, which it moves on.
    pub fn take(cursor: &mut Cursor) -> Snapshot {
        let new = CONSTANTS.with_borrow(|all| all[cursor.constants..].to_vec());
        cursor.constants += new.len();
        let statics = blueprint::of_statics();
        let is_new = std::mem::replace(&mut cursor.statics, statics.len()) != statics.len();

        let of_constant = |&constant: &Constant| match constant.make {
            Some(_) => Some((constant, Portable(Form::Class(constant)))),
            None => Some((constant, Portable::of(&constant.get())?)),
        };
        let classes = new.iter().filter(|it| it.make.is_some());
        let classes = classes.map(|&it| (Some(Portable(Form::Class(it))), it.get()));
        let statics = statics.into_iter().filter(|_| is_new).map(|(it, _)| (Portable::of(&it), it));
        let blueprints =
            classes.chain(statics).filter_map(|(it, code)| it.zip(Portable::blueprint(&code, 0)));
        Snapshot {
            constants: new.iter().filter_map(of_constant).collect(),
            blueprints: blueprints.collect(),
        }
    }

    /// Declares on this thread what it does not have yet.
    pub fn restore(&self) {
        if self.constants.is_empty() && self.blueprints.is_empty() {
            return;
        }
        let known: HashSet<&str> =
            CONSTANTS.with_borrow(|all| all.iter().map(|it| it.key).collect());
        for (constant, portable) in self.constants.iter().filter(|(it, _)| !known.contains(it.key))
        {
            // A class fails if its parent is not portable, and then nothing portable names it.
            let Ok(value) = constant.make.map_or_else(|| Ok(portable.value()), |make| make())
            else {
                continue;
            };
            constant.set(&value);
            CONSTANTS.with_borrow_mut(|all| all.push(*constant));
            RESTORED.with_borrow_mut(|all| all.push(*constant));
        }
        for (code, parts) in self.blueprints.iter().map(|(code, parts)| (code.value(), parts)) {
            if blueprint::of(&code).is_null() {
                attach(&code, parts);
            }
        }
    }
}

/// Has the thread's end free what snapshots declare on it. Call it before anything else runs there.
pub fn prepare_thread() {
    // Thread-locals end in the reverse order of their first use.
    RESTORED.with(|_| ());
    host::at_thread_end(|| RESTORED.take().iter().for_each(|it| it.set(&Value::NULL)));
}
