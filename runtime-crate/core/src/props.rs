//! Special properties: settings, such as the path language, that last until the end of the block
//! that sets them, and that the functions it calls inherit.
//!
//! Blocks are counted only in programs that can set a property, so others pay nothing.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use crate::host::Policy;
use crate::raw::{Str, Value};
use crate::traced;

#[derive(Clone)]
struct Property {
    depth: usize,
    key: Str,
    value: Value,
}

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    /// The capabilities that `eval` has taken away, one bit each. They pass to tasks as properties
    /// do, but are kept apart, where no script can set them.
    pub(crate) static DENIED: Cell<u16> = const { Cell::new(0) };
    /// Sorted by depth.
    static PROPERTIES: ManuallyDrop<RefCell<Vec<Property>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// A block that is running. Its properties go when this is dropped.
pub struct Scope {
    outer_depth: usize,
}

/// Starts a block, which lasts until the result is dropped.
#[inline]
pub fn enter() -> Scope {
    Scope { outer_depth: DEPTH.replace(DEPTH.get() + 1) }
}

impl Drop for Scope {
    fn drop(&mut self) {
        DEPTH.set(self.outer_depth);
        let pop =
            || PROPERTIES.with(|all| all.borrow_mut().pop_if(|last| last.depth > self.outer_depth));
        while pop().is_some() {}
    }
}

/// Sets a property of the block `level` blocks out from the running one.
pub fn set(level: usize, key: &Str, value: Value) {
    let Some(depth) = DEPTH.get().checked_sub(level) else { return };
    let replaced = PROPERTIES.with(|all| {
        let mut all = all.borrow_mut();
        let replaced = all
            .iter()
            .position(|old| old.depth == depth && old.key == *key)
            .map(|at| all.remove(at));
        let at = all.partition_point(|old| old.depth <= depth);
        all.insert(at, Property { depth, key: key.clone(), value });
        replaced
    });
    drop(replaced);
}

/// A property as the block `level` blocks out sees it, or null.
pub fn get(level: usize, key: &Str) -> Value {
    let Some(depth) = DEPTH.get().checked_sub(level) else { return Value::NULL };
    PROPERTIES.with(|all| {
        all.borrow()
            .iter()
            .rfind(|property| property.depth <= depth && property.key == *key)
            .map(|found| found.value.clone())
            .into()
    })
}

/// The blocks and properties of a task, or of what it interrupted, while they are not in force.
pub(crate) struct Context {
    depth: usize,
    denied: u16,
    policy: Option<&'static Policy>,
    properties: Vec<Property>,
}

traced! { Property { value } Context { properties } }

/// Frees this thread's properties, as it ends.
pub(crate) fn forget_all() {
    drop(PROPERTIES.with(|all| all.take()));
}

impl Context {
    /// A copy of those in force, for a new task.
    pub fn inherit() -> Self {
        Self {
            depth: DEPTH.get(),
            denied: DENIED.get(),
            policy: Policy::in_force(),
            properties: PROPERTIES.with(|all| all.borrow().clone()),
        }
    }

    /// Changes places with those in force.
    pub fn swap(&mut self) {
        self.depth = DEPTH.replace(self.depth);
        self.denied = DENIED.replace(self.denied);
        self.policy = Policy::replace(self.policy);
        PROPERTIES.with(|all| std::mem::swap(&mut *all.borrow_mut(), &mut self.properties));
    }
}
