//! Pairs, and ordered lists of them.

use std::cell::{RefCell, RefMut};

use super::Watch;
use crate::raw::{Kind, Str, Value};
use crate::thrown::{Result, Thrown};
use crate::traced;

/// A Pair: one key and its value.
pub struct Pair {
    /// The key.
    pub key: Str,
    /// The value.
    pub value: Value,
}

impl Pair {
    /// Reads a Pair, or an Array of a key and a value.
    pub fn like(value: &Value) -> Result<Pair> {
        match value.kind() {
            Kind::Pair(pair) => Ok(Pair { key: pair.key.clone(), value: pair.value.clone() }),
            Kind::Array(array) if array.len() >= 2 => Ok(Pair {
                key: array.get(0).unwrap_or_default().render()?,
                value: array.get(1).unwrap_or_default(),
            }),
            _ => Err(Thrown::new(format!(
                "expected a Pair or an Array of two items, got {}",
                value.type_name()
            ))),
        }
    }
}

impl From<(Str, Value)> for Pair {
    fn from((key, value): (Str, Value)) -> Self {
        Self { key, value }
    }
}

/// Keys and values in order. A key may repeat; looking it up finds the first.
#[derive(Default)]
pub struct PairList(RefCell<Vec<(Str, Value)>>, Watch);

traced! { Pair { value } PairList { 0 } }

impl PairList {
    /// A PairList value, as a literal makes it.
    pub fn of(entries: impl Into<Vec<(Str, Value)>>) -> Value {
        PairList(RefCell::new(entries.into()), Watch::default()).into()
    }

    pub(crate) fn watch(&self) -> &Watch {
        &self.1
    }

    fn changing(&self) -> RefMut<'_, Vec<(Str, Value)>> {
        self.1.before_change();
        self.0.borrow_mut()
    }

    /// Visits the entries as they are stored. `visit` must change no collection.
    pub(crate) fn for_each_stored(&self, mut visit: impl FnMut(&Str, &Value)) {
        self.0.borrow().iter().for_each(|(key, value)| visit(key, value));
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    /// Whether it has no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn position(&self, key: &Str) -> Option<usize> {
        self.0.borrow().iter().position(|entry| entry.0 == *key)
    }

    /// Whether any entry has this key.
    pub fn contains(&self, key: &Str) -> bool {
        self.position(key).is_some()
    }

    /// The value of the first entry with this key.
    pub fn get(&self, key: &Str) -> Option<Value> {
        self.position(key).map(|index| self.0.borrow()[index].1.load())
    }

    /// The key and the value of the entry at `index`.
    pub fn entry(&self, index: usize) -> Option<(Str, Value)> {
        self.0.borrow().get(index).map(|entry| (entry.0.clone(), entry.1.load()))
    }

    /// Changes the first entry for `key`, or appends one.
    pub fn set(&self, key: &Str, mut value: Value) {
        match self.position(key) {
            Some(index) => std::mem::swap(&mut self.changing()[index].1, &mut value),
            None => self.push(key.clone(), value),
        }
    }

    /// Changes the entry at `index`, if there is one.
    pub fn set_value_at(&self, index: usize, mut value: Value) {
        if let Some(entry) = self.changing().get_mut(index) {
            std::mem::swap(&mut entry.1, &mut value);
        }
    }

    /// Adds an entry at the end, even if the key is already there.
    pub fn push(&self, key: impl Into<Str>, value: impl Into<Value>) {
        let entry = (key.into(), value.into());
        self.changing().push(entry);
    }

    /// Removes the entries whose index `doomed` picks. It must not run the script's code.
    pub fn remove_where(&self, mut doomed: impl FnMut(usize) -> bool) {
        let mut indexes = 0..;
        let removed: Vec<_> =
            self.changing().extract_if(.., |_| indexes.next().is_some_and(&mut doomed)).collect();
        drop(removed);
    }

    /// Removes every entry.
    pub fn clear(&self) {
        let removed = std::mem::take(&mut *self.changing());
        drop(removed);
    }

    /// A snapshot of the entries.
    pub fn entries(&self) -> Vec<(Str, Value)> {
        self.0.borrow().iter().map(|entry| (entry.0.clone(), entry.1.load())).collect()
    }

    /// A shallow copy, in which weak values stay weak.
    pub fn copy(&self) -> PairList {
        PairList(self.0.clone(), Watch::default())
    }
}

impl<K: Into<Str>, V: Into<Value>> FromIterator<(K, V)> for PairList {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value.into()));
        Self(RefCell::new(entries.collect()), Watch::default())
    }
}
