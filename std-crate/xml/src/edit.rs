//! The methods that change a document.

use zuzu_std_core::prelude::*;

use super::classes::kind_name;
use super::node::Node;
use super::tree::{Content, Id, NodeKind, Tree};
use super::{XMLNode, characters, or_empty};

#[library::methods(EDITING)]
impl XMLNode {
    /// Replaces its text, or all its children with this text.
    #[name("setTextContent", "setData", "setNodeValue")]
    pub fn setTextContent(&self, text: Option<&Str>) -> Result<()> {
        let node = self.node()?;
        let kind = node.content().kind;
        set_text(&node, checked_text(kind, or_empty(text))?);
        Ok(())
    }

    /// Sets an element's attribute `id`.
    pub fn setId(&self, id: Option<&Str>) -> Result<()> {
        set_attribute(&self.node()?, text!("id"), or_empty(id))
    }

    /// Sets an attribute of an element.
    pub fn setAttribute(&self, name: Option<&Str>, text: Option<&Str>) -> Result<()> {
        set_attribute(&self.node()?, or_empty(name), or_empty(text))
    }

    /// Removes an attribute, if it has one of this name.
    pub fn removeAttribute(&self, name: Option<&Str>) -> Result<()> {
        let node = self.node()?;
        let attribute = node.tree().attribute(node.id, or_empty(name).as_str());
        remove(&node, attribute);
        Ok(())
    }

    /// Moves `child` here, after the other children.
    pub fn appendChild(&self, child: Node) -> Result<()> {
        insert(&self.node()?, &child, None)
    }

    /// Moves `child` here, before the other children.
    pub fn prependChild(&self, child: Node) -> Result<()> {
        let node = self.node()?;
        let first = node.tree().links(node.id).first_child;
        insert(&node, &child, first)
    }

    /// Moves `child` here, before `next`. It goes last if `next` is null, and first if that is not
    /// a child.
    pub fn insertBefore(&self, child: Node, next: Option<&Data>) -> Result<()> {
        let node = self.node()?;
        let first = node.tree().links(node.id).first_child;
        let next = next.filter(|next| !next.is_null()).map(Node::of).transpose()?;
        insert(&node, &child, next.and_then(|next| as_child(&node, &next).or(first)))
    }

    /// Moves `new` into the place of `old`, if that is a child.
    pub fn replaceChild(&self, new: &Value, old: Node) -> Result<()> {
        let node = self.node()?;
        let Some(old) = as_child(&node, &old) else { return Ok(()) };
        let new = Node::of(new)?;
        if as_child(&node, &new) != Some(old) {
            insert(&node, &new, Some(old))?;
            remove(&node, Some(old));
        }
        Ok(())
    }

    /// Takes `child` out, if it is a child.
    pub fn removeChild(&self, child: Node) -> Result<()> {
        self.node().map(|node| remove(&node, as_child(&node, &child)))
    }

    /// Takes it out of its parent.
    pub fn remove(&self) -> Result<()> {
        self.node().map(|node| remove(&node, Some(node.id)))
    }

    /// A copy with its attributes and, if `deep`, all that is inside it.
    pub fn cloneNode(&self, deep: Option<bool>) -> Result<XMLNode> {
        Ok(clone(&self.node()?, deep.unwrap_or(false)).object())
    }

    /// Joins neighbouring text nodes anywhere inside it, and removes empty ones.
    pub fn normalize(&self) -> Result<()> {
        self.node().map(|node| normalize(&mut node.tree_mut(), node.id))
    }
}

/// Names are written out unescaped, so one that is not a name could add markup of its own.
pub fn checked_name(name: Str) -> Result<Str> {
    characters::checked_name(name.as_str()).map_err(Thrown::new)?;
    Ok(name)
}

