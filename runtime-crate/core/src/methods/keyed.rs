//! Methods that Dicts and PairLists share. A Dict's entries are taken in the order of their keys.

use super::arguments::Calls;
use super::collection::{members, visit};
use super::sort;
use crate::collections::Pair;
use crate::library::{self, Either, Item};
use crate::raw::{ArrayRef, Boxed, DictRef, Kind, PairListRef, PairRef, Str, Value};
use crate::thrown::Result;
use crate::typed::Held;

macro_rules! maps {
    ($($handle:ident)*) => {$(
        #[library::methods(SET)]
        impl<Item: Held> $handle<Item> {
            /// Replaces an entry of a Dict, but always appends to a PairList.
            #[inline(always)]
            pub fn set(&self, key: &Str, value: Item) -> &Self {
                self.untyped().put_apart(key, value.boxed());
                self
            }

            /// The same as `set`.
            #[shortcut]
            #[inline(always)]
            pub fn add(&self, key: &Str, value: Item) -> &Self {
                self.set(key, value)
            }
        }

        #[library::methods(KEYED)]
        impl $handle {
            #[inline(never)]
            fn put_apart(&self, key: &Str, value: Value) {
                self.put(key, value);
            }

            /// The same as `set`, with a weak reference.
            #[name("set_weak", "add_weak")]
            #[weakens]
            pub fn set_weak(&self, key: &Str, value: &Item) -> &Self {
                self.set(key, value.weak())
            }

            /// Takes a key and a value, or any number of pairs. It passes over what is not like a
            /// pair, and for a Dict only an Array is.
            #[name("add")]
            #[opens]
            pub fn add_all(&self, arguments: &[&Value]) -> Result<&Self> {
                add(self, arguments, &|key, value| self.put(key, value)).map(|()| self)
            }

            /// Whether it has this key.
            #[name("exists", "has", "contains")]
            #[inline(never)]
            pub fn exists(&self, key: &Str) -> bool {
                self.0.contains(key)
            }

            /// A new Array of its keys and values by turns.
            pub fn kv(&self) -> ArrayRef<Either<Str, Item>> {
                self.0.entries().into_iter().flat_map(|(key, value)| [key.into(), value]).collect()
            }

            /// A new Array of its keys, sorted.
            pub fn sorted_keys(&self) -> ArrayRef<Str> {
                sort::texts(members(self)).cast()
            }

            /// A new Array of its entries, as Pairs.
            pub fn to_Array(&self) -> ArrayRef<PairRef<Item>> {
                ArrayRef::holding(pairs(self.0.entries())).cast()
            }

            /// Calls `visitor` with each key.
            pub fn for_each_key(&self, visitor: Calls<Str>) -> Result<&Self> {
                visit(members(self), visitor.0).map(|()| self)
            }

            /// Calls `visitor` with each value.
            pub fn for_each_value(&self, visitor: Calls<Item>) -> Result<&Self> {
                visit(values(self.0.entries()), visitor.0).map(|()| self)
            }

            /// Calls `visitor` with each entry, as a Pair.
            pub fn for_each_pair(&self, visitor: Calls<PairRef<Item>>) -> Result<&Self> {
                visit(pairs(self.0.entries()), visitor.0).map(|()| self)
            }
        }
    )*};
}

maps!(DictRef PairListRef);

pub fn values(entries: Vec<(Str, Value)>) -> Vec<Value> {
    entries.into_iter().map(|(_, value)| value).collect()
}

pub fn pairs(entries: Vec<(Str, Value)>) -> Vec<Value> {
    entries.into_iter().map(|entry| Pair::from(entry).into()).collect()
}

fn add(map: &Value, arguments: &[&Value], put: &dyn Fn(&Str, Value)) -> Result<()> {
    let is_like_pair = |value: &Value| match value.kind() {
        Kind::Array(array) => array.len() >= 2,
        Kind::Pair(_) => map.as_pair_list().is_some(),
        _ => false,
    };
    if let &[key, value] = arguments
        && !(is_like_pair(key) && is_like_pair(value))
    {
        return key.render().map(|key| put(&key, value.clone()));
    }
    for argument in arguments.iter().filter(|argument| is_like_pair(argument)) {
        let Pair { key, value } = Pair::like(argument)?;
        put(&key, value);
    }
    Ok(())
}
