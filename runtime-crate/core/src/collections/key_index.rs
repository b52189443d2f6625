//! The hash table of a Dict that has many keys, and has been searched often.
//!
//! It is probed linearly, and is at most half full. A bucket has the position of an entry, counted
//! from 1, in its low bits. The bits above those are from the hash of its key, so that few keys are
//! compared in vain.

use std::cell::{Cell, OnceCell, RefCell};

use crate::cycles::Weight;
use crate::raw::{Entries, Str};
use crate::text::mix;

/// Comparing this many keys is always quicker than hashing.
const MAX_UNINDEXED: usize = 8;

/// Most Dicts are records, which are searched too seldom to repay a table. So one is made only
/// once this many keys have been compared for want of it.
const MAX_EFFORT: usize = 512;

/// A Dict counts those in lots of this many.
const LOT: usize = 4;

/// A record has no more keys than this.
const MAX_HINTED: usize = 64;

thread_local! {
    /// Where each key was last found, by a few bits of its hash. Dicts that are made by the same
    /// code have the same key in the same place.
    static HINTS: [Cell<u8>; 256] = const { [const { Cell::new(0) }; 256] };
}

/// The buckets, once there are any.
#[derive(Default)]
pub(crate) struct KeyIndex(OnceCell<Box<RefCell<Table>>>);

#[derive(Clone)]
struct Table {
    /// Their number is a power of two.
    buckets: Box<[Cell<u32>]>,
    _weight: Weight,
}

fn hash_at(entries: &Entries, position: usize) -> u32 {
    entries.key(position).map_or(0, |key| key.hash_code() as u32)
}

impl Table {
    /// An empty one, with room for more than so many entries.
    fn for_count(entries: usize) -> Table {
        let count = (2 * entries + 1).next_power_of_two();
        let _weight = Weight::of(count * size_of::<u32>());
        Table { buckets: vec![Cell::new(0); count].into(), _weight }
    }

    fn of(entries: &Entries) -> Table {
        let table = Table::for_count(entries.len());
        (0..entries.len()).for_each(|position| table.insert(hash_at(entries, position), position));
        table
    }

    #[inline(always)]
    fn mask(&self) -> u32 {
        (self.buckets.len() - 1) as u32
    }

    /// The first bucket on the way of `hash` that is empty or `is_wanted`.
    #[inline(always)]
    fn probe(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> (u32, &Cell<u32>) {
        let mut at = hash & self.mask();
        loop {
            let bucket = &self.buckets[at as usize];
            if bucket.get() == 0 || is_wanted(bucket.get()) {
                return (at, bucket);
            }
            at = at.wrapping_add(1) & self.mask();
        }
    }

    #[inline(always)]
    fn may_be_for(&self, bucket: u32, hash: u32) -> bool {
        bucket ^ hash <= self.mask()
    }

    #[inline(always)]
    fn position_in(&self, bucket: u32) -> Option<usize> {
        ((bucket & self.mask()) as usize).checked_sub(1)
    }

    /// The position of the first entry whose key may have this hash. It nearly always has.
    #[inline(always)]
    fn candidate(&self, hash: u32) -> Option<usize> {
        self.position_in(self.probe(hash, |bucket| self.may_be_for(bucket, hash)).1.get())
    }

    /// The bucket of the entry at `position`, whose key has this hash.
    #[inline(always)]
    fn bucket_for(&self, hash: u32, position: usize) -> u32 {
        hash & !self.mask() | (position as u32 + 1)
    }

    #[inline(always)]
    fn insert(&self, hash: u32, position: usize) {
        self.probe(hash, |_| false).1.set(self.bucket_for(hash, position));
    }

    /// Empties the bucket of an entry, and moves back those that were probed past it.
    fn remove(&self, entries: &Entries, position: usize) {
        let (hash, mask) = (hash_at(entries, position), self.mask());
        let (mut gap, _) = self.probe(hash, |it| it == self.bucket_for(hash, position));
        let mut at = gap;
        loop {
            at = at.wrapping_add(1) & mask;
            let bucket = self.buckets[at as usize].get();
            if bucket == 0 {
                return self.buckets[gap as usize].set(0);
            }
            let home = hash_at(entries, (bucket & mask) as usize - 1);
            if at.wrapping_sub(home) & mask >= at.wrapping_sub(gap) & mask {
                self.buckets[gap as usize].set(bucket);
                gap = at;
            }
        }
    }
}

// Each sort of key has a search of its own, which is then small enough to save no registers.

#[inline(never)]
fn search_short(table: &RefCell<Table>, entries: &Entries, key: &Str) -> Option<usize> {
    let position = table.borrow().candidate(mix(key.bits()) as u32)?;
    let is_right = entries.key_bits(position) == Some(key.bits());
    if is_right { Some(position) } else { search_fully(table, entries, key) }
}

#[inline(never)]
fn search_long(table: &RefCell<Table>, entries: &Entries, key: &Str) -> Option<usize> {
    if let Some(hash) = key.known_hash_code() {
        let position = table.borrow().candidate(hash as u32)?;
        if entries.has_key_at(position, key) {
            return Some(position);
        }
    }
    search_fully(table, entries, key)
}

#[inline(never)]
fn search_fully(table: &RefCell<Table>, entries: &Entries, key: &Str) -> Option<usize> {
    let (hash, table) = (key.hash_code() as u32, table.borrow());
    let has_key = |bucket| table.position_in(bucket).is_some_and(|at| entries.has_key_at(at, key));
    let (_, bucket) = table.probe(hash, |bucket| table.may_be_for(bucket, hash) && has_key(bucket));
    table.position_in(bucket.get())
}

impl KeyIndex {
    #[inline(always)]
    pub fn has_table(&self) -> bool {
        self.0.get().is_some()
    }

