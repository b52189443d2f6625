//! Compiled functions and classes on their way to a worker, where they stay compiled.
//!
//! Code that is sent means what its source would: it has the values that its outer names had when
//! it left. Compiled code finds those of a top level in thread-locals, so the worker's are filled
//! from the blueprints. Where that would change what other code sees, the code does not arrive,
//! and its source is evaluated instead.

mod arrival;
mod graph;

use std::cell::RefCell;
use std::thread::LocalKey;

use crate::class::ClassBuilder;
use crate::function::Definition;
use crate::raw::{Value, Var};
use crate::thrown::Result;
use crate::variable::Global;

pub use arrival::prepare_thread;
pub use graph::Portable;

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

impl dyn Slot {
    fn get(&'static self) -> Value {
        let mut value = Value::NULL;
        self.visit(&mut |cell| value = cell.get());
        value
    }

    fn set(&'static self, value: &Value) {
        self.visit(&mut |cell| cell.set(value.clone()));
    }

    /// What tells it from the others on this thread.
    fn address(&'static self) -> usize {
        let mut address = 0;
        self.visit(&mut |cell| address = std::ptr::from_ref(cell).addr());
        address
    }
}

/// What compiled code uses of its thread. A module is known by its number in the program.
#[derive(Clone, Copy, Default)]
struct Needs {
    /// The variables that it names, each with its module.
    slots: &'static [(usize, &'static dyn Slot)],
    /// The modules whose top levels it may run.
    loads: &'static [usize],
}

/// What a compiled blueprint gives after the values of its outer names.
pub fn needs(slots: &'static [(usize, &'static dyn Slot)], loads: &'static [usize]) -> Value {
    static CLASS: Definition = Definition::lazy(|| ClassBuilder::new("Needs").build());
    CLASS.class().wrap_plain(Needs { slots, loads })
}

/// How any thread can have a class of a top level.
#[derive(Clone, Copy)]
struct Recipe {
    slot: &'static dyn Slot,
    make: fn() -> Result<Value>,
    /// Whether it was compiled to be used by code that the compiler has not seen.
    is_open: bool,
}

thread_local! {
    /// Each is after those that it inherits from.
    static RECIPES: RefCell<Vec<Recipe>> = RefCell::default();
}

/// Lists a class that has just been declared.
pub fn class(slot: &'static dyn Slot, is_open: bool, make: fn() -> Result<Value>) {
    RECIPES.with_borrow_mut(|all| {
        // A module that throws is run again.
        all.retain(|it| it.slot.address() != slot.address());
        all.push(Recipe { slot, make, is_open });
    });
}
