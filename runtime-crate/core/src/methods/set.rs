//! Methods that only Sets have.

use super::arguments::{Callback, Calls, position};
use crate::collections::Set;
use crate::library::{self, Data, Either, Fallback, Item, Others};
use crate::raw::{SetRef, Value};
use crate::thrown::{Result, Thrown};

#[library::methods(OWN)]
impl SetRef {
    /// Adds an item, unless it has an equal one.
    #[shortcut]
    #[name("add", "push")]
    #[inline]
    pub fn add(&self, item: Item) -> &Self {
        self.0.insert(item);
        self
    }

    /// Adds each item that it has no equal of.
    #[name("add", "push")]
    pub fn add_all(&self, items: &[&Item]) -> &Self {
        items.iter().for_each(|&item| self.0.insert(item.clone()));
        self
    }

    /// Adds weak references.
    #[name("add_weak", "push_weak")]
    #[weakens]
    pub fn add_weak(&self, items: &[&Item]) -> &Self {
        items.iter().for_each(|item| self.0.insert(item.weak()));
        self
    }

    /// The item that a `for` would visit at `index`, or else `fallback`.
    #[name("get")]
    pub fn get_at(
        &self,
        index: &Data,
        fallback: Option<&Fallback>,
    ) -> Result<Either<Item, Fallback>> {
        let member = position(self.0.len(), index)?.and_then(|at| self.0.get(at));
        Ok(member.or_else(|| fallback.cloned()).into())
    }

    /// Removes the item that equals `unwanted`.
    #[removes]
    pub fn remove(&self, unwanted: &Data) -> &Self {
        self.0.remove(unwanted);
        self
    }

    /// Removes the items that `predicate` accepts.
    #[removes]
    pub fn remove_if(&self, predicate: Calls<Item>) -> Result<&Self> {
        let members = self.0.to_vec();
        let verdicts = predicate.0.verdicts(&members)?;
        for (member, _) in members.iter().zip(verdicts).filter(|&(_, is_doomed)| is_doomed) {
            self.0.remove(member);
        }
        Ok(self)
    }

    /// A new Set of the items that are in either.
    pub fn union(&self, other: &Others) -> Result<SetRef<Either<Item, Others>>> {
        Ok(self.0.union(set(other)?).into())
    }

    /// A new Set of the items that are in both.
    pub fn intersection(&self, other: &Others) -> Result<SetRef<Either<Item, Others>>> {
        Ok(self.0.intersection(set(other)?).into())
    }

    /// A new Set of its items that are not in `other`.
    pub fn difference(&self, other: &Others) -> Result<Self> {
        Ok(self.0.difference(set(other)?).into())
    }

    /// A new Set of the items that are in just one of the two.
    pub fn symmetric_difference(&self, other: &Others) -> Result<SetRef<Either<Item, Others>>> {
        let other = set(other)?;
        Ok(self.0.difference(other).union(&other.difference(&self.0)).into())
    }

    /// Whether all its items are in `other`.
    pub fn is_subset(&self, other: &Others) -> Result<bool> {
        Ok(self.0.is_subset(set(other)?))
    }

    /// Whether it has all the items of `other`.
    pub fn is_superset(&self, other: &Others) -> Result<bool> {
        Ok(set(other)?.is_subset(&self.0))
    }

    /// Whether no item is in both.
    pub fn is_disjoint(&self, other: &Others) -> Result<bool> {
        Ok(self.0.is_disjoint(set(other)?))
    }

    /// Whether the two have the same items.
    pub fn equals(&self, other: &Others) -> Result<bool> {
        let other = set(other)?;
        Ok(self.0.len() == other.len() && self.0.is_subset(other))
    }

    pub(super) fn has_item(&self, item: &Value) -> bool {
        self.0.contains(item)
    }
}

/// Unlike the set operators, the methods take nothing but another Set.
fn set(other: &Value) -> Result<&Set> {
    other.unwrapped().as_set().ok_or_else(|| {
        Thrown::new(format!("Set method expects a Set argument, got {}", other.type_name()))
    })
}
