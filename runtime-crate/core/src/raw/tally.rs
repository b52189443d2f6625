//! The number in each cell that the cycle collector counts in.
//!
//! Its steps are here so that they can be taken on a stored value, without counting that value.
//! Nothing unsafe relies on a tally.

use std::cell::Cell;

use super::{Reading, Value};

const SUSPECT: u16 = 1;
const ONE: u16 = 2;

/// A count of references that wraps around, and whether the cell is suspected of being garbage.
pub(crate) struct Tally(Cell<u16>);

impl Tally {
    /// How many references make it wrap around.
    pub const LAP: u64 = (1 << u16::BITS) / ONE as u64;

    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self(Cell::new(0))
    }

    #[inline(always)]
    pub fn count(&self) -> u64 {
        (self.0.get() / ONE).into()
    }

    #[inline(always)]
    pub fn is_suspect(&self) -> bool {
        self.0.get() & SUSPECT != 0
    }

    #[inline(always)]
    pub fn set_suspect(&self, is_suspect: bool) {
        self.0.set(self.0.get() & !SUSPECT | u16::from(is_suspect));
    }

    /// Whether it has no count and no suspicion, as in a new cell.
    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        self.0.get() == 0
    }

    #[inline(always)]
    pub fn clear(&self) {
        self.0.set(0);
    }

    /// Makes the count more than zero.
    pub fn raise(&self) {
        self.0.set(self.0.get() | ONE);
    }
}

/// Reading this counts a reference. It gives the value only if its tally wraps around.
pub(crate) struct Counted(pub Value);

impl Reading for Counted {
    #[inline(always)]
    fn of(stored: &Value) -> Option<Self> {
        let Tally(tally) = stored.tally()?;
        let (sum, has_wrapped) = tally.get().overflowing_add(ONE);
        tally.set(sum);
        has_wrapped.then(|| Self(stored.clone()))
    }
}

/// Reading this takes a reference back, and clears its target of suspicion. It gives the value
/// only if that was a suspect, or its tally wraps around.
pub(crate) struct Marked {
    pub cell: Value,
    pub was_suspect: bool,
    pub has_wrapped: bool,
}

impl Reading for Marked {
    #[inline(always)]
    fn of(stored: &Value) -> Option<Self> {
        let Tally(tally) = stored.tally()?;
        let (rest, has_wrapped) = tally.get().overflowing_sub(ONE);
        tally.set(rest & !SUSPECT);
        let was_suspect = rest & SUSPECT != 0;
        (was_suspect || has_wrapped).then(|| Self {
            cell: stored.clone(),
            was_suspect,
            has_wrapped,
        })
    }
}
