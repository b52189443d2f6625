//! The methods that change a document.

use zuzu_runtime::prelude::*;

use super::characters;
use super::classes::{Methods, kind_name, text_at};
use super::node::Node;
use super::tree::{Content, Id, NodeKind, Tree};

pub const METHODS: Methods = &[
    (&["setTextContent", "setData", "setNodeValue"], |node, args| {
        let kind = node.content().kind;
        set_text(node, checked_text(kind, text_at(args, 0)?)?);
        Ok(Value::NULL)
    }),
    (&["setId"], |node, args| set_attribute(node, text!("id"), text_at(args, 0)?)),
    (&["setAttribute"], |node, args| set_attribute(node, text_at(args, 0)?, text_at(args, 1)?)),
    (&["removeAttribute"], |node, args| {
        let name = text_at(args, 0)?;
        let attribute = node.tree().attribute(node.id, name.as_str());
        remove(node, attribute)
    }),
    (&["appendChild"], |node, args| insert(node, &args.get(0), None)),
    (&["prependChild"], |node, args| {
        let first = node.tree().links(node.id).first_child;
        insert(node, &args.get(0), first)
    }),
    (&["insertBefore"], |node, args| {
        let first = node.tree().links(node.id).first_child;
        let next = args.get(1);
        let next = if next.is_null() { None } else { as_child(node, &next)?.or(first) };
        insert(node, &args.get(0), next)
    }),
    (&["replaceChild"], |node, args| match as_child(node, &args.get(1))? {
        Some(old) if as_child(node, &args.get(0))? != Some(old) => {
            insert(node, &args.get(0), Some(old))?;
            remove(node, Some(old))
        }
        _ => Ok(Value::NULL),
    }),
    (&["removeChild"], |node, args| remove(node, as_child(node, &args.get(0))?)),
    (&["remove"], |node, _| remove(node, Some(node.id))),
    (&["cloneNode"], |node, args| Ok(clone(node, args.get(0).is_true()?).object())),
    (&["normalize"], |node, _| {
        normalize(&mut node.tree_mut(), node.id);
        Ok(Value::NULL)
    }),
];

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

fn set_attribute(node: &Node, name: Str, text: Str) -> Result<Value> {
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
    Ok(Value::NULL)
}

/// The id of a node, if it is a child of `parent`.
fn as_child(parent: &Node, object: &Value) -> Result<Option<Id>> {
    let tree = parent.tree();
    let is_child =
        |&id: &Id| tree.links(id).parent == Some(parent.id) && tree[id].kind != NodeKind::Attribute;
    Ok(parent.id_of(&Node::of(object)?).filter(is_child))
}

fn insert(parent: &Node, child: &Value, next: Option<Id>) -> Result<Value> {
    let child = Node::of(child)?;
    let (outer, inner) = (parent.content().kind, child.content().kind);
    if !parent.content().can_have_children()
        || matches!(inner, NodeKind::Attribute | NodeKind::Document)
    {
        let (outer, inner) = (kind_name(outer), kind_name(inner));
        return Err(Thrown::new(format!("{outer} nodes cannot have {inner} nodes as children")));
    }
    if let Some(id) = parent.id_of(&child) {
        let tree = parent.tree();
        let has_descendants = tree.links(id).first_child.is_some();
        if id == parent.id || has_descendants && tree.lineage(parent.id).any(|up| up == id) {
            return Err(Thrown::new("a node cannot be put inside itself"));
        }
        if next == Some(id) {
            return Ok(Value::NULL);
        }
    }
    let child = parent.adopt(&child);
    parent.tree_mut().insert(parent.id, child, next);
    Ok(Value::NULL)
}

fn remove(node: &Node, doomed: Option<Id>) -> Result<Value> {
    if let Some(id) = doomed {
        node.tree_mut().detach(id);
    }
    Ok(Value::NULL)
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
