//! Methods of Arrays, and those that a Bag has too, since it is stored as an Array is.

use std::ops::Range;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::arguments::{Callback, Callee, Calls, count_or_one, lenient_number, position};
use super::items;
use crate::collections::{Array, Walk};
use crate::library::{self, Data, Either, Fallback, Item, Mapped, MayCall, Position};
use crate::raw::{ArrayRef, BagRef, Str, Value};
use crate::text::check_size;
use crate::thrown::{Result, Thrown};
use crate::typed::Held;

macro_rules! sequences {
    ($($handle:ident: [$($pushes:literal),*] [$($removes:literal),*];)*) => {$(
        #[library::methods(PUSH)]
        impl<Item: Held> $handle<Item> {
            /// Adds an item at the end.
            #[shortcut]
            #[name($($pushes),*)]
            #[inline]
            pub fn push(&self, item: Item) -> &Self {
                self.0.push(item.boxed());
                self
            }
        }

        #[library::methods(SEQUENCE)]
        impl $handle {
            /// Adds items at the end.
            #[name($($pushes),*)]
            #[inline]
            pub fn push_all(&self, items: &[&Item]) -> &Self {
                items.iter().for_each(|&item| self.0.push(item.clone()));
                self
            }

            /// Adds weak references at the end.
            #[name("push_weak", "add_weak")]
            #[weakens]
            pub fn push_weak(&self, items: &[&Item]) -> &Self {
                items.iter().for_each(|item| self.0.push(item.weak()));
                self
            }

            /// The item at `index`, which may count from the end, or else `fallback`.
            #[name("get")]
            pub fn get_at(&self, index: &Data, fallback: Option<&Fallback>) -> Result<Either<Item, Fallback>> {
                let item = position(self.0.len(), index)?.and_then(|at| self.0.get(at));
                Ok(item.or_else(|| fallback.cloned()).into())
            }

            /// Stores an item at `index`. Any gap before it is filled with nulls.
            #[name("set")]
            #[leaves_gaps]
            pub fn set_at(&self, index: &Data, item: &Item) -> Result<&Self> {
                store(&self.0, index, item.clone()).map(|()| self)
            }

            /// Stores a weak reference at `index`.
            #[weakens]
            pub fn set_weak(&self, index: &Data, item: &Item) -> Result<&Self> {
                store(&self.0, index, item.weak()).map(|()| self)
            }

            /// Removes the items that `predicate` accepts.
            #[name($($removes),*)]
            #[removes]
            pub fn remove_if(&self, predicate: Calls<Item>) -> Result<&Self> {
                remove_if(&self.0, predicate.0).map(|()| self)
            }

            pub(super) fn has_item(&self, item: &Value) -> bool {
                self.0.iter().any(|candidate| candidate == *item)
            }
        }
    )*};
}

sequences! {
    ArrayRef: ["push", "add", "append"] ["remove_if", "remove"];
    BagRef: ["push", "add"] ["remove_if"];
}

#[library::methods(OWN)]
impl ArrayRef {
    /// Adds items at the start.
    #[name("unshift", "prepend")]
    pub fn unshift(&self, items: &[&Item]) -> &Self {
        items.iter().rev().for_each(|&item| self.0.unshift(item.clone()));
        self
    }

    /// Adds weak references at the start.
    #[weakens]
    pub fn unshift_weak(&self, items: &[&Item]) -> &Self {
        items.iter().rev().for_each(|item| self.0.unshift(item.weak()));
        self
    }

    /// A new Array of its items, with the last first.
    pub fn reverse(&self) -> Self {
        let mut items = self.0.to_vec();
        items.reverse();
        Self::holding(items)
    }

    /// A new Array of its first `count` items, or of one.
    pub fn head(&self, count: Option<&Data>) -> Result<Self> {
        Ok(self.cut(0..count_or_one(count)?))
    }

    /// A new Array of its last `count` items, or of one.
    pub fn tail(&self, count: Option<&Data>) -> Result<Self> {
        let count = count_or_one(count)?;
        Ok(self.cut(self.0.len().saturating_sub(count)..usize::MAX))
    }

    /// A new Array of the items between two bounds, which may come in either order. Unlike
    /// `[start:length]`, it takes an end.
    #[name("slice")]
    pub fn between(&self, start: &Data, end: Option<&Data>) -> Result<Self> {
        let len = self.0.len();
        let start = position(len, start)?.unwrap_or(0);
        let end = end.map(lenient_number).transpose()?.flatten();
        let end = end.map_or(len, |end| crate::access::position(len, end).unwrap_or(0));
        Ok(self.cut(start.min(end)..start.max(end)))
    }

