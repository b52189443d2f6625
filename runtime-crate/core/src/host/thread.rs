//! What a host's thread keeps for its scripts: a stack deep enough for them, and the means to
//! free their variables when it ends.

use std::cell::{Cell, RefCell};
use std::thread::LocalKey;

use corosensei::stack::DefaultStack;

use super::{Error, Result};
use crate::{collections, cycles, function, path, program, props, regexp, stack, task, thrown};

/// Room for 10,000 calls in an unoptimised build, where a thread's usual 2 MiB is not. Only the
/// part that a script recurses into is ever backed by memory.
const STACK_SIZE: usize = 64 << 20;

struct Guest {
    /// Made on first use, and borrowed for as long as a script runs on it.
    stack: RefCell<Option<DefaultStack>>,
    programs: RefCell<Vec<Program>>,
    /// Each frees what a library keeps for the thread.
    others: RefCell<Vec<fn()>>,
}

struct Program {
    started: &'static LocalKey<Started>,
    forget_variables: fn(),
}

thread_local! {
    static GUEST: Guest = const {
        let programs = RefCell::new(Vec::new());
        Guest { stack: RefCell::new(None), programs, others: RefCell::new(Vec::new()) }
    };
    static IS_ENDING: Cell<bool> = const { Cell::new(false) };
}

/// Whether the thread is being torn down, so that no script's code may run.
pub(crate) fn is_ending() -> bool {
    IS_ENDING.get()
}

/// Sees to it that the thread's heap is freed as it ends. A whole program leaves that to the system.
pub(crate) fn free_at_thread_end() {
    if !program::owns_process() {
        let _ = GUEST.try_with(|_| ());
    }
}

/// Has `forget` called as a host's thread ends, to let go of values that are kept for it.
pub fn at_thread_end(forget: fn()) {
    if !program::owns_process() {
        let _ = GUEST.try_with(|guest| guest.others.borrow_mut().push(forget));
    }
}

impl Drop for Guest {
    fn drop(&mut self) {
        IS_ENDING.set(true);
        task::shut_down();
        for Program { started, forget_variables } in self.programs.take() {
            started.with(|started| started.0.set(false));
            forget_variables();
        }
        path::forget_all();
        regexp::forget_all();
        props::forget_all();
        self.others.take().iter().for_each(|forget| forget());
        function::forget_all();
        cycles::forget_all();
        collections::forget_all();
    }
}

/// Whether a program's top level has run on this thread.
pub struct Started(Cell<bool>);

impl Started {
    #[expect(clippy::declare_interior_mutable_const, reason = "it initialises a thread-local")]
    pub const NOT_YET: Started = Started(Cell::new(false));
}

/// Runs a program's top level, unless it has run. One that throws is run again by the next call.
#[inline(always)]
pub fn start(
    started: &'static LocalKey<Started>,
    top_level: fn() -> thrown::Result<()>,
    forget_variables: fn(),
) -> Result<()> {
    if started.with(|started| started.0.get()) {
        return Ok(());
    }
    start_now(started, top_level, forget_variables)
}

#[cold]
#[inline(never)]
fn start_now(
    started: &'static LocalKey<Started>,
    top_level: fn() -> thrown::Result<()>,
    forget_variables: fn(),
) -> Result<()> {
    let enrol = |guest: &Guest| {
        let mut programs = guest.programs.borrow_mut();
        if !programs.iter().any(|program| std::ptr::eq(program.started, started)) {
            programs.push(Program { started, forget_variables });
        }
    };
    GUEST.try_with(enrol).map_err(|_| too_late())?;
    with_room(top_level)?;
    started.with(|started| started.0.set(true));
    Ok(())
}

/// Runs a script's code on the thread's deep stack, or on this one if the system refuses that.
#[inline]
pub fn with_room<T>(work: impl FnOnce() -> thrown::Result<T>) -> Result<T> {
    let run = |guest: &Guest| {
        // It is borrowed if a script has called the host, and then there is room already.
        let Ok(mut slot) = guest.stack.try_borrow_mut() else { return work() };
        if slot.is_none() {
            *slot = DefaultStack::new(STACK_SIZE).ok();
        }
        match &mut *slot {
            Some(deep) => stack::on_stack(deep, work),
            None => work(),
        }
    };
    Ok(GUEST.try_with(run).map_err(|_| too_late())??)
}

#[cold]
fn too_late() -> Error {
    Error::new("Exception", "a script cannot run while its thread is ending")
}
