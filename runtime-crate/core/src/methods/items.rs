//! Methods that Arrays, Bags and Sets share.

use super::arguments::{Callback, Callee, Calls};
use super::collection::{members, visit};
use super::sort;
use crate::collections::Walk;
use crate::library::{self, Data, Either, Item, Mapped};
use crate::raw::{ArrayRef, BagRef, SetRef, Value};
use crate::thrown::Result;

macro_rules! lists {
    ($($handle:ident)*) => {$(
        #[library::methods(ITEMS)]
        impl $handle {
            /// A new Array of its items.
            pub fn to_Array(&self) -> ArrayRef<Item> {
                ArrayRef::holding(members(self))
            }

            /// A new Bag of its items.
            pub fn to_Bag(&self) -> BagRef<Item> {
                BagRef::holding(members(self))
            }

            /// A new Set of its items.
            pub fn to_Set(&self) -> SetRef<Item> {
                SetRef::holding(members(self))
            }

            /// The sum of its items, as Numbers.
            pub fn sum(&self) -> Result<f64> {
                sum(self)
            }

            /// The product of its items, as Numbers.
            pub fn product(&self) -> Result<f64> {
                product(self)
            }

            /// A new collection of the same type, with what `mapper` gives for each item.
            #[name("map")]
            pub fn map_with(&self, mapper: Calls<Item>) -> Result<$handle<Mapped>> {
                mapped(members(self), mapper.0).map(Self::holding)
            }

            /// A new collection of the same type, with the items that `predicate` accepts.
            #[name("grep")]
            pub fn grep_with(&self, predicate: Calls<Item>) -> Result<Self> {
                kept(members(self), predicate.0).map(Self::holding)
            }

            /// Whether `predicate` accepts some item.
            #[name("any")]
            pub fn any_with(&self, predicate: Calls<Item>) -> Result<bool> {
                Ok(find(self, predicate.0, true)?.is_some())
            }

            /// Whether `predicate` accepts every item.
            #[name("all")]
            pub fn all_with(&self, predicate: Calls<Item>) -> Result<bool> {
                Ok(find(self, predicate.0, false)?.is_none())
            }

            /// The first item that `predicate` accepts, or null.
            #[name("first")]
            pub fn first_with(&self, predicate: Calls<Item>) -> Result<Either<Item, ()>> {
                Ok(find(self, predicate.0, true)?.map(|(_, item)| item).into())
            }

            /// Calls `visitor` with each item.
            #[name("for_each_value", "each")]
            pub fn for_each_value(&self, visitor: Calls<Item>) -> Result<&Self> {
                visit(<Walk>::over(self), visitor.0).map(|()| self)
            }

            /// A new Array of its items, in which `comparator` is never negative for a later one
            /// and an earlier one. Equal items keep their order.
            #[name("sort")]
            pub fn sort_with(&self, comparator: Calls<(Item, Item)>) -> Result<ArrayRef<Item>> {
                sort::by_callback(members(self), comparator.0)
            }

            /// A new Array of its items, in the order of their text.
            pub fn sortstr(&self) -> Result<ArrayRef<Item>> {
                sort::as_text(members(self))
            }

            /// A new Array of its items, in the order of their Numbers. A scalar that is like a
            /// number becomes one.
            pub fn sortnum(&self) -> Result<ArrayRef<Either<Item, f64>>> {
                sort::as_numbers(members(self))
            }

            /// Whether some item equals `item`.
            pub fn contains(&self, item: &Data) -> bool {
                self.has_item(item)
            }
        }
    )*};
}

lists!(ArrayRef BagRef SetRef);

#[inline(never)]
fn sum(list: &Value) -> Result<f64> {
    <Walk>::over(list).try_fold(0.0, |total, item| Ok(total + item.to_num()?))
}

#[inline(never)]
fn product(list: &Value) -> Result<f64> {
    <Walk>::over(list).try_fold(1.0, |total, item| Ok(total * item.to_num()?))
}

#[inline]
pub fn mapped(mut items: Vec<Value>, mapper: impl Callback) -> Result<Vec<Value>> {
    for item in &mut items {
        *item = mapper.call(&[item])?;
    }
    Ok(items)
}

#[inline]
pub fn kept(mut items: Vec<Value>, predicate: impl Callback) -> Result<Vec<Value>> {
    let mut count = 0;
    for at in 0..items.len() {
        // Swapping whatever the verdict spares a branch that cannot be predicted.
        let is_kept = predicate.accepts(&items[at])?;
        items.swap(count, at);
        count += usize::from(is_kept);
    }
    items.truncate(count);
    items.shrink_to(2 * count);
    Ok(items)
}

/// The first item, and its position, on which `predicate` gives `verdict`.
#[inline(never)]
pub fn find(list: &Value, predicate: Callee, verdict: bool) -> Result<Option<(usize, Value)>> {
    first_judged(Walk::over(list), predicate, verdict)
}

#[inline]
pub fn first_judged(
    items: Walk,
    predicate: impl Callback,
    verdict: bool,
) -> Result<Option<(usize, Value)>> {
    for (at, item) in items.enumerate() {
        if predicate.accepts(&item)? == verdict {
            return Ok(Some((at, item)));
        }
    }
    Ok(None)
}
