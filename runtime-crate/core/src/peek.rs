//! Looking at an item or a field where it is stored.
//!
//! A [`Peek`] stands for a read that has not been made yet. It is made by whichever method looks at
//! it, which gives what it would give for the value itself, but counts no reference on the way. The
//! compiler sees to it that nothing is written in between. If something were, the look would only
//! see the newer value.

use std::marker::PhantomData;

use crate::collections::Array;
use crate::key::Key;
use crate::methods::item_from_end;
use crate::ops::{Index, Operand};
use crate::raw::{ArrayRef, Boxed, Nullable, Reading, Root, Route, Value, read_along};
use crate::thrown::Result;
use crate::typed::Held;

/// A read that would give a `T`.
pub struct Peek<R, T = Value>(R, PhantomData<T>);

/// A way to make a read.
pub trait Read: Copy {
    /// Makes it if all is as is likeliest. This runs no other code.
    fn quickly<R: Reading>(self) -> Option<R>;

    /// Makes it as the script spells it.
    fn in_full(self) -> Result<Value>;
}

/// A read that can be indexed in its turn.
pub trait Container: Read {
    fn route(self) -> Option<impl Route>;
}

impl Read for Root<'_> {
    #[inline(always)]
    fn quickly<R: Reading>(self) -> Option<R> {
        R::of(&self)
    }

    #[inline(always)]
    fn in_full(self) -> Result<Value> {
        Ok(Value::clone(&self))
    }
}

impl Container for Root<'_> {
    #[inline(always)]
    fn route(self) -> Option<impl Route> {
        Some(self)
    }
}

/// `array[index]`
#[derive(Clone, Copy)]
pub struct Item<'a, I>(&'a Array, I);

impl<I: Index> Read for Item<'_, I> {
    #[inline(always)]
    fn quickly<R: Reading>(self) -> Option<R> {
        self.0.read(self.1.position()?)
    }

    #[inline(always)]
    fn in_full(self) -> Result<Value> {
        Ok(item_from_end(self.0, self.1.to_f64()).unwrap_or_default())
    }
}

impl<I: Index> Container for Item<'_, I> {
    #[inline(always)]
    fn route(self) -> Option<impl Route> {
        Some((self.0, self.1.position()?))
    }
}

/// `container[index]`, where that may be anything.
#[derive(Clone, Copy)]
pub struct Indexed<C, I>(C, I);

impl<C: Container, I: Operand> Read for Indexed<C, I> {
    #[inline(always)]
    fn quickly<R: Reading>(self) -> Option<R> {
        read_along(self.0.route()?, self.1.position()?)
    }

    #[inline(always)]
    fn in_full(self) -> Result<Value> {
        index_rarely(self.0.in_full()?, self.1.into_value())
    }
}

impl<C: Container, I: Operand> Container for Indexed<C, I> {
    #[inline(always)]
    fn route(self) -> Option<impl Route> {
        Some((self.0.route()?, self.1.position()?))
    }
}

#[cold]
#[inline(never)]
fn index_rarely(container: Value, index: Value) -> Result<Value> {
    container.index(&index)
}

/// `container{key}`
#[derive(Clone, Copy)]
pub struct Keyed<'a>(Root<'a>, &'static Key);

impl Read for Keyed<'_> {
    #[inline(always)]
    fn quickly<R: Reading>(self) -> Option<R> {
        self.1.read_as_remembered(&self.0)
    }

    #[cold]
    #[inline(never)]
    fn in_full(self) -> Result<Value> {
        self.0.at_key(self.1)
    }
}

impl<T: Held> ArrayRef<T> {
    /// Stands for [`item`](Self::item).
    #[inline(always)]
    pub fn peek<I: Index>(&self, index: I) -> Peek<Item<'_, I>, T::OrNull> {
        Peek(Item(&self.0, index), PhantomData)
    }
}

impl<T: Held> Nullable<ArrayRef<T>> {
    /// Stands for [`try_item`](Self::try_item).
    #[inline(always)]
    pub fn peek<I: Index>(&self, index: I) -> Peek<Indexed<Root<'_>, I>, T::OrNull> {
        Peek(Indexed(Root::of(self), index), PhantomData)
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// Stands for [`index`](Self::index).
    #[inline(always)]
    pub fn peek_index<I: Operand>(&self, index: I) -> Peek<Indexed<Root<'_>, I>> {
        Peek(Indexed(Root::of(self), index), PhantomData)
    }

    /// Stands for [`at_key`](Self::at_key).
    #[inline(always)]
    pub fn peek_key(&self, key: &'static Key) -> Peek<Keyed<'_>> {
        Peek(Keyed(Root::of(self), key), PhantomData)
    }
}

impl<R: Read, T> Peek<R, T> {
    #[inline(always)]
    pub fn to_num(&self) -> Result<f64> {
        match self.0.quickly() {
            Some(number) => Ok(number),
            None => self.0.in_full()?.into_coerced_num().map(f64::from_bits),
        }
    }
}

impl<I: Index, T> Peek<Item<'_, I>, T> {
    #[inline(always)]
    pub fn numeric(self) -> f64 {
        self.0.quickly().unwrap_or_else(|| numeric_item(self.0.0, self.0.1.to_f64()))
    }
}

impl<C: Container, T> Peek<C, T> {
    #[inline(always)]
    pub fn peek_index<I: Operand>(self, index: I) -> Peek<Indexed<C, I>> {
        Peek(Indexed(self.0, index), PhantomData)
    }

    #[inline(always)]
    pub fn index(self, index: impl Operand) -> Result<Value> {
        let read = Indexed(self.0, index);
        read.quickly().map_or_else(|| read.in_full(), Ok)
    }
}

impl<C: Container, T: Held> Peek<C, Nullable<ArrayRef<T>>> {
    #[inline(always)]
    pub fn peek<I: Index>(self, index: I) -> Peek<Indexed<C, I>, T::OrNull> {
        Peek(Indexed(self.0, index), PhantomData)
    }

    #[inline(always)]
    pub fn try_item(self, index: impl Index) -> Result<T::OrNull> {
        self.index(index).map(Boxed::cast)
    }
}

#[cold]
#[inline(never)]
fn numeric_item(array: &Array, index: f64) -> f64 {
    item_from_end(array, index).unwrap_or_default().numeric()
}
