//! A Dict's operators, and the methods that it has in a form of its own.

use super::arguments::{Callback, Callee};
use super::keyed::{pairs, values};
use crate::collections::{Pair, Set};
use crate::key::Key;
use crate::library::{self, Among, Either, Fallback, Item, MayCall, OrNull};
use crate::raw::{BagRef, Boxed, DictRef, Kind, PairRef, Proven, SetRef, Str, Value};
use crate::thrown::Result;
use crate::typed::{Held, Typed};

impl<T: Held> DictRef<T> {
    /// `self{key}`, for a key that the script spells out.
    #[inline]
    pub fn named(&self, key: &'static Key) -> T::OrNull {
        key.in_dict(&self.0).cast()
    }

    /// `self{key} := value`, for a key that the script spells out.
    #[inline]
    pub fn set_named(&self, key: &'static Key, value: T) {
        key.set_in_dict(&self.0, value.boxed());
    }
}

#[library::methods(TYPED)]
impl<Item: Held> DictRef<Item> {
    /// `self{(key)}`
    #[shortcut]
    #[inline(always)]
    pub fn get(&self, key: &Str) -> OrNull<Item> {
        self.untyped().value_or_null(key).cast()
    }

    /// `self.get(key, fallback)`
    #[shortcut]
    #[name("get")]
    #[inline(always)]
    pub fn get_or(&self, key: &Str, fallback: Fallback<Item>) -> Among<Item, Fallback> {
        Item::unbox(self.untyped().value_or(key, fallback.boxed()))
    }
}

impl DictRef {
    #[inline(never)]
    fn value_or_null(&self, key: &Str) -> Value {
        self.0.get(key).unwrap_or_default()
    }

    #[inline(never)]
    fn value_or(&self, key: &Str, fallback: Value) -> Value {
        self.0.get(key).unwrap_or(fallback)
    }

    /// Reads an entry of a [record](crate::record).
    #[inline(always)]
    pub fn value_at<T: Typed>(&self, position: usize) -> T {
        T::found(self.0.read_at(position).map(|Proven(stored)| stored))
    }

    /// Assigns one.
    #[inline(always)]
    pub fn set_value_at(&self, position: usize, value: Value) {
        self.0.set_value_at(position, value);
    }

    #[inline(always)]
    pub(super) fn put(&self, key: &Str, value: Value) {
        self.0.replace(key, value);
    }
}

#[library::methods(OWN)]
impl DictRef {
    /// A new Set of its keys.
    pub fn keys(&self) -> SetRef<Str> {
        SetRef::from(Set::of_keys(self.0.keys())).cast()
    }

    /// A new Bag of its values.
    pub fn values(&self) -> BagRef<Item> {
        BagRef::holding(values(self.0.entries()))
    }

    /// A new Bag of its entries, as Pairs.
    pub fn enumerate(&self) -> BagRef<PairRef<Item>> {
        BagRef::holding(pairs(self.0.entries())).cast()
    }

    /// The value of `key`, or `fallback` if it has no such key.
    #[name("get")]
    pub fn get_at(&self, key: &Str, fallback: Option<&Fallback>) -> Either<Item, Fallback> {
        self.0.get(key).or_else(|| fallback.cloned()).into()
    }

    /// Whether it has this key, with a value that is not null.
    pub fn defined(&self, key: &Str) -> bool {
        self.0.get(key).is_some_and(|value| !value.is_null())
    }

    /// Removes a key.
    #[shortcut]
    #[removes]
    pub fn remove(&self, key: &Str) -> &Self {
        self.0.remove(key);
        self
    }

    /// Takes a key, or a predicate on Pairs. A Pair is neither, and removes nothing.
    #[name("remove")]
    #[removes]
    pub fn remove_with(&self, unwanted: MayCall<PairRef<Item>>) -> Result<&Self> {
        match unwanted.0.kind() {
            Kind::Function(_) => {
                let predicate = Callee::new(unwanted.0)?;
                for (key, value) in self.0.entries() {
                    if predicate.accepts(&Pair { key: key.clone(), value }.into())? {
                        self.0.remove(&key);
                    }
                }
            }
            Kind::Pair(_) => {}
            _ => drop(self.0.remove(&unwanted.0.render()?)),
        }
        Ok(self)
    }
}
