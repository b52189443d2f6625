//! Dicts.

use std::cell::{RefCell, RefMut};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use hashbrown::HashTable;

use super::Watch;
use crate::cycles::Weight;
use crate::raw::{Reading, Str, Value};
use crate::traced;

/// Most Dicts are records with a few keys, and comparing those is quicker than hashing.
const MAX_UNINDEXED: usize = 8;

/// A map from Strings. It has no order of its own: whatever lists its keys sorts them.
#[derive(Default)]
pub struct Dict(RefCell<Table>, Watch);

traced! { Dict { 0 } Table { entries } }

#[derive(Clone, Default)]
struct Table {
    entries: Vec<(Str, Value)>,
    /// The position of each entry, once there are many.
    index: Option<Box<(HashTable<u32>, Weight)>>,
}

/// Where a key was last found. Dicts made by the same code have the same key in the same place.
pub(crate) struct DictHint {
    position: AtomicUsize,
    /// The bits of a String that equals the key and lives for ever. A stale position is harmless.
    key: AtomicU64,
}

impl DictHint {
    pub const fn new() -> Self {
        Self { position: AtomicUsize::new(0), key: AtomicU64::new(0) }
    }
}

impl Table {
    #[inline(always)]
    fn position(&self, key: &Str) -> Option<usize> {
        match &self.index {
            None if key.long().is_none() => {
                self.entries.iter().position(|entry| entry.0.bits() == key.bits())
            }
            None => self.entries.iter().position(|entry| entry.0 == *key),
            Some(index) => index
                .0
                .find(key.hash_code(), |&at| self.entries[at as usize].0 == *key)
                .map(|&at| at as usize),
        }
    }

    #[inline]
    fn append(&mut self, key: Str, value: Value) {
        self.entries.push((key, value));
        if self.index.is_some() || self.entries.len() > MAX_UNINDEXED {
            self.index_new_entries();
        }
    }

    #[inline(never)]
    fn index_new_entries(&mut self) {
        let Table { entries, index } = self;
        let fresh = || Box::new((HashTable::with_capacity(entries.capacity()), Weight::default()));
        let (index, weight) = &mut **index.get_or_insert_with(fresh);
        weight.set(entries.capacity() * size_of::<(Str, Value)>());
        let hash = |&at: &u32| entries[at as usize].0.hash_code();
        for at in index.len()..entries.len() {
            let at = u32::try_from(at).expect("a dict has too many entries");
            index.insert_unique(hash(&at), at, hash);
        }
    }

    /// Removes an entry, and moves the last one into its place.
    fn remove(&mut self, position: usize) -> (Str, Value) {
        let removed = self.entries.swap_remove(position);
        if let Some((index, _)) = self.index.as_deref_mut() {
            if let Ok(entry) =
                index.find_entry(removed.0.hash_code(), |&at| at as usize == position)
            {
                entry.remove();
            }
            let was_last = |&at: &u32| at as usize == self.entries.len();
            if let Some(at) = self
                .entries
                .get(position)
                .and_then(|moved| index.find_mut(moved.0.hash_code(), was_last))
            {
                *at = position as u32;
            }
        }
        removed
    }
}

impl Dict {
    /// A Dict value, as a literal makes it.
    #[inline]
    pub fn of<const N: usize>(entries: [(Str, Value); N]) -> Value {
        Dict::from_entries(entries.into()).into()
    }

    #[inline(never)]
    pub(crate) fn from_entries(entries: Vec<(Str, Value)>) -> Dict {
        let is_new = |(at, entry): (usize, &(Str, Value))| {
            entries[..at].iter().all(|earlier| earlier.0 != entry.0)
        };
        if entries.len() <= MAX_UNINDEXED && entries.iter().enumerate().all(is_new) {
            Dict::of_table(Table { entries, index: None })
        } else {
            entries.into_iter().collect()
        }
    }

    /// One whose keys are all different. It has no index until it gains another.
    #[inline(never)]
    pub(crate) fn record(entries: Vec<(Str, Value)>) -> Dict {
        Dict::of_table(Table { entries, index: None })
    }

    /// The value of the entry that was added at this position, if none has been removed since.
    #[inline(always)]
    pub(crate) fn value_at(&self, position: usize) -> Value {
        self.0.borrow().entries[position].1.load()
    }

    #[inline]
    pub(crate) fn set_value_at(&self, position: usize, mut value: Value) {
        std::mem::swap(&mut self.changing().entries[position].1, &mut value);
    }

