//! Values that are declared as statics.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::{Function, Origin};
use crate::args::Args;
use crate::class::Class;
use crate::entry::Entry;
use crate::ops::Operands;
use crate::raw::{Handle, Value};
use crate::thrown::Result;

/// A function, class or constant that needs nothing from its surroundings, and so can be a
/// `static`. Each thread makes its own value of it, once.
pub struct Definition {
    source: Source,
    /// What a wrong call of a function that is written in Rust calls it.
    name: &'static str,
    /// The position of the value in each thread's cache, counted from 1. Zero until first use.
    slot: AtomicUsize,
}

enum Source {
    Function(fn(Args) -> Result<Value>),
    Compiled(Entry),
    Lazy(fn() -> Value),
}

/// A value, with what it was made from.
type Made = (Value, &'static Definition);

thread_local! {
    static VALUES: ManuallyDrop<RefCell<Vec<Option<Made>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Frees this thread's values of definitions, as it ends.
pub(crate) fn forget_all() {
    drop(VALUES.with(|values| values.take()));
}

impl Definition {
    /// A function whose body is written in Rust.
    pub const fn function(body: fn(Args) -> Result<Value>) -> Self {
        Self { source: Source::Function(body), name: "", slot: AtomicUsize::new(0) }
    }

    /// A function of the script's, as a value.
    pub const fn compiled(entry: Entry) -> Self {
        Self { source: Source::Compiled(entry), name: "", slot: AtomicUsize::new(0) }
    }

    /// A value that `make` gives when a thread first needs it.
    pub const fn lazy(make: fn() -> Value) -> Self {
        Self { source: Source::Lazy(make), name: "", slot: AtomicUsize::new(0) }
    }

    /// Gives it the name that scripts know it by.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// This thread's value, which is made on first use.
    pub fn value(&'static self) -> Value {
        let cached = VALUES
            .with(|values| Some(values.borrow().get(self.slot.load(Relaxed))?.as_ref()?.0.clone()));
        cached.unwrap_or_else(|| self.make())
    }

    /// The definition that a function or class is the value of.
    pub fn of(value: &Value) -> Option<&'static Definition> {
        match value.as_function().map(|function| &function.origin) {
            Some(Origin::Static(definition)) => Some(definition),
            _ => value.as_class().and_then(|_| {
                let is_it = |made: &&(Value, _)| made.0.bits() == value.bits();
                VALUES.with(|values| Some(values.borrow().iter().flatten().find(is_it)?.1))
            }),
        }
    }

    /// The value of a definition that is a class.
    pub fn class(&'static self) -> Handle<Class> {
        Handle::of(&self.value()).cloned().expect("this definition is a class")
    }

    #[cold]
    #[inline(never)]
    fn make(&'static self) -> Value {
        static SLOTS_TAKEN: AtomicUsize = AtomicUsize::new(0);
        if self.slot.load(Relaxed) == 0 {
            // Losing a race with another thread only wastes a slot.
            let _ = self.slot.compare_exchange(
                0,
                SLOTS_TAKEN.fetch_add(1, Relaxed) + 1,
                Relaxed,
                Relaxed,
            );
        }
        let value = match self.source {
            Source::Function(_) => {
                Function::native(Origin::Static(self), (), |(), _, args| self.apply(args))
            }
            Source::Compiled(entry) => {
                Function::compiled(entry, Box::new([]), Origin::Static(self))
            }
            Source::Lazy(make) => make(),
        };
        let slot = self.slot.load(Relaxed);
        VALUES.with(|values| {
            let mut values = values.borrow_mut();
            if values.len() <= slot {
                values.resize(slot + 1, None);
            }
            values[slot].get_or_insert((value, self)).0.clone()
        })
    }

    /// Calls the definition, without making a value of it if it is a function.
    #[inline(always)]
    pub fn invoke(&'static self, args: impl Operands) -> Result<Value> {
        args.lend_all(|args| self.apply(Args::new(args)))
    }

    #[inline(never)]
    fn apply(&'static self, args: Args) -> Result<Value> {
        match self.source {
            Source::Function(body) => body(args).map_err(|thrown| thrown.in_call_of(self.name)),
            _ => self.value().apply(args),
        }
    }
}
