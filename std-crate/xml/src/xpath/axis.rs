//! The directions in which a step can go.

use std::iter;

use super::model;
use crate::tree::{Id, NodeKind, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

impl Axis {
    pub fn named(name: &str) -> Option<Axis> {
        Some(match name {
            "ancestor" => Axis::Ancestor,
            "ancestor-or-self" => Axis::AncestorOrSelf,
            "attribute" => Axis::Attribute,
            "child" => Axis::Child,
            "descendant" => Axis::Descendant,
            "descendant-or-self" => Axis::DescendantOrSelf,
            "following" => Axis::Following,
            "following-sibling" => Axis::FollowingSibling,
            "namespace" => Axis::Namespace,
            "parent" => Axis::Parent,
            "preceding" => Axis::Preceding,
            "preceding-sibling" => Axis::PrecedingSibling,
            "self" => Axis::Itself,
            _ => return None,
        })
    }

    /// Whether the axis runs against document order.
    pub fn is_reverse(self) -> bool {
        use Axis::{Ancestor, AncestorOrSelf, Preceding, PrecedingSibling};
        matches!(self, Ancestor | AncestorOrSelf | Preceding | PrecedingSibling)
    }

    /// The kind of node that a name selects.
    pub fn principal_kind(self) -> NodeKind {
        match self {
            Axis::Attribute | Axis::Namespace => NodeKind::Attribute,
            _ => NodeKind::Element,
        }
    }

    /// The nodes along the axis, nearest first.
    pub fn nodes(self, tree: &Tree, from: Id) -> impl Iterator<Item = Id> {
        self.pieces(tree, from).filter(|&id| model::is_visible(tree, id))
    }

    fn pieces(self, tree: &Tree, from: Id) -> Box<dyn Iterator<Item = Id> + '_> {
        let later = |id| iter::successors(tree.links(id).next, |&id| tree.links(id).next);
        let earlier = |id| iter::successors(tree.links(id).previous, |&id| tree.links(id).previous);
        match self {
            Axis::Ancestor => Box::new(tree.lineage(from).skip(1)),
            Axis::AncestorOrSelf => Box::new(tree.lineage(from)),
            Axis::Attribute => {
                let attributes = tree.links(from).attributes.iter().copied();
                Box::new(attributes.filter(|&id| tree[id].declared_prefix().is_none()))
            }
            Axis::Namespace => Box::new(model::namespaces(tree, from)),
            Axis::Child => Box::new(tree.children(from)),
            Axis::Descendant => Box::new(tree.subtree(from).skip(1)),
            Axis::DescendantOrSelf => Box::new(tree.subtree(from)),
            Axis::Following => {
                // An element's children come after its attributes.
                let owner =
                    tree.links(from).parent.filter(|_| tree[from].kind == NodeKind::Attribute);
                let inside = owner.into_iter().flat_map(|id| tree.children(id));
                let tops = inside.chain(tree.lineage(from).flat_map(later));
                Box::new(tops.flat_map(|id| tree.subtree(id)))
            }
            Axis::FollowingSibling => Box::new(later(from)),
            Axis::Parent => Box::new(tree.links(from).parent.into_iter()),
            Axis::Preceding => Box::new(
                (tree.lineage(from).flat_map(earlier))
                    .flat_map(|id| Vec::from_iter(tree.subtree(id)).into_iter().rev()),
            ),
            Axis::PrecedingSibling => Box::new(earlier(from)),
            Axis::Itself => Box::new(iter::once(from)),
        }
    }
}
