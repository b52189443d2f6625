//! One call of a function.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::Range;

use zuzu_compiler::ir::Jump;
use zuzu_runtime::Var;
use zuzu_runtime::prelude::*;

/// So many slots are in the frame itself. It is a power of two, so that a mask can stand in for a
/// check of the bounds.
pub const NEAR_SLOTS: usize = 16;

/// What code gives. It fits in two registers.
pub type Outcome<T = Value> = Result<T, Leaving>;

/// Code is being left without a value, for the [`Exit`] that its frame holds.
pub struct Leaving(());

pub enum Exit {
    Throw(Thrown),
    Return(Value),
    Jump(Jump),
}

pub struct Frame<'a> {
    /// Those from `height` on are never used.
    near: ManuallyDrop<[Var<Value>; NEAR_SLOTS]>,
    far: &'a [Var<Value>],
    height: usize,
    exit: ManuallyDrop<Cell<Option<Exit>>>,
    /// The receiver, or else the function itself.
    pub this: &'a Value,
    pub captures: &'a [Value],
    /// How many positional arguments there are.
    pub given: usize,
    /// The arguments of a function whose parameters are open.
    pub args: Args<'a>,
}

impl<'a> Frame<'a> {
    /// `far` has the slots that follow the first `height`.
    #[inline(always)]
    pub fn new(
        (height, far): (usize, &'a [Var<Value>]),
        (this, captures): (&'a Value, &'a [Value]),
        given: usize,
        args: Args<'a>,
    ) -> Self {
        let near = ManuallyDrop::new([const { Var::new(Value::NULL) }; NEAR_SLOTS]);
        Self { near, far, height, exit: ManuallyDrop::default(), this, captures, given, args }
    }

    #[inline(always)]
    pub fn near(&self, slot: usize) -> &Var<Value> {
        &self.near[slot % NEAR_SLOTS]
    }

    #[inline(always)]
    pub fn slot(&self, slot: usize) -> &Var<Value> {
        self.near.get(slot).unwrap_or_else(|| &self.far[slot - NEAR_SLOTS])
    }

    /// Releases variables in the order in which Rust drops locals, which `__demolish__` can tell.
    #[inline(always)]
    pub fn clear(&self, slots: Range<usize>) {
        slots.rev().for_each(|slot| self.slot(slot).set(Value::NULL));
    }

    #[inline(always)]
    pub fn leave(&self, exit: Exit) -> Leaving {
        // The last exit has been taken.
        std::mem::forget(self.exit.replace(Some(exit)));
        Leaving(())
    }

    #[inline(always)]
    pub fn exit(&self, _: Leaving) -> Exit {
        self.exit.take().expect("only `leave` makes a `Leaving`")
    }

    /// Throws where the line is left to the caller.
    #[inline(always)]
    pub fn attempt<T>(&self, result: Result<T>) -> Outcome<T> {
        result.map_err(|thrown| self.leave(Exit::Throw(thrown)))
    }
}

impl Drop for Frame<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.far.iter().rev().for_each(|slot| slot.set(Value::NULL));
        (0..self.height).rev().for_each(|slot| drop(self.near(slot).replace(Value::NULL)));
    }
}
