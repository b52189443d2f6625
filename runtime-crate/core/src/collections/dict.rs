//! Dicts.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use super::Watch;
use crate::raw::{Dict, Entries, Handle, Link, Reading, Str, Value};
use crate::trace::{Trace, Tracer};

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

    /// The position of its key, if that is where it was.
    #[inline(always)]
    fn position_in(&self, entries: &Entries) -> Option<usize> {
        let position = self.position.load(Relaxed);
        (entries.key_bits(position)? == self.key.load(Relaxed)).then_some(position)
    }
}

impl Dict {
    /// A Dict value, as a literal makes it.
    #[inline]
    pub fn of<const N: usize>(entries: [(Str, Value); N]) -> Value {
        Dict::literal(entries).into_value()
    }

    /// A new Dict of these entries. Of two with the same key, the later wins.
    #[inline]
    pub(crate) fn literal<const N: usize>(entries: [(Str, Value); N]) -> Handle<Dict> {
        let dict = Dict::record(entries);
        if N > 1 { Dict::without_repeats(dict) } else { dict }
    }

    /// The same, where the keys are known to be all different.
    #[inline(never)]
    pub(crate) fn record<const N: usize>(entries: [(Str, Value); N]) -> Handle<Dict> {
        let dict = Dict::with_room(N);
        dict.entries.append(entries);
        dict
    }

    #[inline(never)]
    fn without_repeats(dict: Handle<Dict>) -> Handle<Dict> {
        if dict.entries.are_few_and_distinct() {
            return dict;
        }
        let distinct = Dict::with_room(dict.len());
        dict.stored().for_each(|(key, value)| distinct.insert_owned(key, value));
        distinct
    }

    /// The value of the entry that was added at this position, if none has been removed since.
    #[inline(always)]
    pub(crate) fn read_at<R: Reading>(&self, position: usize) -> Option<R> {
        self.entries.read(position)
    }

    #[inline(always)]
    fn value_at(&self, position: usize) -> Value {
        self.read_at(position).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn set_value_at(&self, position: usize, value: Value) {
        let (Ok(_old) | Err(_old)) = self.changing().replace(position, value);
    }

    pub(crate) fn watch(&self) -> &Watch {
        self.entries.watch()
    }

    #[inline(always)]
    fn changing(&self) -> &Entries {
        self.entries.watch().before_change();
        &self.entries
    }

    #[inline(always)]
    fn position(&self, key: &Str) -> Option<usize> {
        self.index.position(&self.entries, key)
    }

    /// The entries as they are stored, in no order.
    fn stored(&self) -> impl Iterator<Item = (Str, Value)> {
        (0..self.len()).map(|at| self.entries.stored(at).unwrap_or_default())
    }

    /// Visits the entries as they are stored, in no order. `visit` must change no collection.
    pub(crate) fn for_each_stored(&self, mut visit: impl FnMut(&Str, &Value)) {
        self.stored().for_each(|(key, value)| visit(&key, &value));
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether it has no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`, if it has that key.
    #[inline(never)]
    pub fn get(&self, key: &Str) -> Option<Value> {
        self.entries.read(self.position(key)?)
    }

    /// The value of the hint's key, if the hint is right.
    #[inline(always)]
    pub(crate) fn read_hinted<R: Reading>(&self, hint: &DictHint) -> Option<R> {
        self.entries.read(hint.position_in(&self.entries)?)
    }

    pub(crate) fn get_and_hint(&self, key: &Str, hint: &DictHint) -> Option<Value> {
        self.entries.read(self.find_and_hint(key, hint)?)
    }

    #[inline(always)]
    fn find_and_hint(&self, key: &Str, hint: &DictHint) -> Option<usize> {
        let position = self.position(key)?;
        if let Some(found) = self.entries.key(position).filter(Str::lives_for_ever) {
            hint.position.store(position, Relaxed);
            hint.key.store(found.bits(), Relaxed);
        }
        Some(position)
    }

    /// Sets the entry of the hint's key, which `key` gives if the hint is wrong.
    #[inline(always)]
    pub(crate) fn set_hinted(&self, hint: &DictHint, key: impl FnOnce() -> Str, value: Value) {
        match hint.position_in(&self.entries) {
            Some(position) => self.set_value_at(position, value),
            None => self.set_and_hint(key(), hint, value),
        }
    }

    #[inline(never)]
    fn set_and_hint(&self, key: Str, hint: &DictHint, value: Value) {
        match self.find_and_hint(&key, hint) {
            Some(position) => self.set_value_at(position, value),
            None => self.append(key, value),
        }
    }

    /// Whether it has this key.
    #[inline(never)]
    pub fn contains(&self, key: &Str) -> bool {
        self.position(key).is_some()
    }

    /// Sets an entry and returns what it held.
    #[inline(never)]
    pub fn replace(&self, key: &Str, value: Value) -> Option<Value> {
        match self.position(key) {
            Some(position) => return self.changing().replace(position, value).ok(),
            None => self.append(key.clone(), value),
        }
        None
    }

    #[inline(always)]
    fn append(&self, key: Str, value: Value) {
        self.changing().append([(key, value)]);
        self.index.note_added(&self.entries);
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
        let position = self.position(key)?;
        let entries = self.changing();
        self.index.note_removal(entries, position);
        Some(entries.swap_remove(position)?.load())
    }

    /// Removes every entry.
    pub fn clear(&self) {
        self.watch().before_change();
        self.release();
    }

    /// The keys, sorted.
    pub fn keys(&self) -> Vec<Str> {
        let mut keys = self.entries.keys();
        keys.sort_unstable();
        keys
    }

    /// A snapshot of the entries, sorted by key.
    pub fn entries(&self) -> Vec<(Str, Value)> {
        let entry = |at| (self.entries.key(at).unwrap_or_default(), self.value_at(at));
        let mut entries = Vec::from_iter((0..self.len()).map(entry));
        sort_entries(&mut entries);
        entries
    }

    /// A shallow copy, in which weak values stay weak.
    pub fn copy(&self) -> Dict {
        let copy = Dict::with_capacity(self.len());
        copy.fill_from(self);
        copy
    }

    /// The same, in a cell.
    pub(crate) fn new_copy(&self) -> Handle<Dict> {
        let copy = Dict::with_room(self.len());
        copy.fill_from(self);
        copy
    }

    fn fill_from(&self, other: &Dict) {
        self.entries.append_copies(&other.entries);
        self.index.copy_from(&other.index);
    }
}

impl Trace for Dict {
    fn trace(&self, tracer: &mut Tracer) {
        let links = (0..self.len()).filter_map(|at| self.entries.read(at));
        links.for_each(|Link(value)| tracer.value(&value));
    }

    fn release(&self) {
        self.index.note_clearing();
        self.entries.clear();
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