    /// A new Array of its items, in a random order.
    pub fn shuffle(&self) -> Self {
        let mut items = self.0.to_vec();
        fastrand::shuffle(&mut items);
        Self::holding(items)
    }

    /// A new Array of `count` of its items, or of one, which are chosen at random.
    pub fn sample(&self, count: Option<&Data>) -> Result<Self> {
        // This is the start of a shuffle, which notes only the items that it has moved.
        let (count, array) = (count_or_one(count)?, &self.0);
        let mut moved = HashMap::with_hasher(FixedState::default());
        let draw = |at: usize| {
            let (first, chosen) =
                (moved.remove(&at).unwrap_or(at), fastrand::usize(at..array.len()));
            let drawn =
                if chosen == at { first } else { moved.insert(chosen, first).unwrap_or(chosen) };
            array.get(drawn).unwrap_or_default()
        };
        Ok((0..count.min(array.len())).map(draw).collect())
    }

    /// The text of its items, with `separator` between them.
    #[shortcut]
    pub fn join(&self, separator: &Str) -> Result<Str> {
        joined(&self.0, separator, None)
    }

    /// The text of its items, with `separator` between them. The `substitute` stands in for items
    /// that are not like strings, or computes what does.
    #[name("join")]
    pub fn join_with(&self, separator: &Data, substitute: Option<MayCall<Item>>) -> Result<Str> {
        joined(&self.0, &separator.to_str()?, substitute.map(|it| it.0))
    }

    /// The position of the first item that `predicate` accepts, or -1.
    pub fn first_index(&self, predicate: Calls<Item>) -> Result<Position> {
        Ok(items::find(self, predicate.0, true)?.map_or(-1, |(at, _)| at as Position))
    }

    /// Combines the items in turn, from the first. It gives null if there are none.
    #[name("reduce")]
    pub fn reduce_with(
        &self,
        reducer: Calls<(Either<Item, Mapped>, Item)>,
    ) -> Result<Either<Either<Item, Mapped>, ()>> {
        reduced(Walk::over(self), reducer.0)
    }

    /// A new Array of what `reduce` has after each item.
    pub fn reductions(
        &self,
        reducer: Calls<(Either<Item, Mapped>, Item)>,
    ) -> Result<ArrayRef<Either<Item, Mapped>>> {
        let mut steps = self.0.to_vec();
        for at in 1..steps.len() {
            steps[at] = reducer.0.call(&[&steps[at - 1], &steps[at]])?;
        }
        Ok(Self::holding(steps))
    }

    /// The items in `range`, which is cut off at the end of the array.
    fn cut(&self, range: Range<usize>) -> Self {
        let range = range.start..range.end.min(self.0.len());
        range.map(|at| self.0.get(at).unwrap_or_default()).collect()
    }
}

fn store(array: &Array, index: &Value, item: Value) -> Result<()> {
    let at = position(array.len(), index)?;
    array.set(at.ok_or_else(|| Thrown::new("Array index is out of range"))?, item)
}

/// An item that the callback has moved or replaced meanwhile stays.
fn remove_if(array: &Array, predicate: Callee) -> Result<()> {
    let judged = array.to_vec();
    let mut doomed = predicate.verdicts(&judged)?;
    for ((is_doomed, then), now) in doomed.iter_mut().zip(&judged).zip(array.iter()) {
        *is_doomed &= then.bits() == now.bits();
    }
    array.remove_where(|at| doomed.get(at) == Some(&true));
    Ok(())
}

fn joined(array: &Array, separator: &Str, substitute: Option<&Value>) -> Result<Str> {
    let mut joined = Str::EMPTY;
    for (at, item) in array.to_vec().into_iter().enumerate() {
        let text = match item.into_text() {
            Ok(text) => text,
            Err(item) => text_or_substitute(&item, substitute)?,
        };
        let separator = if at == 0 { "" } else { separator.as_str() };
        check_size(joined.as_str().len() + separator.len() + text.as_str().len(), "join")?;
        if !separator.is_empty() {
            joined += separator;
        }
        joined += text.as_str();
    }
    Ok(joined)
}

fn text_or_substitute(item: &Value, substitute: Option<&Value>) -> Result<Str> {
    match (item.to_str(), substitute) {
        (Err(_), Some(function)) if function.as_function().is_some() => {
            Callee::new(function)?.call(&[item])?.to_str()
        }
        (Err(_), Some(substitute)) => substitute.to_str(),
        (text, _) => text,
    }
}

#[inline]
pub fn reduced(mut items: Walk, reducer: impl Callback) -> Result<Value> {
    let first = items.next().unwrap_or_default();
    items.try_fold(first, |so_far, item| reducer.call(&[&so_far, &item]))
}
