//! Methods that only Bags have.

use super::collection::members;
use crate::library::{self, Count, Data, Item};
use crate::raw::{BagRef, SetRef};

#[library::methods(OWN)]
impl BagRef {
    /// How many items equal `wanted`, or without that, how many there are.
    #[name("count")]
    pub fn count_of(&self, wanted: Option<&Data>) -> Count {
        let count_of = |wanted| self.0.iter().filter(|item| item == wanted).count();
        wanted.map_or(self.0.len(), count_of) as Count
    }

    /// Removes every item that equals `unwanted`.
    #[name("remove_all", "remove")]
    #[removes]
    pub fn remove_all(&self, unwanted: &Data) -> &Self {
        let doomed: Vec<bool> = self.0.iter().map(|item| item == *unwanted).collect();
        self.0.remove_where(|at| doomed[at]);
        self
    }

    /// Removes one item that equals `unwanted`.
    #[removes]
    pub fn remove_first(&self, unwanted: &Data) -> &Self {
        if let Some(at) = self.0.iter().position(|item| item == *unwanted) {
            self.0.splice(at..at + 1, Vec::new());
        }
        self
    }

    /// A new Set of its items.
    pub fn uniq(&self) -> SetRef<Item> {
        SetRef::holding(members(self))
    }
}
