//! The storage of a Dict: a list of its keys and values by turns.

use std::cell::Cell;

use super::heap::Handle;
use super::list::{Array, List, Listed};
use super::{Reading, Str, Value};
use crate::collections::{KeyIndex, Watch};
use crate::text::SPREAD;

/// A map from Strings. It has no order of its own: whatever lists its keys sorts them.
pub struct Dict {
    pub(crate) entries: Entries,
    pub(crate) index: KeyIndex,
}

/// Its length is even, and each item at an even position is a String.
pub(crate) struct Entries(List);

#[repr(C)]
struct Entry {
    key: Str,
    value: Value,
}

impl Dict {
    /// A new Dict that takes `room` entries without growing, or a few if that is zero.
    #[inline(always)]
    pub(crate) fn with_room(room: usize) -> Handle<Dict> {
        // SAFETY: the list is the payload's own.
        unsafe { List::in_cell(2 * room, Dict::around, |dict| &dict.entries.0) }
    }

    /// An empty Dict with room for `capacity` entries.
    pub fn with_capacity(capacity: usize) -> Self {
        Self::around(List::new(Vec::with_capacity(2 * capacity)))
    }

    #[inline(always)]
    fn around(empty: List) -> Self {
        Self { entries: Entries(empty), index: KeyIndex::default() }
    }
}

// SAFETY: an index with no table has nothing to drop.
unsafe impl Listed for Dict {
    #[inline(always)]
    fn only_list(&self) -> Option<&List> {
        Some(&self.entries.0).filter(|_| !self.index.has_table())
    }
}

impl Default for Dict {
    #[inline]
    fn default() -> Self {
        Self::around(List::empty())
    }
}

impl Entries {
    /// # Safety
    /// The entries must not change while the slice is in use.
    #[inline(always)]
    unsafe fn as_slice(&self) -> &[Entry] {
        // SAFETY: each two items of the list are an entry.
        unsafe { std::slice::from_raw_parts(self.0.as_slice().as_ptr().cast(), self.len()) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len() / 2
    }

    #[inline(always)]
    pub fn watch(&self) -> &Watch {
        &self.0.watch
    }

    /// A measure of the keys that have been compared in vain.
    #[inline(always)]
    pub fn effort(&self) -> &Cell<u8> {
        &self.0.note
    }

    /// The position of `key`, which is compared with each in turn.
    #[inline(always)]
    pub fn position(&self, key: &Str) -> Option<usize> {
        // SAFETY: comparing Strings runs no foreign code.
        let mut entries = unsafe { self.as_slice() }.iter();
        match key.long() {
            None => entries.position(|entry| entry.key.bits() == key.bits()),
            Some(text) => {
                entries.position(|entry| entry.key.long().is_some_and(|it| it.is_same_key(text)))
            }
        }
    }

    #[inline(always)]
    pub fn has_key_at(&self, position: usize, key: &Str) -> bool {
        // SAFETY: as in `position`.
        unsafe { self.as_slice() }.get(position).is_some_and(|entry| {
            entry.key.bits() == key.bits()
                || key.long().zip(entry.key.long()).is_some_and(|(a, b)| a.is_same_key(b))
        })
    }

    /// The word of a key, which is not counted.
    #[inline(always)]
    pub fn key_bits(&self, position: usize) -> Option<u64> {
        // SAFETY: no other code runs meanwhile.
        Some(unsafe { self.as_slice() }.get(position)?.key.bits())
    }

    #[inline(always)]
    pub fn key(&self, position: usize) -> Option<Str> {
        // SAFETY: cloning runs no foreign code.
        Some(unsafe { self.as_slice() }.get(position)?.key.clone())
    }

    #[inline(always)]
    pub fn keys(&self) -> Vec<Str> {
        // SAFETY: cloning runs no foreign code.
        unsafe { self.as_slice() }.iter().map(|entry| entry.key.clone()).collect()
    }

    /// The same in a new Array, sorted.
    pub fn sorted_keys(&self) -> Handle<Array> {
        let keys = Array::sized(self.len());
        // SAFETY: neither cloning nor comparing Strings runs foreign code, and nothing else has the Array.
        unsafe {
            self.as_slice().iter().for_each(|entry| keys.0.push(entry.key.clone().into_value()));
            std::slice::from_raw_parts_mut(keys.0.start().cast::<Str>(), keys.len())
                .sort_unstable();
        }
        keys
    }

    #[inline(always)]
    pub fn read<R: Reading>(&self, position: usize) -> Option<R> {
        // SAFETY: reading runs no foreign code.
        R::of(&unsafe { self.as_slice() }.get(position)?.value)
    }

    /// An entry as it is stored, so that a weak value stays weak.
    #[inline(always)]
    pub fn stored(&self, position: usize) -> Option<(Str, Value)> {
        // SAFETY: cloning runs no foreign code.
        unsafe { self.as_slice() }.get(position).map(|it| (it.key.clone(), it.value.clone()))
    }

    /// Swaps in `value` and returns the old one, or hands it back if there is no such entry.
    #[inline(always)]
    pub fn replace(&self, position: usize, value: Value) -> Result<Value, Value> {
        self.0.replace(position << 1 | 1, value)
    }

    #[inline(always)]
    pub fn append<const N: usize>(&self, entries: [(Str, Value); N]) {
        self.0.append(entries.map(|(key, value)| [key.into_value(), value]));
    }

    /// Whether there are few entries, and no two have the same key.
    pub fn are_few_and_distinct(&self) -> bool {
        // SAFETY: as in `position`.
        let (entries, mut seen) = (unsafe { self.as_slice() }, 0_u64);
        let is_new = |(at, entry): (usize, &Entry)| {
            let summary = entry.key.long().map_or(entry.key.bits(), |it| it.as_str().len() as u64);
            let bit = 1 << (summary.wrapping_mul(SPREAD) >> 58);
            let is_unseen = seen & bit == 0;
            seen |= bit;
            is_unseen || self.position(&entry.key) == Some(at)
        };
        entries.len() <= 32 && entries.iter().enumerate().all(is_new)
    }

    /// Adds the entries of `other` as they are stored.
    #[inline]
    pub fn append_copies(&self, other: &Entries) {
        self.0.append_copies(&other.0);
    }

    /// Removes an entry, or else the last, and moves the last one into its place. Gives its value.
    pub fn swap_remove(&self, position: usize) -> Option<Value> {
        let (value, key) = (self.0.pop()?, self.0.pop()?);
        let (Ok(_key) | Err(_key)) = self.0.replace(position << 1, key);
        let (Ok(value) | Err(value)) = self.replace(position, value);
        Some(value)
    }

    /// Empties the list, and then drops what it held.
    pub fn clear(&self) {
        self.0.clear();
    }
}
