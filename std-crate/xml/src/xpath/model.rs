//! The tree as XPath sees it. There, neighbouring pieces of text are one node, for which the first
//! piece stands, and the attribute that declares a namespace stands for that.

use std::iter;

use zuzu_runtime::Str;

use crate::tree::{Id, NodeKind, Tree};

fn previous_piece(tree: &Tree, id: Id) -> Option<Id> {
    tree.links(id).previous.filter(|&previous| tree[id].is_text() && tree[previous].is_text())
}

pub fn is_visible(tree: &Tree, id: Id) -> bool {
    previous_piece(tree, id).is_none()
}

pub fn representative(tree: &Tree, id: Id) -> Id {
    iter::successors(Some(id), |&id| previous_piece(tree, id)).last().unwrap_or(id)
}

/// The nodes of the tree that one of XPath's is made of.
pub fn pieces(tree: &Tree, id: Id) -> impl Iterator<Item = Id> {
    iter::successors(Some(id), |&id| tree.links(id).next.filter(|&next| !is_visible(tree, next)))
}

pub fn string_value(tree: &Tree, id: Id) -> Str {
    pieces(tree, id).skip(1).fold(tree.text_content(id), |all, piece| all + &tree[piece].text)
}

pub fn name(tree: &Tree, id: Id) -> &str {
    match tree[id].kind {
        NodeKind::Attribute => tree[id].declared_prefix().unwrap_or(tree[id].name.as_str()),
        NodeKind::Element | NodeKind::Instruction => tree[id].name.as_str(),
        _ => "",
    }
}

pub fn local_name(tree: &Tree, id: Id) -> &str {
    name(tree, id).rsplit(':').next().unwrap_or_default()
}

/// A default namespace does not reach attributes.
pub fn namespace(tree: &Tree, id: Id) -> Str {
    let has_namespace = tree[id].kind == NodeKind::Element || name(tree, id).contains(':');
    tree.namespace(id).filter(|_| has_namespace).unwrap_or_default()
}

/// The namespaces that are in force at an element.
pub fn namespaces(tree: &Tree, id: Id) -> impl Iterator<Item = Id> {
    let mut seen = std::collections::HashSet::new();
    let is_element = tree[id].kind == NodeKind::Element;
    tree.declarations(id).filter(move |&declaration| {
        is_element && seen.insert(name(tree, declaration)) && !tree[declaration].text.is_empty()
    })
}
