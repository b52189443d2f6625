//! The table behind a Set.

use std::cell::OnceCell;
use std::collections::BinaryHeap;

use hashbrown::HashTable;

use crate::cycles::Weight;
use crate::raw::Value;
use crate::traced;

/// Comparing this many hashes is quicker than making an index.
const MAX_UNINDEXED: usize = 8;

/// An index starts with room for this many, as growing it costs more than that does.
const MIN_INDEXED: usize = 56;

#[derive(Clone, Default)]
pub struct Members {
    /// Removal leaves a gap, so that it takes constant time. Gaps are closed once they are many.
    pub slots: Vec<Slot>,
    gaps: usize,
    /// How many of the gaps come before the first member. None come after the last.
    pub first: usize,
    /// The position in `slots` of each member, once a search has needed it.
    index: OnceCell<HashTable<u32>>,
    weight: Weight,
}

#[derive(Clone)]
pub struct Slot {
    pub hash: u64,
    pub member: Option<Value>,
}

traced! { Members { slots } Slot { member } }

impl Slot {
    #[inline(always)]
    fn holds(&self, value: &Value) -> bool {
        #[cold]
        fn leads_to(weak: &Value, value: &Value) -> bool {
            weak.load() == *value
        }

        self.member
            .as_ref()
            .is_some_and(|it| if it.is_weak() { leads_to(it, value) } else { it == value })
    }
}

impl Members {
    /// No two of the `slots` hold equal members, and none is a gap.
    pub fn new(slots: Vec<Slot>) -> Self {
        Self { weight: Weight::of(slots.capacity() * size_of::<Slot>()), slots, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.slots.len() - self.gaps
    }

    #[inline(always)]
    pub fn position(&self, hash: u64, value: &Value) -> Option<u32> {
        let holds_value = |&position: &u32| {
            let slot = &self.slots[position as usize];
            slot.hash == hash && slot.holds(value)
        };
        if self.slots.len() <= MAX_UNINDEXED {
            return (0..self.slots.len() as u32).find(holds_value);
        }
        self.index.get_or_init(|| self.new_index()).find(hash, holds_value).copied()
    }

    /// The slots, in order, that hold a member of `other`.
    pub fn matching(&self, other: &Members) -> Vec<Slot> {
        let (index, mut found) = (self.index.get_or_init(|| self.new_index()), Vec::new());
        for Slot { hash, member } in &other.slots[other.first..] {
            let Some(value) = member.as_ref().map(Value::load) else { continue };
            let holds_value = |at: &u32| self.slots[*at as usize].holds(&value);
            found.extend(index.iter_hash(*hash).copied().filter(holds_value));
        }
        // A heap is a small part of the code of a sort, which every executable would have.
        let mut found = BinaryHeap::from(found).into_sorted_vec();
        found.dedup();
        found.into_iter().map(|at| self.slots[at as usize].clone()).collect()
    }

    #[inline(never)]
    fn new_index(&self) -> HashTable<u32> {
        let mut index = HashTable::with_capacity(self.slots.capacity().max(MIN_INDEXED));
        for (position, slot) in (0..).zip(&self.slots).filter(|(_, slot)| slot.member.is_some()) {
            index.insert_unique(slot.hash, position, |&at| self.slots[at as usize].hash);
        }
        index
    }

    pub fn reserve(&mut self, more: usize) {
        self.slots.reserve(more);
        if let Some(index) = self.index.get_mut() {
            index.reserve(more, |&at| self.slots[at as usize].hash);
        }
    }

    pub fn next_position(&self) -> u32 {
        u32::try_from(self.slots.len()).expect("a set has too many members")
    }

    #[inline]
    pub fn append(&mut self, slot: Slot) {
        let position = self.next_position();
        self.slots.push(slot);
        self.weight.set(self.slots.capacity() * size_of::<Slot>());
        self.add_to_index(position);
    }

    #[inline(always)]
    fn add_to_index(&mut self, position: u32) {
        let hash = |&at: &u32| self.slots[at as usize].hash;
        if let Some(index) = self.index.get_mut() {
            index.insert_unique(hash(&position), position, hash);
        }
    }

    fn take_from_index(&mut self, position: u32) {
        let hash = self.slots[position as usize].hash;
        let entry = self.index.get_mut().map(|index| index.find_entry(hash, |&at| at == position));
        if let Some(Ok(entry)) = entry {
            entry.remove();
        }
    }

    pub fn rehash(&mut self, position: u32, hash: u64) {
        self.take_from_index(position);
        self.slots[position as usize].hash = hash;
        self.add_to_index(position);
    }

    pub fn remove(&mut self, position: u32) -> Option<Value> {
        self.take_from_index(position);
        let removed = self.slots[position as usize].member.take();
        self.gaps += 1;
        while self.slots.pop_if(|last| last.member.is_none()).is_some() {
            self.gaps -= 1;
        }
        self.first = self.first.min(self.slots.len());
        self.first += self.slots[self.first..].iter().take_while(|it| it.member.is_none()).count();
        removed
    }

    pub fn has_many_gaps(&self) -> bool {
        self.gaps > self.len() + MAX_UNINDEXED
    }

    /// The slot of the member that was added `index`th, unless gaps hide where that is.
    pub fn slot_of(&self, index: usize) -> Option<&Slot> {
        match index {
            _ if index == 0 || self.gaps == self.first => self.slots.get(self.first + index),
            _ => self.slots.last().filter(|_| index + 1 == self.len()),
        }
    }

    pub fn close_gaps(&mut self) {
        self.slots.retain(|slot| slot.member.is_some());
        (self.gaps, self.first, self.index) = (0, 0, OnceCell::new());
    }
}
