//! An Array of Numbers or Booleans, as a loop holds it.

use std::marker::PhantomData;

use crate::ops::Index;
use crate::place::Place;
use crate::raw::{ArrayRef, Boxed, Nullable, Slice, Value};
use crate::thrown::Result;
use crate::typed::Held;

/// An Array or null, whose items are found once for a whole loop. Its methods do what the Array's
/// own do, for as long as no item is removed or changes its index.
pub struct Pinned<T>(Slice, PhantomData<T>);

/// A read of an item that has not been made yet, as a [`Peek`](crate::peek::Peek) is.
pub struct PinnedItem<'a, I>(&'a Slice, I);

impl<T: Held> ArrayRef<T> {
    /// The same Array, for a loop that removes no item and moves none.
    #[inline(always)]
    pub fn pinned(&self) -> Pinned<T> {
        Pinned(Slice::of(self.as_value().clone()), PhantomData)
    }
}

impl<T: Held> Nullable<ArrayRef<T>> {
    /// The same Array or null, for a loop that removes no item and moves none.
    #[inline(always)]
    pub fn pinned(&self) -> Pinned<T> {
        Pinned(Slice::of(self.as_value().clone()), PhantomData)
    }
}

impl<T: Held> Pinned<T> {
    /// `self[index]`, where this is not null.
    #[inline(always)]
    pub fn item(&self, index: impl Index) -> T::OrNull {
        let missed = || self.0.value().aside(|array| item_or_null(array, index.to_f64()));
        self.0.scalar(position(index)).unwrap_or_else(missed).cast()
    }

    /// `self[index]`, which throws if this is null.
    #[inline(always)]
    pub fn try_item(&self, index: impl Index) -> Result<T::OrNull> {
        match self.0.scalar(position(index)) {
            Some(item) => Ok(item.cast()),
            None => self.0.value().aside(|array| item(array, index.to_f64())).map(Boxed::cast),
        }
    }

    /// Stands for either of those.
    #[inline(always)]
    pub fn peek<I: Index>(&self, index: I) -> PinnedItem<'_, I> {
        PinnedItem(&self.0, index)
    }

    /// `self[index] := item`
    #[inline(always)]
    pub fn set_item(&self, index: impl Index, item: T) -> Result<()> {
        let item = item.for_storing();
        match self.0.overwrite(position(index), &item) {
            true => Ok(()),
            false => self.0.value().aside(|array| set_item(array, index.to_f64(), item)),
        }
    }
}

impl<I: Index> PinnedItem<'_, I> {
    /// The item as a Number.
    #[inline(always)]
    pub fn to_num(&self) -> Result<f64> {
        match self.0.number(position(self.1)) {
            Some(number) => Ok(number),
            None => self.0.value().aside(|it| number(it, self.1.to_f64())).map(f64::from_bits),
        }
    }

    /// The same, where the Array is not null.
    #[inline(always)]
    pub fn numeric(self) -> f64 {
        let missed = || self.0.value().aside(|array| numeric(array, self.1.to_f64()));
        self.0.number(position(self.1)).unwrap_or_else(missed)
    }
}

#[inline(always)]
fn position(index: impl Index) -> usize {
    index.position().unwrap_or(usize::MAX)
}

#[cold]
#[inline(never)]
fn item(array: &Value, index: f64) -> Result<Value> {
    array.index(index)
}

#[cold]
#[inline(never)]
fn item_or_null(array: &Value, index: f64) -> Value {
    array.index(index).unwrap_or_default()
}

#[cold]
#[inline(never)]
fn numeric(array: &Value, index: f64) -> f64 {
    item_or_null(array, index).numeric()
}

/// Gives the bits, which come back in a register.
#[cold]
#[inline(never)]
fn number(array: &Value, index: f64) -> Result<u64> {
    array.index(index)?.into_coerced_num()
}

#[cold]
#[inline(never)]
pub(crate) fn set_item(array: &Value, index: f64, item: Value) -> Result<()> {
    array.fixed().set_index(index, item)
}