    /// An empty Dict with room for `capacity` entries.
    pub fn with_capacity(capacity: usize) -> Self {
        Self::of_table(Table { entries: Vec::with_capacity(capacity), index: None })
    }

    #[inline]
    fn of_table(table: Table) -> Self {
        Self(RefCell::new(table), Watch::default())
    }

    pub(crate) fn watch(&self) -> &Watch {
        &self.1
    }

    #[inline(always)]
    fn changing(&self) -> RefMut<'_, Table> {
        self.1.before_change();
        self.0.borrow_mut()
    }

    /// Visits the entries as they are stored, in no order. `visit` must change no collection.
    pub(crate) fn for_each_stored(&self, mut visit: impl FnMut(&Str, &Value)) {
        self.0.borrow().entries.iter().for_each(|(key, value)| visit(key, value));
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.borrow().entries.len()
    }

    /// Whether it has no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`, if it has that key.
    #[inline]
    pub fn get(&self, key: &Str) -> Option<Value> {
        let table = self.0.borrow();
        table.position(key).map(|at| table.entries[at].1.load())
    }

    /// The value of the hint's key, if the hint is right.
    #[inline(always)]
    pub(crate) fn read_hinted<R: Reading>(&self, hint: &DictHint) -> Option<R> {
        let table = self.0.try_borrow().ok()?;
        let (key, value) = table.entries.get(hint.position.load(Relaxed))?;
        if key.bits() == hint.key.load(Relaxed) { R::of(value) } else { None }
    }

    pub(crate) fn get_and_hint(&self, key: &Str, hint: &DictHint) -> Option<Value> {
        let table = self.0.borrow();
        let position = table.position(key)?;
        let (found, value) = &table.entries[position];
        if found.lives_for_ever() {
            hint.position.store(position, Relaxed);
            hint.key.store(found.bits(), Relaxed);
        }
        Some(value.load())
    }

    /// Sets the entry of the hint's key, which `key` gives if the hint is wrong.
    #[inline(always)]
    pub(crate) fn set_hinted(&self, hint: &DictHint, key: impl FnOnce() -> Str, mut value: Value) {
        if let Some(entry) = self.changing().entries.get_mut(hint.position.load(Relaxed))
            && entry.0.bits() == hint.key.load(Relaxed)
        {
            return std::mem::swap(&mut entry.1, &mut value);
        }
        let key = key();
        self.replace(&key, value);
        self.get_and_hint(&key, hint);
    }

    /// Whether it has this key.
    #[inline]
    pub fn contains(&self, key: &Str) -> bool {
        self.0.borrow().position(key).is_some()
    }

    /// Sets an entry and returns what it held.
    #[inline]
    pub fn replace(&self, key: &Str, value: Value) -> Option<Value> {
        let mut table = self.changing();
        match table.position(key) {
            Some(at) => return Some(std::mem::replace(&mut table.entries[at].1, value)),
            None => table.append(key.clone(), value),
        }
        None
    }

    /// Sets the value of `key`.
    pub fn insert(&self, key: impl Into<Str>, value: impl Into<Value>) {
        self.insert_owned(key.into(), value.into());
    }

    fn insert_owned(&self, key: Str, value: Value) {
        self.replace(&key, value);
    }

    /// Removes `key` and gives its value.
    pub fn remove(&self, key: &Str) -> Option<Value> {
        let position = self.0.borrow().position(key)?;
        let (_, value) = self.changing().remove(position);
        Some(value.load())
    }

    /// Removes every entry.
    pub fn clear(&self) {
        let removed = std::mem::take(&mut *self.changing());
        drop(removed);
    }

    /// The keys, sorted.
    pub fn keys(&self) -> Vec<Str> {
        let mut keys: Vec<Str> =
            self.0.borrow().entries.iter().map(|entry| entry.0.clone()).collect();
        keys.sort_unstable();
        keys
    }

    /// A snapshot of the entries, sorted by key.
    pub fn entries(&self) -> Vec<(Str, Value)> {
        let mut entries: Vec<_> =
            self.0.borrow().entries.iter().map(|entry| (entry.0.clone(), entry.1.load())).collect();
        sort_entries(&mut entries);
        entries
    }

    /// A shallow copy, in which weak values stay weak.
    pub fn copy(&self) -> Dict {
        Dict::of_table(self.0.borrow().clone())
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

/// Sorts by distinct keys. Each closure that sorts adds 10 kB to every executable, so this is shared.
pub(crate) fn sort_entries(entries: &mut [(Str, Value)]) {
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
}
