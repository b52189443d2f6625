//! The type of a collection's items, at one use of it.
//!
//! The items are boxed whatever their type, so a handle can change it for free. A handle's type
//! holds every item that its collection will ever have, and so a use can keep the one that it finds.

use super::conversions::convert;
use super::{Known, Specialiser};
use crate::infer::Ty;
use crate::ir;
use crate::operations::Repr;
use crate::typed::Expr;

impl Specialiser<'_> {
    /// The narrowest type that holds the items of the collections among `ty`.
    pub(super) fn item_repr(&self, ty: &Ty) -> Repr {
        self.repr_as_item(&self.facts.items_of(ty))
    }

    fn repr_as_item(&self, ty: &Ty) -> Repr {
        match self.facts.specialise {
            true => self.facts.repr_of(ty, self.module).as_item(),
            false => Repr::Any,
        }
    }

    /// The type in which `known` is used as a `collection`, if its items matter.
    pub(super) fn with_items(&self, known: &Known, collection: Repr) -> Repr {
        own_type(known, collection)
            .unwrap_or_else(|| collection.with_item(self.item_repr(&known.ty)))
    }

    /// Whether the items of `known` would have the same type if they included `more`.
    pub(super) fn could_hold(&self, known: &Known, more: &Ty) -> bool {
        let items = self.facts.items_of(&known.ty);
        self.repr_as_item(&items.join(more)) == self.repr_as_item(&items)
    }

    /// A new collection, whose type speaks only of its first items, with one that holds them all.
    pub(super) fn for_all_items(&self, made: Expr, maker: &ir::Expr) -> Expr {
        if made.repr.item() == Repr::Any {
            return made;
        }
        let repr = made.repr.present().with_item(self.item_repr(&self.facts.type_of(maker)));
        let repr = if made.repr == made.repr.present() { repr } else { repr.or_null() };
        convert(made, repr)
    }
}

/// The type that `known` has, apart from null, if that is this sort of `collection`.
pub fn own_type(known: &Known, collection: Repr) -> Option<Repr> {
    Some(known.expr.repr.present()).filter(|own| own.untyped() == collection)
}
