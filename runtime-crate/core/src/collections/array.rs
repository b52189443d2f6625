//! Arrays, and Bags, which are stored alike.

use std::ops::{Deref, Range};

use super::Watch;
use crate::raw::{Array, Handle, Link, List, Reading, Value};
use crate::thrown::{Result, Thrown};
use crate::trace::{Trace, Tracer};
use crate::traced;

/// The most items that one operation may ask a collection to make room for.
pub const MAX_ITEMS: usize = 1 << 30;

/// Makes room for `more` items, or throws if a script has asked for more than can be had.
pub fn reserve(items: &mut Vec<Value>, more: usize) -> Result<()> {
    if more <= MAX_ITEMS && items.try_reserve(more).is_ok() {
        Ok(())
    } else {
        Err(Thrown::new(format!("not enough memory for {more} more items")))
    }
}

impl Array {
    /// An Array value, as a literal makes it.
    #[inline]
    pub fn of(items: impl Into<Vec<Value>>) -> Value {
        Array::holding(items.into())
    }

    #[inline(never)]
    fn holding(items: Vec<Value>) -> Value {
        if items.capacity() == 0 {
            Array::with_room(0).into_value()
        } else {
            Array::from(items).into()
        }
    }

    /// A new Array of these items.
    #[inline(never)]
    pub(crate) fn literal<T: Into<Value>, const N: usize>(items: [T; N]) -> Handle<Array> {
        let array = Array::with_room(N);
        array.0.append([items.map(Into::into)]);
        array
    }

    /// A new Array of what an iterator gives. A few items share its cell.
    #[inline]
    pub fn gather(items: impl IntoIterator<Item = Value>) -> Value {
        let items = items.into_iter();
        let array = Array::sized(items.size_hint().0);
        items.for_each(|item| array.0.push(item));
        array.into_value()
    }

    /// A new, empty Array that takes `room` items without growing, or a few if that is zero.
    #[inline(never)]
    pub fn sized(room: usize) -> Handle<Array> {
        Array::with_room(room)
    }

    /// The items of two collections, one after the other.
    pub fn joined(first: &Value, second: &Value) -> Value {
        Array::of(
            [first, second].into_iter().filter_map(Value::members).flatten().collect::<Vec<_>>(),
        )
    }

