//! Reading, writing and going over an Array's items, in forms that are inlined in their callers.

use std::marker::PhantomData;

use super::arguments::{Callback, Closure};
use super::{array, items, sort};
use crate::access::position;
use crate::collections::{Array, Walk};
use crate::entry::{Outcome, Param};
use crate::library::{self, Among, Fallback, Lent, OrNull};
use crate::ops::Index;
use crate::raw::{ArrayRef, Boxed, Nullable, Proven, Value};
use crate::thrown::Result;
use crate::typed::{Held, Typed};

/// What a Rust closure gives, as an item.
type Mapped<R = Value> = <R as Outcome>::Item;

impl ArrayRef {
    /// `...self`, as all the arguments of a call of the library.
    pub fn spread(&self) -> Spread {
        Spread(self.0.to_vec())
    }
}

impl<T: Held> ArrayRef<T> {
    /// Both ways to a position meet before the read, so that what follows knows how it is counted.
    #[inline(always)]
    fn stored_at(&self, index: impl Index) -> Option<T::Stored> {
        let at = index.position().filter(|&at| at < self.0.len());
        let at = at.unwrap_or_else(|| position_from_end(self.0.len(), index.to_f64()));
        self.0.read(at).map(|Proven(item)| item)
    }

    /// `self[index] := item`
    #[inline(always)]
    pub fn set_item(&self, index: impl Index, item: T) -> Result<()> {
        match self.0.overwrite(index.position().unwrap_or(usize::MAX), item.boxed()) {
            None => Ok(()),
            Some(item) => self.0.set_anywhere(index.to_f64(), item),
        }
    }
}

impl<T: Held> Nullable<ArrayRef<T>> {
    /// `self[index]`, which throws if this is null.
    #[inline(always)]
    pub fn try_item(&self, index: impl Index) -> Result<T::OrNull> {
        self.index(index).map(Boxed::cast)
    }

    /// `self[index] := item`, which throws if this is null.
    #[inline(always)]
    pub fn set_item(&self, index: impl Index, item: T) -> Result<()> {
        match self.present() {
            Some(array) => array.set_item(index, item),
            None => crate::pinned::set_item(&Value::NULL, index.to_f64(), item.boxed()),
        }
    }
}

/// What `for` visits: the items as they are now.
impl<T: Typed> IntoIterator for &ArrayRef<T> {
    type Item = T;
    type IntoIter = Items<T>;

    #[inline]
    fn into_iter(self) -> Items<T> {
        Items(Walk::over(self.as_value()), PhantomData)
    }
}

#[library::methods(TYPED)]
impl<Item: Held> ArrayRef<Item> {
    /// Removes the last item and gives it, or else null.
    #[removes]
    #[inline]
    pub fn pop(&self) -> OrNull<Item> {
        self.0.pop().unwrap_or_default().cast()
    }

    /// Removes the first item and gives it, or else null.
    #[removes]
    #[inline]
    pub fn shift(&self) -> OrNull<Item> {
        self.0.shift().unwrap_or_default().cast()
    }

    /// `self[index]`
    #[shortcut]
    #[name("get")]
    #[inline(always)]
    pub fn item(&self, index: impl Index) -> OrNull<Item> {
        self.stored_at(index).map_or_else(|| Value::NULL.cast(), Boxed::cast)
    }

    /// `self.get(index, fallback)`
    #[shortcut]
    #[name("get")]
    #[inline]
    pub fn get_or(&self, index: impl Index, fallback: Fallback<Item>) -> Among<Item, Fallback> {
        self.stored_at(index).map_or(fallback, |stored| Item::unbox(stored.cast()))
    }

    /// `self.map(mapper)`
    #[shortcut]
    #[inline]
    pub fn map<R: Outcome>(
        &self,
        mapper: impl Fn(Lent<'_, Item>) -> R,
    ) -> Result<ArrayRef<Mapped<R>>> {
        let items = items::mapped(self.0.to_vec(), unary::<Item, R>(mapper))?;
        Ok(ArrayRef::holding(items).retyped())
    }

    /// `self.grep(predicate)`
    #[shortcut]
    #[inline]
    pub fn grep<R: Outcome>(&self, predicate: impl Fn(Lent<'_, Item>) -> R) -> Result<Self> {
        let items = items::kept(self.0.to_vec(), unary::<Item, R>(predicate))?;
        Ok(ArrayRef::holding(items).retyped())
    }

    /// `self.any(predicate)`
    #[shortcut]
    #[inline]
    pub fn any<R: Outcome>(&self, predicate: impl Fn(Lent<'_, Item>) -> R) -> Result<bool> {
        let items = Walk::over(self.as_value());
        Ok(items::first_judged(items, unary::<Item, R>(predicate), true)?.is_some())
    }

    /// `self.all(predicate)`
    #[shortcut]
    #[inline]
    pub fn all<R: Outcome>(&self, predicate: impl Fn(Lent<'_, Item>) -> R) -> Result<bool> {
        let items = Walk::over(self.as_value());
        Ok(items::first_judged(items, unary::<Item, R>(predicate), false)?.is_none())
    }

    /// `self.first(predicate)`
    #[shortcut]
    #[inline]
    pub fn first<R: Outcome>(
        &self,
        predicate: impl Fn(Lent<'_, Item>) -> R,
    ) -> Result<OrNull<Item>> {
        let items = Walk::over(self.as_value());
        let found = items::first_judged(items, unary::<Item, R>(predicate), true)?;
        Ok(found.map_or(Value::NULL, |(_, item)| item).cast())
    }

    /// `self.reduce(reducer)`
    #[shortcut]
    #[inline]
    pub fn reduce<R: Outcome>(
        &self,
        reducer: impl Fn(Lent<'_, Among<Item, Mapped>>, Lent<'_, Item>) -> R,
    ) -> Result<OrNull<Among<Item, Mapped>>> {
        array::reduced(Walk::over(self.as_value()), binary::<Item, R>(reducer)).map(Boxed::cast)
    }

    /// `self.sort(comparator)`
    #[shortcut]
    #[inline]
    pub fn sort<R: Outcome>(
        &self,
        comparator: impl Fn(Lent<'_, Item>, Lent<'_, Item>) -> R,
    ) -> Result<Self> {
        let precedes =
            |a: &Value, b: &Value| comparator(Param::given(a), Param::given(b)).puts_first();
        sort::by_order(self.0.to_vec(), precedes).map(ArrayRef::retyped)
    }
}

#[inline(always)]
fn unary<T: Held, R: Outcome>(closure: impl Fn(Lent<'_, T>) -> R) -> impl Callback {
    Closure(move |args: &[&Value]| closure(Param::given(args[0])).into_outcome())
}

#[inline(always)]
fn binary<T: Held, R: Outcome>(closure: impl Fn(Lent<'_, T>, Lent<'_, T>) -> R) -> impl Callback {
    Closure(move |args: &[&Value]| {
        closure(Param::given(args[0]), Param::given(args[1])).into_outcome()
    })
}

/// A position that may count from the end. One before the start is past every end.
#[cold]
#[inline(never)]
fn position_from_end(len: usize, index: f64) -> usize {
    position(len, index).unwrap_or(usize::MAX)
}

/// An item whose index may count from the end.
#[inline(never)]
pub fn item_from_end(array: &Array, index: f64) -> Option<Value> {
    array.get(position(array.len(), index)?)
}

/// The items of an Array, which are all proven to be a `T`.
pub struct Items<T>(Walk, PhantomData<T>);

impl<T: Typed> Iterator for Items<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.0.step(|Proven(stored)| T::found(Some(stored)), T::unbox)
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