    /// The position of `key` among the `entries`.
    #[inline(always)]
    pub fn position(&self, entries: &Entries, key: &Str) -> Option<usize> {
        match (self.0.get(), key.long()) {
            (None, None) if entries.len() <= MAX_UNINDEXED => entries.position(key),
            (None, _) => self.search_without_table(entries, key),
            (Some(table), None) => search_short(table, entries, key),
            (Some(table), Some(_)) => search_long(table, entries, key),
        }
    }

    #[inline(never)]
    fn search_without_table(&self, entries: &Entries, key: &Str) -> Option<usize> {
        if entries.len() <= MAX_UNINDEXED {
            return entries.position(key);
        }
        let hint = usize::from(key.hash_code() as u8);
        let hinted = HINTS.with(|hints| hints[hint].get()).into();
        if entries.len() <= MAX_HINTED && entries.has_key_at(hinted, key) {
            return Some(hinted);
        }
        match usize::from(entries.effort().get()) + entries.len() / LOT {
            effort if effort * LOT < MAX_EFFORT => entries.effort().set(effort as u8),
            _ => return self.search_new_table(entries, key),
        }
        entries.position(key).inspect(|&at| HINTS.with(|hints| hints[hint].set(at as u8)))
    }

    #[cold]
    #[inline(never)]
    fn search_new_table(&self, entries: &Entries, key: &Str) -> Option<usize> {
        search_fully(self.0.get_or_init(|| Box::new(Table::of(entries).into())), entries, key)
    }

    /// Call once the entries of a new Dict have been copied from those that `other` is for.
    pub fn copy_from(&self, other: &KeyIndex) {
        other.0.get().inspect(|&table| _ = self.0.get_or_init(|| table.clone()));
    }

    /// Call once an entry has been added at the end.
    #[inline(always)]
    pub fn note_added(&self, entries: &Entries) {
        #[inline(never)]
        fn add(table: &mut Table, entries: &Entries) {
            match entries.len() - 1 {
                last if 2 * last < table.buckets.len() => {
                    table.insert(hash_at(entries, last), last)
                }
                _ => *table = Table::of(entries),
            }
        }

        self.0.get().inspect(|table| add(&mut table.borrow_mut(), entries));
    }

    /// Call before the last entry takes the place of the one at `position`.
    pub fn note_removal(&self, entries: &Entries, position: usize) {
        let Some(table) = self.0.get().map(|table| table.borrow()) else { return };
        table.remove(entries, position);
        let last = entries.len() - 1;
        if position != last {
            let hash = hash_at(entries, last);
            let (_, moved) = table.probe(hash, |it| it == table.bucket_for(hash, last));
            moved.set(table.bucket_for(hash, position));
        }
    }

    /// Call before every entry is removed.
    pub fn note_clearing(&self) {
        self.0.get().inspect(|table| drop(table.replace(Table::for_count(MAX_UNINDEXED))));
    }
}