    /// The number of items.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`, if there is one.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.0.read(index)
    }

    #[inline(always)]
    pub(crate) fn read<R: Reading>(&self, index: usize) -> Option<R> {
        self.0.read(index)
    }

    /// Replaces an item that exists, or hands `value` back.
    #[inline(always)]
    pub fn overwrite(&self, index: usize, value: Value) -> Option<Value> {
        self.changing().replace(index, value).err()
    }

    /// Stores an item, filling any gap before it with nulls.
    pub fn set(&self, index: usize, value: Value) -> Result<()> {
        if let Some(value) = self.overwrite(index, value) {
            if index > self.len() {
                self.changing().edit(|items| {
                    reserve(items, index - items.len()).map(|()| items.resize(index, Value::NULL))
                })?;
            }
            self.push(value);
        }
        Ok(())
    }

    /// Like [`set`](Self::set), with an index that may count from the end.
    #[cold]
    #[inline(never)]
    pub(crate) fn set_anywhere(&self, index: f64, value: Value) -> Result<()> {
        let at = crate::access::position(self.len(), index);
        self.set(at.ok_or_else(|| Thrown::new("Array index is out of range"))?, value)
    }

    /// Adds an item at the end.
    #[inline]
    pub fn push(&self, value: Value) {
        self.changing().push(value);
    }

    /// Removes the last item and gives it.
    #[inline]
    pub fn pop(&self) -> Option<Value> {
        self.changing().pop().map(strengthen)
    }

    /// Removes the first item and gives it.
    #[inline]
    pub fn shift(&self) -> Option<Value> {
        self.changing().shift().map(strengthen)
    }

    /// Adds an item at the front.
    pub fn unshift(&self, value: Value) {
        self.changing().unshift(value);
    }

    /// Replaces the items in `range`, which is cut off at the end of the array.
    pub fn splice(&self, range: Range<usize>, replacement: Vec<Value>) {
        let end = range.end.min(self.len());
        drop(self.changing().edit(|items| {
            items.splice(range.start.min(end)..end, replacement).collect::<Vec<_>>()
        }));
    }

    /// Removes the items whose index `doomed` picks. It must not run the script's code.
    pub fn remove_where(&self, mut doomed: impl FnMut(usize) -> bool) {
        let mut indexes = 0..;
        drop(self.changing().edit(|items| {
            items.extract_if(.., |_| indexes.next().is_some_and(&mut doomed)).collect::<Vec<_>>()
        }));
    }

    /// Removes every item.
    pub fn clear(&self) {
        self.changing().clear();
    }

    /// A snapshot of the items.
    pub fn to_vec(&self) -> Vec<Value> {
        self.0.load(0, usize::MAX)
    }

    /// Up to `count` items, and the position after them.
    pub(crate) fn items_from(&self, from: usize, count: usize) -> (Vec<Value>, usize) {
        let items = self.0.load(from, count);
        let next = from + items.len();
        (items, next)
    }

    /// The items as they are stored, so that a weak one stays weak.
    pub(crate) fn stored(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|at| self.read(at).map(|Link(item)| item).or_else(|| self.get(at)))
    }

    pub(crate) fn watch(&self) -> &Watch {
        &self.0.watch
    }

    #[inline(always)]
    fn changing(&self) -> &List {
        if self.watch().is_watched() {
            self.tell_watchers();
        }
        &self.0
    }

    #[cold]
    #[inline(never)]
    fn tell_watchers(&self) {
        if let walks @ 1.. = self.watch().tell() {
            self.leave_copy(walks);
        }
    }

    /// The items, read one at a time, so that changes made meanwhile are seen.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|index| self.get(index))
    }

    /// A shallow copy, in which weak items stay weak.
    pub fn copy(&self) -> Array {
        let copy = Array::from(Vec::with_capacity(self.len()));
        copy.0.append_copies(&self.0);
        copy
    }

    /// The same, in a cell.
    pub(crate) fn new_copy(&self) -> Handle<Array> {
        let copy = Array::with_room(self.len());
        copy.0.append_copies(&self.0);
        copy
    }

    /// Reads each item in turn, and visits what that gives.
    #[inline(always)]
    pub(crate) fn read_each<R: Reading>(&self, mut visit: impl FnMut(R)) {
        for at in 0..self.len() {
            if let Some(reading) = self.0.read(at) {
                visit(reading);
            }
        }
    }
}

impl Trace for Array {
    fn trace(&self, tracer: &mut Tracer) {
        self.read_each(|Link(item)| tracer.value(&item));
    }

    #[inline]
    fn release(&self) {
        self.0.clear();
    }
}

traced! { Bag { 0 } }

#[inline]
fn strengthen(stored: Value) -> Value {
    if stored.is_weak() { stored.load() } else { stored }
}

impl Default for Array {
    #[inline]
    fn default() -> Self {
        Self(List::empty())
    }
}

impl From<Vec<Value>> for Array {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        Self(List::new(items))
    }
}

impl<T: Into<Value>> FromIterator<T> for Array {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().map(Into::into).collect::<Vec<Value>>().into()
    }
}

/// A multiset. It keeps its items in the order that they were added.
#[derive(Default)]
pub struct Bag(pub Array);

impl Bag {
    /// A Bag of these items.
    pub fn of(items: impl Into<Vec<Value>>) -> Value {
        Bag(items.into().into()).into()
    }

    /// A Bag of the [`members`](Value::members) of `items`.
    pub fn from_array(items: &Value) -> Value {
        Bag::of(items.members().unwrap_or_default())
    }
}

impl Deref for Bag {
    type Target = Array;

    fn deref(&self) -> &Array {
        &self.0
    }
}
