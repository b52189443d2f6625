//! Going over a collection as it was when a loop began.
//!
//! An Array is read where it is, and counts the walks that are doing so. If it is about to change, it
//! leaves them a copy, which each turns to at its next step.

use std::cell::RefCell;
use std::mem::{ManuallyDrop, take};

use super::snapshot::MAX_AT_ONCE;
use super::{Bag, Set, Snapshot};
use crate::raw::{self, Array, Handle, Kind, Reading, Value};

/// An iterator over the items of a collection, which changes to that do not disturb. It is for a
/// loop, and not for keeping: the cycle collector cannot see what it holds.
pub struct Walk<Later = Snapshot> {
    /// An Array that counts this walk, or else null.
    array: Value,
    at: usize,
    /// What gives the items that are in no Array.
    later: Option<Box<Later>>,
}

/// What an Array held when it changed.
struct Left {
    /// The address of that Array.
    original: usize,
    copy: Handle<Array>,
    /// How many walks have yet to notice.
    walks: u8,
}

thread_local! {
    static LEFT: ManuallyDrop<RefCell<Vec<Left>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

impl<Later: From<Snapshot>> Walk<Later> {
    /// Over the [`members`](Value::members) of a collection. Anything else has none.
    #[inline]
    pub(crate) fn over(collection: &Value) -> Self {
        let (array, later) = match collection.as_array() {
            Some(array) if !raw::has_made_weak() && array.start_walk() => {
                (collection.clone(), None)
            }
            _ => collection.aside(Self::sources_of),
        };
        Self { array, at: 0, later }
    }

    #[inline(never)]
    fn sources_of(collection: &Value) -> (Value, Option<Box<Later>>) {
        match array_for(collection) {
            Some(array) => (array, None),
            None => (Value::NULL, Some(Box::new(Snapshot::of(collection).into()))),
        }
    }
}

impl<Later: Iterator> Walk<Later> {
    /// Over what is no collection.
    pub(crate) fn lazily(items: Later) -> Self {
        Self { array: Value::NULL, at: 0, later: Some(Box::new(items)) }
    }

    /// The next item, as one of the two functions gives it.
    #[inline(always)]
    pub(crate) fn step<R: Reading, T>(
        &mut self,
        stored: impl FnOnce(R) -> T,
        later: impl FnOnce(Later::Item) -> T,
    ) -> Option<T> {
        if self.array.as_array().is_some_and(Array::has_left_copy) {
            self.array = follow(take(&mut self.array));
        }
        match self.array.as_array() {
            Some(array) => array.read(self.at).inspect(|_| self.at += 1).map(stored),
            None => next_of(self.later.as_deref_mut()?).map(later),
        }
    }
}

#[inline(never)]
fn next_of<Later: Iterator>(later: &mut Later) -> Option<Later::Item> {
    later.next()
}

impl Iterator for Walk {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        self.step(|item| item, |item| item)
    }
}

impl<Later> Drop for Walk<Later> {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn end<Later>(array: Value, later: Option<Box<Later>>) {
            later.into_iter().for_each(drop);
            match array.as_array() {
                Some(array) if array.has_left_copy() => drop(claim(array)),
                Some(array) => array.watch().end_walk(),
                None => {}
            }
        }

        end(take(&mut self.array), self.later.take());
    }
}

/// An Array of the members that counts one more walk, unless that would be a long copy. A short
/// collection keeps the targets of its weak items.
fn array_for(collection: &Value) -> Option<Value> {
    let is_short = |len| len <= MAX_AT_ONCE;
    let array = match collection.unwrapped().kind() {
        Kind::Array(array)
            if !(is_short(array.len()) && array.has_weak_item()) && array.start_walk() =>
        {
            return Some(collection.unwrapped().clone());
        }
        Kind::Array(array) | Kind::Bag(Bag(array)) => {
            is_short(array.len()).then(|| array.loaded())?
        }
        Kind::Set(set) => is_short(set.len()).then(|| set.loaded())?,
        Kind::Dict(dict) => dict.entries.sorted_keys(),
        _ => Handle::new(collection.members().unwrap_or_default().into()),
    };
    array.start_walk().then(|| array.into_value())
}

impl Set {
    fn loaded(&self) -> Handle<Array> {
        let copy = Array::sized(self.len());
        self.for_each_stored(|member| copy.0.push(member.load()));
        copy
    }
}

impl Array {
    /// Counts a walk, unless it cannot.
    #[inline(always)]
    fn start_walk(&self) -> bool {
        !self.has_left_copy() && self.watch().start_walk()
    }

    /// Whether it has changed under walks that have yet to notice.
    #[inline(always)]
    fn has_left_copy(&self) -> bool {
        self.0.note.get() != 0
    }

    fn loaded(&self) -> Handle<Array> {
        let copy = Array::sized(self.len());
        self.iter().for_each(|item| copy.0.push(item));
        copy
    }

    fn has_weak_item(&self) -> bool {
        raw::has_made_weak() && self.stored().any(|item| item.is_weak())
    }

    /// Call before a change, with the number of walks that it has stopped counting.
    pub(super) fn leave_copy(&self, walks: u8) {
        let (original, copy) = (std::ptr::from_ref(self).addr(), self.new_copy());
        LEFT.with(|left| left.borrow_mut().push(Left { original, copy, walks }));
        self.0.note.set(1);
    }
}

/// The copy that `original` has left, as the Array of a walk.
#[cold]
#[inline(never)]
fn follow(original: Value) -> Value {
    let copy = original.as_array().map(claim).filter(|copy| copy.start_walk());
    copy.expect("a copy can count all the walks of its original").into_value()
}

#[cold]
fn claim(original: &Array) -> Handle<Array> {
    LEFT.with(|all| {
        let (mut all, address) = (all.borrow_mut(), std::ptr::from_ref(original).addr());
        let at = all.iter().rposition(|it| it.original == address).expect("it has left a copy");
        all[at].walks -= 1;
        if all[at].walks > 0 {
            return all[at].copy.clone();
        }
        original.0.note.set(0);
        all.remove(at).copy
    })
}

/// Frees this thread's list of copies, as it ends.
pub(super) fn forget_all() {
    LEFT.with(|left| {
        if left.borrow().is_empty() {
            left.take();
        }
    });
}