/// Comments and processing instructions have no escapes.
pub fn checked_text(kind: NodeKind, text: Str) -> Result<Str> {
    let given = text.as_str();
    let fault = match kind {
        NodeKind::Comment if given.contains("--") || given.ends_with('-') => "'--', or end in '-'",
        NodeKind::Instruction if given.contains("?>") => "'?>'",
        NodeKind::Comment | NodeKind::Instruction if !given.chars().all(characters::is_literal) => {
            "a control character"
        }
        _ => return Ok(text),
    };
    Err(Thrown::new(format!("an XML {} cannot hold {fault}", kind_name(kind))))
}

fn set_text(node: &Node, text: Str) {
    let mut tree = node.tree_mut();
    if !tree[node.id].can_have_children() {
        tree[node.id].text = text;
        return;
    }
    while let Some(child) = tree.links(node.id).first_child {
        tree.detach(child);
    }
    let child = tree.add(Content::text(text));
    tree.insert(node.id, child, None);
}

fn set_attribute(node: &Node, name: Str, text: Str) -> Result<()> {
    let mut tree = node.tree_mut();
    if tree[node.id].kind != NodeKind::Element {
        let kind = kind_name(tree[node.id].kind);
        return Err(Thrown::new(format!("only an element has attributes, not a {kind} node")));
    }
    match tree.attribute(node.id, name.as_str()) {
        Some(attribute) => tree[attribute].text = text,
        None => {
            let attribute = tree.add(Content::new(NodeKind::Attribute, checked_name(name)?, text));
            tree.attach(node.id, attribute);
        }
    }
    Ok(())
}

/// The id of a node, if it is a child of `parent`.
fn as_child(parent: &Node, node: &Node) -> Option<Id> {
    let tree = parent.tree();
    let is_child =
        |&id: &Id| tree.links(id).parent == Some(parent.id) && tree[id].kind != NodeKind::Attribute;
    parent.id_of(node).filter(is_child)
}

fn insert(parent: &Node, child: &Node, next: Option<Id>) -> Result<()> {
    let (outer, inner) = (parent.content().kind, child.content().kind);
    if !parent.content().can_have_children()
        || matches!(inner, NodeKind::Attribute | NodeKind::Document)
    {
        let (outer, inner) = (kind_name(outer), kind_name(inner));
        return Err(Thrown::new(format!("{outer} nodes cannot have {inner} nodes as children")));
    }
    if let Some(id) = parent.id_of(child) {
        let tree = parent.tree();
        let has_descendants = tree.links(id).first_child.is_some();
        if id == parent.id || has_descendants && tree.lineage(parent.id).any(|up| up == id) {
            return Err(Thrown::new("a node cannot be put inside itself"));
        }
        if next == Some(id) {
            return Ok(());
        }
    }
    let child = parent.adopt(child);
    parent.tree_mut().insert(parent.id, child, next);
    Ok(())
}

fn remove(node: &Node, doomed: Option<Id>) {
    if let Some(id) = doomed {
        node.tree_mut().detach(id);
    }
}

fn clone(node: &Node, deep: bool) -> Node {
    if node.id != Id::DOCUMENT {
        return node.copy_of(node, deep, |_, _| ());
    }
    let document = Node::document(Tree::new());
    if deep {
        document.tree_mut().prolog = node.tree().prolog.clone();
    }
    for child in node.tree().children(node.id).filter(|_| deep) {
        let copy = document.copy_of(&node.at(child), true, |_, _| ());
        document.tree_mut().insert(Id::DOCUMENT, copy.id, None);
    }
    document
}

/// Joins neighbouring text nodes, and removes empty ones.
fn normalize(tree: &mut Tree, top: Id) {
    let is_text = |tree: &Tree, id: Id| tree[id].kind == NodeKind::Text;
    let texts: Vec<Id> = tree.subtree(top).skip(1).filter(|&id| is_text(tree, id)).collect();
    for id in texts {
        let text = tree[id].text.clone();
        match tree.links(id).previous.filter(|&previous| is_text(tree, previous)) {
            Some(previous) => tree[previous].text += &text,
            None if text.is_empty() => {}
            None => continue,
        }
        tree.detach(id);
    }
}
