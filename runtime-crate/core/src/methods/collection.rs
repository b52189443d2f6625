//! Methods that every collection has, and that of the iterators which they make.

use super::arguments::{Callback, Callee};
use crate::collections::{Array, Bag, Dict, PairList, Set, Snapshot};
use crate::function::Function;
use crate::library::{self, Count, Item};
use crate::name;
use crate::raw::{ArrayRef, BagRef, Boxed, DictRef, FunctionRef, PairListRef, SetRef, Str, Value};
use crate::thrown::Result;
use crate::types::Type;

/// Each is with what a `for` visits in it, and what copies it.
macro_rules! collections {
    ($($handle:ident of $visited:ident: $copy:expr;)*) => {$(
        #[library::methods(COLLECTION)]
        impl $handle {
            /// How many items it has.
            #[name("length", "count")]
            #[inline(always)]
            pub fn length(&self) -> Count {
                self.0.len() as Count
            }

            /// Whether it has no items.
            #[name("is_empty", "empty")]
            #[inline(always)]
            pub fn is_empty(&self) -> bool {
                self.0.is_empty()
            }

            /// A new collection with the same items.
            pub fn copy(&self) -> Self {
                let copy: fn(&Self) -> Value = $copy;
                copy(self).cast()
            }

            /// Removes every item.
            #[removes]
            pub fn clear(&self) -> &Self {
                self.0.clear();
                self
            }

            /// A function that gives in turn what a `for` would visit now.
            pub fn to_Iterator(&self) -> FunctionRef<$visited> {
                iterator(self).cast()
            }
        }
    )*};
}

collections! {
    ArrayRef of Item: |array| Array::new_copy(&array.0).into_value();
    BagRef of Item: |bag| Value::from(Bag(Array::copy(&bag.0)));
    SetRef of Item: |set| Value::from(Set::copy(&set.0));
    DictRef of Str: |dict| Dict::new_copy(&dict.0).into_value();
    PairListRef of Str: |list| Value::from(PairList::copy(&list.0));
}

#[inline(never)]
fn iterator(collection: &Value) -> Value {
    Function::iterator(Snapshot::of(collection))
}

#[library::methods(OWN)]
impl FunctionRef {
    /// An iterator's next item, or null where calling it would throw that it is exhausted.
    pub fn next(&self) -> Result<Value> {
        if !self.0.is_iterator() {
            return Err(self.has_no_method("next"));
        }
        match self.invoke(&[]) {
            Err(thrown) if thrown.is(Type::Named(name!("ExhaustedException"))) => Ok(Value::NULL),
            item => item,
        }
    }
}

/// A snapshot of the items or keys, which callbacks cannot disturb.
pub fn members(collection: &Value) -> Vec<Value> {
    collection.members().unwrap_or_default()
}

/// The body of the `for_each_…` methods.
#[inline(never)]
pub fn visit(visited: impl IntoIterator<Item = Value>, visitor: Callee) -> Result<()> {
    visited.into_iter().try_for_each(|item| visitor.call(&[&item]).map(drop))
}
