//! Sets.

mod members;
mod parts;

use std::cell::RefCell;

use members::{Members, Slot};
use parts::Parts;

use super::Watch;
use crate::raw::{Str, Value};
use crate::text::mix;
use crate::traced;

/// An intersection goes through its second Set if that is smaller by this factor, which pays for
/// putting what it finds in order.
const MUCH_SMALLER: usize = 4;

/// Distinct values, by `≡`, in the order that they were added. Members that become equal later,
/// as two dead weak references are, both stay.
#[derive(Default)]
pub struct Set {
    members: RefCell<Members>,
    parts: RefCell<Option<Box<Parts>>>,
    watch: Watch,
}

traced! { Set { members } }

impl Set {
    /// A Set of these items.
    pub fn of(items: impl IntoIterator<Item = Value>) -> Value {
        items.into_iter().collect::<Set>().into()
    }

    /// A Set of the [`members`](Value::members) of `items`.
    pub fn from_array(items: &Value) -> Value {
        Set::of(items.members().unwrap_or_default())
    }

    fn new(members: Members, parts: Option<Box<Parts>>) -> Self {
        Self { members: members.into(), parts: parts.into(), watch: Watch::default() }
    }

    /// A Set of `keys`, no two of which are equal.
    #[inline]
    pub(crate) fn of_keys(keys: Vec<Str>) -> Self {
        let slot = |key: Str| Slot { hash: key.hash_code(), member: Some(key.into()) };
        Self::new(Members::new(keys.into_iter().map(slot).collect()), None)
    }

    pub(crate) fn watch(&self) -> &Watch {
        &self.watch
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.borrow().len()
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(never)]
    fn position(&self, value: &Value) -> Option<u32> {
        // Nothing comes to equal an object or a String by changing.
        let (members, bits) = (&self.members, value.bits());
        if value.as_object().is_some() || value.as_text().is_some_and(|it| it.long().is_none()) {
            return members.borrow().position(mix(bits), value);
        }
        self.position_of_other(value)
    }

    #[inline(never)]
    fn position_of_other(&self, value: &Value) -> Option<u32> {
        self.catch_up();
        self.members.borrow().position(value.hash_code(), value)
    }

    /// `value ∈ self`
    #[inline]
    pub fn contains(&self, value: &Value) -> bool {
        self.position(value).is_some()
    }

    /// Adds `value`, which may be a weak reference, unless an equal one is there.
    pub fn insert(&self, value: Value) {
        let (target, next) = (value.load(), self.members.borrow().next_position());
        self.catch_up();
        let mut hash = target.hash_code();
        if self.members.borrow().position(hash, &target).is_some() {
            return;
        }
        if value.cell_address().is_some() && value.as_object().is_none() {
            hash = self.hash_member(&value, next);
        }
        self.watch.before_change();
        self.members.borrow_mut().append(Slot { hash, member: Some(value) });
    }

    /// Removes a member that equals `value`, and gives it.
    pub fn remove(&self, value: &Value) -> Option<Value> {
        let position = self.position(value)?;
        self.watch.before_change();
        let removed = self.members.borrow_mut().remove(position);
        if self.members.borrow().has_many_gaps() {
            self.close_gaps();
        }
        removed
    }

    fn close_gaps(&self) {
        self.watch.before_change();
        self.members.borrow_mut().close_gaps();
        self.parts.replace(self.parts_moved());
    }

    /// Removes every member.
    pub fn clear(&self) {
        self.watch.before_change();
        self.parts.take();
        drop(self.members.take());
    }

    /// The member that was added `index`th.
    pub fn get(&self, index: usize) -> Option<Value> {
        if index >= self.len() {
            return None;
        }
        if self.members.borrow().slot_of(index).is_none() {
            self.close_gaps();
        }
        self.members.borrow().slot_of(index)?.member.as_ref().map(Value::load)
    }

