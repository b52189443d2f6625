//! An Array's operators and commonest methods, for code that is proven to have one.

use std::marker::PhantomData;

use super::arguments::{Callback, Closure};
use super::{array, items, sort};
use crate::access::position;
use crate::collections::{Array, Snapshot};
use crate::entry::Outcome;
use crate::ops::Index;
use crate::raw::{ArrayRef, Boxed, Handle, Str, Value};
use crate::thrown::Result;
use crate::typed::Typed;

impl ArrayRef {
    /// `[]`
    #[inline(never)]
    pub fn empty() -> Self {
        Self::holding(Vec::new())
    }

    /// `[ a, b ]`
    #[inline]
    pub fn of<T: Into<Value>, const N: usize>(items: [T; N]) -> Self {
        Self::from_vec(items.into())
    }

    /// A long literal of Numbers or of Strings.
    pub fn from_table<T: Copy + Into<Value>>(items: &[T]) -> Self {
        Self::from_vec(items.to_vec())
    }

    #[inline(never)]
    fn from_vec<T: Into<Value>>(items: Vec<T>) -> Self {
        Self::holding(items.into_iter().map(Into::into).collect())
    }

    fn holding(items: Vec<Value>) -> Self {
        Self(Handle::new(items.into()))
    }

    /// `self.length()`
    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.0.len() as i64
    }

    /// `self.is_empty()`
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `self[index]`
    #[inline(always)]
    pub fn item(&self, index: impl Index) -> Value {
        match index.position().and_then(|at| self.0.get(at)) {
            Some(item) => item,
            None => from_end(&self.0, index.to_f64()).unwrap_or_default(),
        }
    }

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

    /// `self.get(index, fallback)`
    #[inline]
    pub fn get_or(&self, index: impl Index, fallback: Value) -> Value {
        from_end(&self.0, index.to_f64()).unwrap_or(fallback)
    }

    /// `self.push(item)`
    #[inline]
    pub fn push(&self, item: Value) -> &Self {
        self.0.push(item);
        self
    }

    /// `self.pop()`
    #[inline]
    pub fn pop(&self) -> Value {
        self.0.pop().unwrap_or_default()
    }

    /// `self.shift()`
    #[inline]
    pub fn shift(&self) -> Value {
        self.0.shift().unwrap_or_default()
    }

    /// `self.contains(item)`
    pub fn contains(&self, item: &Value) -> bool {
        self.0.iter().any(|candidate| candidate == *item)
    }

    /// `self.join(separator)`
    pub fn join(&self, separator: &Str) -> Result<Str> {
        array::joined(&self.0, separator, None)
    }

    /// What `for` visits: the items as they are now.
    #[inline]
    pub fn items<T: Typed>(&self) -> Items<T> {
        Items(Snapshot::of(self), PhantomData)
    }

    /// `self.map(mapper)`
    #[inline]
    pub fn map<R: Outcome>(&self, mapper: impl Fn(&Value) -> R) -> Result<Self> {
        items::mapped(self.0.to_vec(), unary(mapper)).map(Self::holding)
    }

    /// `self.grep(predicate)`
    #[inline]
    pub fn grep<R: Outcome>(&self, predicate: impl Fn(&Value) -> R) -> Result<Self> {
        items::kept(self.0.to_vec(), unary(predicate)).map(Self::holding)
    }

    /// `self.any(predicate)`
    #[inline]
    pub fn any<R: Outcome>(&self, predicate: impl Fn(&Value) -> R) -> Result<bool> {
        Ok(items::first_judged(Snapshot::of(self), unary(predicate), true)?.is_some())
    }

    /// `self.all(predicate)`
    #[inline]
    pub fn all<R: Outcome>(&self, predicate: impl Fn(&Value) -> R) -> Result<bool> {
        Ok(items::first_judged(Snapshot::of(self), unary(predicate), false)?.is_none())
    }

    /// `self.first(predicate)`
    #[inline]
    pub fn first<R: Outcome>(&self, predicate: impl Fn(&Value) -> R) -> Result<Value> {
        let found = items::first_judged(Snapshot::of(self), unary(predicate), true)?;
        Ok(found.map(|(_, item)| item).into())
    }

    /// `self.reduce(reducer)`
    #[inline]
    pub fn reduce<R: Outcome>(&self, reducer: impl Fn(&Value, &Value) -> R) -> Result<Value> {
        array::reduced(Snapshot::of(self), binary(reducer))
    }

    /// `self.sort(comparator)`
    #[inline]
    pub fn sort<R: Outcome>(&self, comparator: impl Fn(&Value, &Value) -> R) -> Result<Self> {
        sort::by_callback(self.0.to_vec(), binary(comparator)).map(Boxed::cast)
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
