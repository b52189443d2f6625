//! The built-in collections, as data structures. Their script-level methods are in `methods`.
//!
//! All are changed through `&self`, since every alias sees the change. None lends out its
//! contents or drops a value in the middle of a change, so callbacks and `__demolish__` can use
//! a collection freely while it is in use.

mod array;
mod dict;
mod key_index;
mod pair_list;
mod set;
mod snapshot;
mod table;
mod walk;
mod watch;

use crate::Str;
pub use crate::raw::{Array, Dict};
pub use array::{Bag, MAX_ITEMS, reserve};
pub(crate) use dict::{DictHint, sort_entries};
pub(crate) use key_index::KeyIndex;
pub use pair_list::{Pair, PairList};
pub use set::Set;
pub use snapshot::Snapshot;
pub use table::TableRow;
pub use walk::Walk;
pub(crate) use watch::{Watch, forget_all, note_end_of, watch_weak_targets};

use crate::raw::{Kind, Value};

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// For an instance of a subclass of a built-in collection, that collection. Otherwise `self`.
    #[inline]
    pub fn unwrapped(&self) -> &Value {
        self.as_object().and_then(|object| object.collection()).unwrap_or(self)
    }

    /// What a collection or an object holds, with weak references as they are stored. An item that has
    /// no key is given an empty one.
    pub fn stored(&self) -> Vec<(Str, Value)> {
        let mut all = Vec::new();
        let mut add = |key: &Str, value: &Value| all.push((key.clone(), value.clone()));
        match self.kind() {
            Kind::Array(array) => array.stored().for_each(|item| add(&Str::EMPTY, &item)),
            Kind::Bag(bag) => bag.stored().for_each(|item| add(&Str::EMPTY, &item)),
            Kind::Set(set) => set.for_each_stored(|member| add(&Str::EMPTY, member)),
            Kind::Dict(dict) => dict.for_each_stored(add),
            Kind::PairList(list) => list.for_each_stored(add),
            Kind::Object(object) => object.for_each_stored(add),
            _ => {}
        }
        all
    }

    /// The number of items, if this is a collection.
    pub fn item_count(&self) -> Option<usize> {
        Some(match self.unwrapped().kind() {
            Kind::Array(array) => array.len(),
            Kind::Bag(bag) => bag.len(),
            Kind::Set(set) => set.len(),
            Kind::Dict(dict) => dict.len(),
            Kind::PairList(list) => list.len(),
            _ => return None,
        })
    }

    pub(crate) fn watch(&self) -> Option<&Watch> {
        Some(match self.kind() {
            Kind::Array(array) => array.watch(),
            Kind::Bag(bag) => bag.watch(),
            Kind::Set(set) => set.watch(),
            Kind::Dict(dict) => dict.watch(),
            Kind::PairList(list) => list.watch(),
            _ => return None,
        })
    }

    /// What `for` would visit, if this is a collection: its items, or its keys.
    pub fn members(&self) -> Option<Vec<Value>> {
        Some(match self.unwrapped().kind() {
            Kind::Array(array) => array.to_vec(),
            Kind::Bag(bag) => bag.to_vec(),
            Kind::Set(set) => set.to_vec(),
            Kind::Dict(dict) => dict.keys().into_iter().map(Value::from).collect(),
            Kind::PairList(list) => list.entries().into_iter().map(|(key, _)| key.into()).collect(),
            _ => return None,
        })
    }
}
