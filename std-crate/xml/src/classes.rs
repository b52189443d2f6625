//! The classes of nodes, and the methods that only read a node or its neighbours.

use zuzu_runtime::function::Definition;
use zuzu_runtime::prelude::*;

use super::node::Node;
use super::tree::{Content, Id, NodeKind};
use super::{edit, exports, query};

/// Methods, each with all of its names.
pub type Methods = &'static [(&'static [&'static str], fn(&Node, Args) -> Result<Value>)];

/// A String argument. One that is left out is empty.
pub fn text_at(args: Args, index: usize) -> Result<Str> {
    args.get(index).render()
}

/// Questions about nodes are answered with 1 or 0.
pub fn answer(truth: bool) -> Result<Value> {
    Ok(f64::from(truth).into())
}

const NODE: Methods = &[
    (&["nodeName", "tagName"], |node, _| Ok(node.content().name.clone().into())),
    (&["localName"], |node, _| Ok(node.content().local_name().into())),
    (&["namespaceURI"], |node, _| Ok(node.tree().namespace(node.id).into())),
    (&["nodeType"], |node, _| Ok((node.content().kind as u8).to_string().into())),
    (&["nodeKind"], |node, _| Ok(kind_name(node.content().kind).into())),
    (&["uniqueKey", "unique_id"], |node, _| Ok(node.key().into())),
    (&["nodeValue"], |node, _| {
        let content = node.content();
        Ok((!content.can_have_children()).then(|| content.text.clone()).into())
    }),
    (&["textContent", "data"], |node, _| Ok(node.tree().text_content(node.id).into())),
    (&["toXML", "to_String"], |node, args| Ok(node.to_xml(args.get(0).is_true()?).into())),
    (&["parentNode"], |node, _| Ok(node.one(|tree, id| tree.links(id).parent))),
    (&["firstChild"], |node, _| Ok(node.one(|tree, id| tree.links(id).first_child))),
    (&["lastChild"], |node, _| Ok(node.one(|tree, id| tree.links(id).last_child))),
    (&["nextSibling"], |node, _| Ok(node.one(|tree, id| tree.links(id).next))),
    (&["previousSibling"], |node, _| Ok(node.one(|tree, id| tree.links(id).previous))),
    (&["ownerDocument"], |node, _| Ok(node.at(Id::DOCUMENT).object())),
    (&["childNodes"], |node, _| Ok(node.all(|tree, id| tree.children(id).collect()))),
    (&["children"], |node, _| Ok(node.all(|tree, id| tree.child_elements(id).collect()))),
    (&["hasChildNodes"], |node, _| answer(node.tree().links(node.id).first_child.is_some())),
    (&["attributes"], |node, _| Ok(node.all(|tree, id| tree.links(id).attributes.clone()))),
    (&["attributeNames"], |node, _| {
        let tree = node.tree();
        let attributes = &tree.links(node.id).attributes;
        let mut names: Vec<Str> = attributes.iter().map(|&id| tree[id].name.clone()).collect();
        names.sort();
        Ok(Array::from_iter(names).into())
    }),
    (&["id"], |node, _| Ok(attribute_text(node, "id").unwrap_or_default().into())),
    (&["getAttribute"], |node, args| {
        Ok(attribute_text(node, text_at(args, 0)?.as_str()).unwrap_or_default().into())
    }),
    (&["hasAttribute"], |node, args| {
        answer(attribute_text(node, text_at(args, 0)?.as_str()).is_some())
    }),
    (&["isSameNode"], |node, args| answer(relative(node, args) == Some(node.id))),
    (&["isEqualNode"], |node, args| {
        answer(Node::of(&args.get(0)).is_ok_and(|other| other.to_xml(false) == node.to_xml(false)))
    }),
    (&["contains"], |node, args| {
        let tree = node.tree();
        answer(relative(node, args).is_some_and(|id| tree.lineage(id).any(|up| up == node.id)))
    }),
];

const DOCUMENT: Methods = &[
    (&["documentElement"], |node, _| Ok(node.one(|tree, id| tree.child_elements(id).next()))),
    (&["createElement"], |node, args| {
        Ok(node.create(Content::element(edit::checked_name(text_at(args, 0)?)?)).object())
    }),
    (&["createTextNode", "createCDATASection"], |node, args| {
        Ok(node.create(Content::text(text_at(args, 0)?)).object())
    }),
    (&["createComment"], |node, args| {
        Ok(node
            .create(Content::comment(edit::checked_text(NodeKind::Comment, text_at(args, 0)?)?))
            .object())
    }),
];

pub fn kind_name(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Element => "element",
        NodeKind::Attribute => "attr",
        NodeKind::Text => "text",
        NodeKind::Instruction => "processing_instruction",
        NodeKind::Comment => "comment",
        NodeKind::Document => "document",
    }
}

fn attribute_text(node: &Node, name: &str) -> Option<Str> {
    let tree = node.tree();
    tree.attribute(node.id, name).map(|attribute| tree[attribute].text.clone())
}

/// The first argument, if it is a node of the same document.
fn relative(node: &Node, args: Args) -> Option<Id> {
    node.id_of(&Node::of(&args.get(0)).ok()?)
}

fn with_methods(mut class: ClassBuilder, tables: &[Methods]) -> Value {
    for &(names, body) in tables.iter().copied().flatten() {
        for name in names {
            class = class.method(name, move |this, args| {
                let node = Node::of(this)?;
                node.tree_mut().tidy();
                body(&node, args)
            });
        }
    }
    class.build()
}

fn subclass(name: &str, parent: &'static Definition) -> ClassBuilder {
    ClassBuilder::new(name).child_of(&parent.class())
}

pub fn xml_node() -> Value {
    let class = ClassBuilder::new("XMLNode").constructor(|class, _| {
        let class = zuzu_runtime::library::class_of(class);
        let name = class.name();
        Err(Thrown::new(format!("cannot construct a {name}: nodes come from a parsed document")))
    });
    with_methods(class, &[NODE, edit::METHODS, query::METHODS])
}

pub fn dom_node() -> Value {
    subclass("DOMNode", &exports::XMLNode).build()
}

pub fn element() -> Value {
    subclass("DOMElement", &exports::DOMNode).build()
}

pub fn attribute() -> Value {
    subclass("DOMAttr", &exports::DOMNode).build()
}

pub fn comment() -> Value {
    subclass("DOMComment", &exports::DOMNode).build()
}

pub fn text_node() -> Value {
    subclass("DOMText", &exports::DOMNode).build()
}

pub fn dom_document() -> Value {
    with_methods(subclass("DOMDocument", &exports::DOMNode), &[DOCUMENT])
}

pub fn xml_document() -> Value {
    subclass("XMLDocument", &exports::DOMDocument).build()
}
