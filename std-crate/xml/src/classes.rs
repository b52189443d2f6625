//! The classes of nodes.

use zuzu_std_core::prelude::*;

use super::edit::{checked_name, checked_text};
use super::node::Node;
use super::or_empty;
use super::tree::{Content, NodeKind};

/// Any node of an XML document.
#[library::class(parts(READING, EDITING, SEARCHING))]
impl XMLNode {
    /// Always throws, since nodes come from a document.
    #[constructor]
    pub fn construct(class: &Handle<Class>, _arguments: &[&Data], _named: Named) -> Result<Value> {
        let name = class.name();
        Err(Thrown::new(format!("cannot construct a {name}: nodes come from a parsed document")))
    }

    /// Its node. Every method starts here, while no id is held, so the tree can be tidied.
    pub(crate) fn node(&self) -> Result<Node> {
        let node = Node::of(self)?;
        node.tree_mut().tidy();
        Ok(node)
    }
}

/// The parent of the classes of nodes, and the class of a processing instruction.
#[library::class(extends = XMLNode)]
impl DOMNode {}

/// An element.
#[library::class(extends = DOMNode)]
impl DOMElement {}

/// An attribute of an element.
#[library::class(extends = DOMNode)]
impl DOMAttr {}

/// A comment.
#[library::class(extends = DOMNode)]
impl DOMComment {}

/// A run of text.
#[library::class(extends = DOMNode)]
impl DOMText {}

/// The node at the top of a document, which can make others.
#[library::class(extends = DOMNode)]
impl DOMDocument {
    /// The outermost element, or null if there is none.
    pub fn documentElement(&self) -> Result<Option<DOMElement>> {
        Ok(self.node()?.one(|tree, id| tree.child_elements(id).next()))
    }

    /// A new element, which has no parent yet.
    pub fn createElement(&self, name: Option<&Str>) -> Result<DOMElement> {
        Ok(self.node()?.create(Content::element(checked_name(or_empty(name))?)).object())
    }

    /// A new text node, which has no parent yet.
    #[name("createTextNode", "createCDATASection")]
    pub fn createTextNode(&self, text: Option<&Str>) -> Result<DOMText> {
        Ok(self.node()?.create(Content::text(or_empty(text))).object())
    }

    /// A new comment, which has no parent yet.
    pub fn createComment(&self, text: Option<&Str>) -> Result<DOMComment> {
        let node = self.node()?;
        Ok(node.create(Content::comment(checked_text(NodeKind::Comment, or_empty(text))?)).object())
    }
}

/// A document, as `XML.parse` and `XML.load` give it.
#[library::class(extends = DOMDocument)]
impl XMLDocument {}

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
