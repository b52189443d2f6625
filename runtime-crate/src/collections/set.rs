//! Sets.

use std::cell::{OnceCell, RefCell};

use hashbrown::HashTable;

use crate::raw::Value;

/// Comparing this many hashes is quicker than making an index.
const MAX_UNINDEXED: usize = 8;

/// Distinct values, by `≡`, in the order that they were added.
#[derive(Default)]
pub struct Set(RefCell<Members>);

#[derive(Clone, Default)]
struct Members {
    /// Removal leaves a gap, so that it takes constant time. Gaps are closed once they are many.
    slots: Vec<Slot>,
    gaps: usize,
    /// The position in `slots` of each member, once a search has needed it.
    index: OnceCell<HashTable<u32>>,
}

#[derive(Clone)]
struct Slot {
    hash: u64,
    member: Option<Value>,
}

impl Members {
    #[inline]
    fn position(&self, hash: u64, value: &Value) -> Option<u32> {
        let holds_value = |&position: &u32| {
            let slot = &self.slots[position as usize];
            slot.hash == hash
                && slot.member.as_ref().is_some_and(|member| {
                    if member.is_weak() { member.load() == *value } else { member == value }
                })
        };
        if self.slots.len() <= MAX_UNINDEXED {
            return (0..self.slots.len() as u32).find(holds_value);
        }
        self.index.get_or_init(|| self.new_index()).find(hash, holds_value).copied()
    }

    #[inline(never)]
    fn new_index(&self) -> HashTable<u32> {
        let mut index = HashTable::with_capacity(self.slots.capacity());
        for (position, slot) in (0..).zip(&self.slots).filter(|(_, slot)| slot.member.is_some()) {
            index.insert_unique(slot.hash, position, |&at| self.slots[at as usize].hash);
        }
        index
    }

    #[inline]
    fn append(&mut self, slot: Slot) {
        let position = u32::try_from(self.slots.len()).expect("a set has too many members");
        if let Some(index) = self.index.get_mut() {
            index.insert_unique(slot.hash, position, |&at| self.slots[at as usize].hash);
        }
        self.slots.push(slot);
    }

    fn len(&self) -> usize {
        self.slots.len() - self.gaps
    }

    fn close_gaps(&mut self) {
        self.slots.retain(|slot| slot.member.is_some());
        (self.gaps, self.index) = (0, OnceCell::new());
    }
}

impl Set {
    /// A Set of these items.
    pub fn of(items: impl IntoIterator<Item = Value>) -> Value {
        items.into_iter().collect::<Set>().into()
    }

    /// A Set of the [`members`](Value::members) of `items`.
    pub fn from_array(items: &Value) -> Value {
        Set::of(items.members().unwrap_or_default())
    }

    fn with_slots(slots: Vec<Slot>) -> Self {
        Self(RefCell::new(Members { slots, ..Members::default() }))
    }

    /// A Set of `members`, no two of which are equal.
    pub(crate) fn of_distinct(members: impl Iterator<Item = Value>) -> Self {
        let slot = |member: Value| Slot { hash: member.hash_code(), member: Some(member) };
        Self::with_slots(members.map(slot).collect())
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `value ∈ self`
    pub fn contains(&self, value: &Value) -> bool {
        self.0.borrow().position(value.hash_code(), value).is_some()
    }

    /// Adds `value`, which may be a weak reference, unless an equal one is there.
    pub fn insert(&self, value: Value) {
        let target = value.load();
        let hash = target.hash_code();
        if self.0.borrow().position(hash, &target).is_none() {
            self.0.borrow_mut().append(Slot { hash, member: Some(value) });
        }
    }

    /// Removes the member that equals `value` and gives it.
    pub fn remove(&self, value: &Value) -> Option<Value> {
        let hash = value.hash_code();
        let position = self.0.borrow().position(hash, value)?;
        let mut members = self.0.borrow_mut();
        if let Some(index) = members.index.get_mut() {
            index.find_entry(hash, |&found| found == position).ok()?.remove();
        }
        members.gaps += 1;
        let removed = members.slots[position as usize].member.take();
        if members.gaps > members.len() + 8 {
            members.close_gaps();
        }
        removed
    }

    /// Removes every member.
    pub fn clear(&self) {
        drop(self.0.take());
    }

    /// The member that was added `index`th.
    pub fn get(&self, index: usize) -> Option<Value> {
        let mut members = self.0.borrow_mut();
        if members.gaps > 0 {
            members.close_gaps();
        }
        members.slots.get(index)?.member.as_ref().map(Value::load)
    }

    /// A snapshot of the members.
    pub fn to_vec(&self) -> Vec<Value> {
        let mut members = Vec::with_capacity(self.len());
        members.extend(
            self.0.borrow().slots.iter().filter_map(|slot| slot.member.as_ref().map(Value::load)),
        );
        members
    }

    /// A shallow copy, in which weak members stay weak.
    pub fn copy(&self) -> Set {
        Set(self.0.clone())
    }

    /// `self ⋃ other`
    pub fn union(&self, other: &Set) -> Set {
        let union = self.copy();
        other.to_vec().into_iter().for_each(|member| union.insert(member));
        union
    }

    /// `self ⋂ other`
    pub fn intersection(&self, other: &Set) -> Set {
        self.select(other, true)
    }

    /// `self ∖ other`
    pub fn difference(&self, other: &Set) -> Set {
        self.select(other, false)
    }

    /// `self ⊂ other`, which also holds if they are equal.
    pub fn is_subset(&self, other: &Set) -> bool {
        self.to_vec().iter().all(|member| other.contains(member))
    }

    /// The members that are, or are not, also in `other`.
    fn select(&self, other: &Set, wanted: bool) -> Set {
        let (members, other) = (self.0.borrow(), other.0.borrow());
        let is_selected = |slot: &&Slot| {
            slot.member
                .as_ref()
                .is_some_and(|member| other.position(slot.hash, &member.load()).is_some() == wanted)
        };
        Set::with_slots(members.slots.iter().filter(is_selected).cloned().collect())
    }
}

impl<T: Into<Value>> FromIterator<T> for Set {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter();
        let set = Set::with_slots(Vec::with_capacity(items.size_hint().0));
        items.for_each(|item| set.insert(item.into()));
        set
    }
}
