//! Reading, writing and going over an Array's items, in forms that are inlined in their callers.

use std::marker::PhantomData;

use super::arguments::{Callback, Closure};
use super::{array, items, sort};
use crate::access::position;
use crate::collections::{Array, Snapshot};
use crate::entry::Outcome;
use crate::library::{self, Either, Fallback, Item, Mapped};
use crate::ops::Index;
use crate::raw::{ArrayRef, Value};
use crate::thrown::Result;
use crate::typed::Typed;

impl ArrayRef {
    /// `self[index]` as a Number, where every item is a Number, a Boolean or null.
    #[inline(always)]
    pub fn item_num(&self, index: impl Index) -> f64 {
        match index.position().and_then(|at| self.0.read(at)) {
            Some(number) => number,
            None => numeric_item(&self.0, index.to_f64()),
        }
    }

    /// `self[index] := value`
    #[inline(always)]
    pub fn set_item(&self, index: impl Index, value: Value) -> Result<()> {
        match self.0.overwrite(index.position().unwrap_or(usize::MAX), value) {
            None => Ok(()),
            Some(value) => self.0.set_anywhere(index.to_f64(), value),
        }
    }

    /// `...self`, as all the arguments of a call of the library.
    pub fn spread(&self) -> Spread {
        Spread(self.0.to_vec())
    }

    /// What `for` visits: the items as they are now.
    #[inline]
    pub fn items<T: Typed>(&self) -> Items<T> {
        Items(Snapshot::of(self), PhantomData)
    }
}

#[library::methods(QUICK)]
impl ArrayRef {
    /// `self[index]`
    #[shortcut]
    #[name("get")]
    #[inline(always)]
    pub fn item(&self, index: impl Index) -> Either<Item, ()> {
        match index.position().and_then(|at| self.0.get(at)) {
            Some(item) => item,
            None => from_end(&self.0, index.to_f64()).unwrap_or_default(),
        }
    }

    /// `self.get(index, fallback)`
    #[shortcut]
    #[name("get")]
    #[inline]
    pub fn get_or(&self, index: impl Index, fallback: Fallback) -> Either<Item, Fallback> {
        from_end(&self.0, index.to_f64()).unwrap_or(fallback)
    }

    /// `self.map(mapper)`
    #[shortcut]
    #[inline]
    pub fn map<R: Outcome>(&self, mapper: impl Fn(&Item) -> R) -> Result<ArrayRef<Mapped>> {
        items::mapped(self.0.to_vec(), unary(mapper)).map(Self::holding)
    }

    /// `self.grep(predicate)`
    #[shortcut]
    #[inline]
    pub fn grep<R: Outcome>(&self, predicate: impl Fn(&Item) -> R) -> Result<Self> {
        items::kept(self.0.to_vec(), unary(predicate)).map(Self::holding)
    }

    /// `self.any(predicate)`
    #[shortcut]
    #[inline]
    pub fn any<R: Outcome>(&self, predicate: impl Fn(&Item) -> R) -> Result<bool> {
        Ok(items::first_judged(Snapshot::of(self), unary(predicate), true)?.is_some())
    }

    /// `self.all(predicate)`
    #[shortcut]
    #[inline]
    pub fn all<R: Outcome>(&self, predicate: impl Fn(&Item) -> R) -> Result<bool> {
        Ok(items::first_judged(Snapshot::of(self), unary(predicate), false)?.is_none())
    }

    /// `self.first(predicate)`
    #[shortcut]
    #[inline]
    pub fn first<R: Outcome>(&self, predicate: impl Fn(&Item) -> R) -> Result<Either<Item, ()>> {
        let found = items::first_judged(Snapshot::of(self), unary(predicate), true)?;
        Ok(found.map(|(_, item)| item).into())
    }

    /// `self.reduce(reducer)`
    #[shortcut]
    #[inline]
    pub fn reduce<R: Outcome>(
        &self,
        reducer: impl Fn(&Either<Item, Mapped>, &Item) -> R,
    ) -> Result<Either<Either<Item, Mapped>, ()>> {
        array::reduced(Snapshot::of(self), binary(reducer))
    }

    /// `self.sort(comparator)`
    #[shortcut]
    #[inline]
    pub fn sort<R: Outcome>(&self, comparator: impl Fn(&Item, &Item) -> R) -> Result<Self> {
        sort::by_callback(self.0.to_vec(), binary(comparator))
    }
}

#[inline(always)]
fn unary<R: Outcome>(closure: impl Fn(&Value) -> R) -> impl Callback {
    Closure(move |args: &[&Value]| closure(args[0]).into_outcome())
}

#[inline(always)]
fn binary<R: Outcome>(closure: impl Fn(&Value, &Value) -> R) -> impl Callback {
    Closure(move |args: &[&Value]| closure(args[0], args[1]).into_outcome())
}

/// An item whose index may count from the end.
#[inline(never)]
fn from_end(array: &Array, index: f64) -> Option<Value> {
    array.get(position(array.len(), index)?)
}

#[cold]
#[inline(never)]
fn numeric_item(array: &Array, index: f64) -> f64 {
    from_end(array, index).unwrap_or_default().numeric()
}

/// The items of an Array, which are all proven to be a `T`.
pub struct Items<T>(Snapshot, PhantomData<T>);

impl<T: Typed> Iterator for Items<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.0.next().map(T::unbox)
    }
}

/// The items that an Array had.
pub struct Spread(Vec<Value>);

impl Spread {
    /// Lends them as arguments.
    pub fn lent(&self) -> Vec<&Value> {
        self.0.iter().collect()
    }
}
