//! Methods of Pairs, and those that PairLists have in a form of their own.

use super::arguments::{Callback, Callee};
use super::collection::members;
use super::keyed::{pairs, values};
use crate::library::{self, Either, Fallback, Item, MayCall};
use crate::raw::{ArrayRef, Boxed, Kind, PairListRef, PairRef, Str, Value};
use crate::thrown::Result;

#[library::methods(OWN)]
impl PairRef {
    /// Its key.
    pub fn key(&self) -> Str {
        self.0.key.clone()
    }

    /// Its value.
    pub fn value(&self) -> Item {
        self.0.value.load()
    }
}

#[library::methods(OWN)]
impl PairListRef {
    /// A new Array of its keys.
    pub fn keys(&self) -> ArrayRef<Str> {
        ArrayRef::holding(members(self)).cast()
    }

    /// A new Array of its values.
    pub fn values(&self) -> ArrayRef<Item> {
        ArrayRef::holding(values(self.0.entries()))
    }

    /// A new Array of its entries, as Pairs.
    pub fn enumerate(&self) -> ArrayRef<PairRef<Item>> {
        self.to_Array()
    }

    /// The first value of `key`, or `fallback` if it has no such key.
    pub fn get(&self, key: &Str, fallback: Option<&Fallback>) -> Either<Item, Fallback> {
        self.0.get(key).or_else(|| fallback.cloned()).into()
    }

    /// A new Array of all the values of `key`.
    #[name("get_all", "all")]
    pub fn get_all(&self, key: &Str) -> ArrayRef<Item> {
        self.values_of(key).collect()
    }

    /// Whether some value of `key` is not null.
    pub fn defined(&self, key: &Str) -> bool {
        self.values_of(key).any(|value| !value.is_null())
    }

    /// Takes a key, or a predicate on Pairs. An entry that the predicate has moved meanwhile stays.
    #[removes]
    pub fn remove(&self, unwanted: MayCall<PairRef<Item>>) -> Result<&Self> {
        let doomed: Vec<bool> = match unwanted.0.kind() {
            Kind::Function(_) => {
                let judged = pairs(self.0.entries());
                let verdicts = Callee::new(unwanted.0)?.verdicts(&judged)?;
                let is_unmoved = judged.iter().zip(self.0.entries()).map(|(then, (key, value))| {
                    let then = &then.view::<PairRef>().0;
                    then.key == key && then.value.bits() == value.bits()
                });
                is_unmoved
                    .zip(verdicts)
                    .map(|(is_unmoved, verdict)| is_unmoved && verdict)
                    .collect()
            }
            Kind::Pair(_) => Vec::new(),
            _ => {
                let key = unwanted.0.render()?;
                self.0.entries().iter().map(|entry| entry.0 == key).collect()
            }
        };
        self.0.remove_where(|at| doomed.get(at) == Some(&true));
        Ok(self)
    }

    fn values_of(&self, key: &Str) -> impl Iterator<Item = Value> {
        self.0.entries().into_iter().filter(move |entry| entry.0 == *key).map(|(_, value)| value)
    }

    pub(super) fn put(&self, key: &Str, value: Value) {
        self.0.push(key.clone(), value);
    }
}
