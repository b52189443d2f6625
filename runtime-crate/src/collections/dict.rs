//! Dicts.

use std::cell::RefCell;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::raw::{Str, Value};

/// A map from Strings. It has no order of its own: whatever lists its keys sorts them.
#[derive(Default)]
pub struct Dict(RefCell<HashTable<(Str, Value)>>);

impl Dict {
    /// A Dict value, as a literal makes it.
    #[inline]
    pub fn of<const N: usize>(entries: [(Str, Value); N]) -> Value {
        let dict = Dict::with_capacity(N);
        for (key, value) in entries {
            dict.insert_owned(key, value);
        }
        dict.into()
    }

    pub fn with_capacity(capacity: usize) -> Self {
        Self(RefCell::new(HashTable::with_capacity(capacity)))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, key: &Str) -> Option<Value> {
        self.0.borrow().find(key.hash_code(), |entry| entry.0 == *key).map(|entry| entry.1.load())
    }

    #[inline]
    pub fn contains(&self, key: &Str) -> bool {
        self.0.borrow().find(key.hash_code(), |entry| entry.0 == *key).is_some()
    }

    /// Sets an entry and returns what it held.
    #[inline]
    pub fn replace(&self, key: &Str, value: Value) -> Option<Value> {
        match self.0.borrow_mut().entry(
            key.hash_code(),
            |entry| entry.0 == *key,
            |entry| entry.0.hash_code(),
        ) {
            Entry::Occupied(mut entry) => Some(std::mem::replace(&mut entry.get_mut().1, value)),
            Entry::Vacant(entry) => {
                entry.insert((key.clone(), value));
                None
            }
        }
    }

    pub fn insert(&self, key: impl Into<Str>, value: impl Into<Value>) {
        self.insert_owned(key.into(), value.into());
    }

    fn insert_owned(&self, key: Str, value: Value) {
        self.replace(&key, value);
    }

    pub fn remove(&self, key: &Str) -> Option<Value> {
        let ((_, value), _) =
            self.0.borrow_mut().find_entry(key.hash_code(), |entry| entry.0 == *key).ok()?.remove();
        Some(value.load())
    }

    pub fn clear(&self) {
        drop(self.0.take());
    }

    /// The keys, sorted.
    pub fn keys(&self) -> Vec<Str> {
        let mut keys: Vec<Str> = self.0.borrow().iter().map(|entry| entry.0.clone()).collect();
        keys.sort_unstable();
        keys
    }

    /// A snapshot of the entries, sorted by key.
    pub fn entries(&self) -> Vec<(Str, Value)> {
        let mut entries: Vec<_> =
            self.0.borrow().iter().map(|entry| (entry.0.clone(), entry.1.load())).collect();
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        entries
    }

    /// A shallow copy, in which weak values stay weak.
    pub fn copy(&self) -> Dict {
        Dict(self.0.clone())
    }
}

impl<K: Into<Str>, V: Into<Value>> FromIterator<(K, V)> for Dict {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let dict = Dict::with_capacity(entries.size_hint().0);
        entries.for_each(|(key, value)| dict.insert(key, value));
        dict
    }
}
