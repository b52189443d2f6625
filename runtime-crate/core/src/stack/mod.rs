//! Keeps recursion from overflowing the stack.

pub mod space;

use std::cell::Cell;

use corosensei::stack::{DefaultStack, Stack};

use crate::thrown::{Result, Thrown};

/// Left free for the runtime's own work, and for one script function, beyond the last check.
const RESERVE: usize = 256 << 10;

const EXTRA_STACK_SIZE: usize = 16 << 20;

thread_local! {
    /// The lowest address that a call may start from. It begins above every address, so that a
    /// thread's first check measures the stack.
    static LIMIT: Cell<usize> = const { Cell::new(usize::MAX) };
    static IS_CRAMPED: Cell<bool> = const { Cell::new(false) };
}

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[inline(always)]
fn is_low() -> bool {
    position() < LIMIT.get() && is_low_once_measured()
}

#[cold]
#[inline(never)]
fn is_low_once_measured() -> bool {
    if LIMIT.get() == usize::MAX {
        let remaining = stacker::remaining_stack().unwrap_or(2 * RESERVE);
        LIMIT.set(position() - remaining + RESERVE.min(remaining / 2));
    }
    position() < LIMIT.get()
}

/// Throws if the stack is nearly full. Every cycle of calls passes through this.
#[inline(always)]
pub fn check() -> Result<()> {
    if is_low() { Err(overflow()) } else { Ok(()) }
}

/// Runs the part of a function that recurses, after a [`check`]. It stays out of line, so that the
/// base cases before it can be inlined in each caller.
#[inline(always)]
pub fn deeper<T>(recurse: impl FnOnce() -> Result<T>) -> Result<T> {
    crate::raw::apart(move || check().and_then(|()| recurse()))
}

#[cold]
#[inline(never)]
fn overflow() -> Thrown {
    Thrown::new("too much recursion: the call stack is full")
}

/// Runs `work`, on a new stack if this one is nearly full. For recursion that is sure to end.
#[inline]
pub fn with_room<R>(work: impl FnOnce() -> R) -> R {
    if is_low() { on_new_stack(EXTRA_STACK_SIZE, work) } else { work() }
}

/// Runs `work` with a little less of the stack, for recursion whose every level is slow. Then
/// endless recursion is stopped some thousands of levels down, however large the stack is.
pub fn sparingly<R>(work: impl FnOnce() -> Result<R>) -> Result<R> {
    check()?;
    let limit = LIMIT.get();
    let _outer = Restore(switch_limit(limit + position().saturating_sub(limit) / 4096));
    work()
}

/// Runs `work` on a stack of `size` bytes, or on this one if the system refuses that.
#[cold]
pub fn on_new_stack<R>(size: usize, work: impl FnOnce() -> R) -> R {
    match DefaultStack::new(size) {
        Ok(mut stack) => on_stack(&mut stack, work),
        Err(_) => work(),
    }
}

/// The stack of a thread that is about to start.
pub struct Room {
    stack: DefaultStack,
    is_cramped: bool,
}

impl Room {
    /// One of `most` bytes, or down to `least` if hundreds more like it would not fit.
    pub fn new(least: usize, most: usize) -> Result<Room> {
        let size = (space::spare() / 512).clamp(least, most);
        let stack = DefaultStack::new(size)
            .map_err(|error| Thrown::new(format!("cannot map a stack: {error}")))?;
        Ok(Room { stack, is_cramped: size < most })
    }

    /// Runs the thread's `work` on it.
    pub fn run<R>(mut self, work: impl FnOnce() -> R) -> R {
        IS_CRAMPED.set(self.is_cramped);
        on_stack(&mut self.stack, work)
    }
}

/// Whether this thread has had to make do with a small [`Room`].
pub(crate) fn is_cramped() -> bool {
    IS_CRAMPED.get()
}

#[inline]
pub(crate) fn on_stack<R>(stack: &mut DefaultStack, work: impl FnOnce() -> R) -> R {
    let _outer = Restore(switch_limit(limit_of(stack)));
    corosensei::on_stack(stack, work)
}

/// Puts a limit back. A host's closure may panic, and the host may carry on.
struct Restore(usize);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        switch_limit(self.0);
    }
}

/// The limit for code that runs on `stack`.
pub(crate) fn limit_of(stack: &impl Stack) -> usize {
    stack.limit().get() + RESERVE
}

/// Installs the limit of the stack that is about to run, and returns the one to restore after.
#[inline]
pub(crate) fn switch_limit(limit: usize) -> usize {
    LIMIT.replace(limit)
}