    /// A snapshot of the members.
    pub fn to_vec(&self) -> Vec<Value> {
        let members = self.members.borrow();
        let load = |slot: &Slot| slot.member.as_ref().map(Value::load);
        match &members.slots[members.first..] {
            gapless if gapless.len() == members.len() => {
                gapless.iter().map(|slot| load(slot).unwrap_or_default()).collect()
            }
            slots => slots.iter().filter_map(load).collect(),
        }
    }

    /// Up to `count` members from a position in its table on, and the position after them.
    pub(crate) fn members_from(&self, from: usize, count: usize) -> (Vec<Value>, usize) {
        let members = self.members.borrow();
        let mut slots = members.slots[from.max(members.first)..].iter();
        let mut loaded = Vec::with_capacity(count.min(members.len()));
        loaded.extend(
            slots.by_ref().filter_map(|it| it.member.as_ref().map(Value::load)).take(count),
        );
        (loaded, members.slots.len() - slots.len())
    }

    /// Visits the members as they are stored. `visit` must change no collection.
    pub(crate) fn for_each_stored(&self, visit: impl FnMut(&Value)) {
        self.members.borrow().slots.iter().filter_map(|slot| slot.member.as_ref()).for_each(visit);
    }

    /// A shallow copy, in which weak members stay weak.
    pub fn copy(&self) -> Set {
        Set::new(self.members.borrow().clone(), self.parts_moved())
    }

    /// `self ⋃ other`
    pub fn union(&self, other: &Set) -> Set {
        let union = self.copy();
        union.members.borrow_mut().reserve(other.len());
        other.to_vec().into_iter().for_each(|member| union.insert(member));
        union
    }

    /// `self ⋂ other`
    pub fn intersection(&self, other: &Set) -> Set {
        if other.len() >= self.len() / MUCH_SMALLER {
            return self.select(other, true);
        }
        self.catch_up();
        other.catch_up();
        let slots = self.members.borrow().matching(&other.members.borrow());
        Set::new(Members::new(slots), self.parts_moved())
    }

    /// `self ∖ other`
    pub fn difference(&self, other: &Set) -> Set {
        self.select(other, false)
    }

    /// `self ⊂ other`, which also holds if they are equal.
    pub fn is_subset(&self, other: &Set) -> bool {
        self.none_has(other, false)
    }

    /// Whether they have no member in common.
    pub(crate) fn is_disjoint(&self, other: &Set) -> bool {
        if self.len() <= other.len() {
            self.none_has(other, true)
        } else {
            other.none_has(self, true)
        }
    }

    fn none_has(&self, other: &Set, verdict: bool) -> bool {
        self.try_each_with(other, verdict, |_| None).is_some()
    }

    fn select(&self, other: &Set, verdict: bool) -> Set {
        let mut slots = Vec::new();
        self.try_each_with(other, verdict, |slot| {
            slots.push(slot.clone());
            Some(())
        });
        Set::new(Members::new(slots), self.parts_moved())
    }

    /// Visits the members for which "is it in `other`?" has this `verdict`, until told to stop.
    #[inline]
    fn try_each_with(
        &self,
        other: &Set,
        verdict: bool,
        visit: impl FnMut(&Slot) -> Option<()>,
    ) -> Option<()> {
        self.catch_up();
        other.catch_up();
        let (members, other) = (self.members.borrow(), other.members.borrow());
        let is_selected = |slot: &&Slot| {
            let found = slot.member.as_ref().map(|it| other.position(slot.hash, &it.load()));
            found.is_some_and(|found| found.is_some() == verdict)
        };
        members.slots[members.first..].iter().filter(is_selected).try_for_each(visit)
    }
}

impl<T: Into<Value>> FromIterator<T> for Set {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter();
        let set = Set::new(Members::new(Vec::with_capacity(items.size_hint().0)), None);
        items.for_each(|item| set.insert(item.into()));
        set
    }
}
