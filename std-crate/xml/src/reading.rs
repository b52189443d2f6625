//! The methods that only read a node or its neighbours.

use zuzu_std_core::prelude::*;

use super::classes::kind_name;
use super::node::Node;
use super::tree::Id;
use super::{DOMAttr, DOMElement, XMLDocument, XMLNode, or_empty};

#[library::methods(READING)]
impl XMLNode {
    /// Its name with any prefix, or one such as `#text` for a node that has none.
    #[name("nodeName", "tagName")]
    pub fn nodeName(&self) -> Result<Str> {
        Ok(self.node()?.content().name.clone())
    }

    /// Its name without any prefix.
    pub fn localName(&self) -> Result<Str> {
        Ok(self.node()?.content().local_name().into())
    }

    /// The URI of its namespace, or null.
    pub fn namespaceURI(&self) -> Result<Option<Str>> {
        let node = self.node()?;
        Ok(node.tree().namespace(node.id))
    }

    /// The DOM's number for its kind, as text, such as `"1"` for an element.
    pub fn nodeType(&self) -> Result<Str> {
        Ok((self.node()?.content().kind as u8).to_string().into())
    }

    /// Its kind as a word, such as `element` or `text`.
    pub fn nodeKind(&self) -> Result<Str> {
        Ok(kind_name(self.node()?.content().kind).into())
    }

    /// Text that tells it from every other living node.
    #[name("uniqueKey", "unique_id")]
    pub fn uniqueKey(&self) -> Result<Str> {
        Ok(self.node()?.key().into())
    }

    /// Its own text, or null for an element or a document.
    pub fn nodeValue(&self) -> Result<Option<Str>> {
        let node = self.node()?;
        let content = node.content();
        Ok((!content.can_have_children()).then(|| content.text.clone()))
    }

    /// Its text, or all the text inside it.
    #[name("textContent", "data")]
    pub fn textContent(&self) -> Result<Str> {
        let node = self.node()?;
        Ok(node.tree().text_content(node.id))
    }

    /// Its markup, indented if `pretty`.
    #[name("toXML", "to_String")]
    pub fn toXML(&self, pretty: Option<bool>) -> Result<Str> {
        Ok(self.node()?.to_xml(pretty.unwrap_or(false)).into())
    }

    /// The node that it is in, or null.
    pub fn parentNode(&self) -> Result<Option<XMLNode>> {
        Ok(self.node()?.one(|tree, id| tree.links(id).parent))
    }

    /// Its first child of any kind, or null.
    pub fn firstChild(&self) -> Result<Option<XMLNode>> {
        Ok(self.node()?.one(|tree, id| tree.links(id).first_child))
    }

    /// Its last child of any kind, or null.
    pub fn lastChild(&self) -> Result<Option<XMLNode>> {
        Ok(self.node()?.one(|tree, id| tree.links(id).last_child))
    }

    /// The node after it in its parent, or null.
    pub fn nextSibling(&self) -> Result<Option<XMLNode>> {
        Ok(self.node()?.one(|tree, id| tree.links(id).next))
    }

    /// The node before it in its parent, or null.
    pub fn previousSibling(&self) -> Result<Option<XMLNode>> {
        Ok(self.node()?.one(|tree, id| tree.links(id).previous))
    }

    /// The document that it belongs to.
    pub fn ownerDocument(&self) -> Result<XMLDocument> {
        Ok(self.node()?.at(Id::DOCUMENT).object())
    }

    /// Its children of every kind.
    pub fn childNodes(&self) -> Result<ArrayRef<XMLNode>> {
        Ok(self.node()?.all(|tree, id| tree.children(id).collect()))
    }

    /// Those of its children that are elements.
    pub fn children(&self) -> Result<ArrayRef<DOMElement>> {
        Ok(self.node()?.all(|tree, id| tree.child_elements(id).collect()))
    }

    /// 1 if it has any child, and otherwise 0.
    pub fn hasChildNodes(&self) -> Result<f64> {
        let node = self.node()?;
        Ok(node.tree().links(node.id).first_child.is_some().into())
    }

    /// The nodes of its attributes.
    pub fn attributes(&self) -> Result<ArrayRef<DOMAttr>> {
        Ok(self.node()?.all(|tree, id| tree.links(id).attributes.clone()))
    }

    /// The names of its attributes, sorted.
    pub fn attributeNames(&self) -> Result<ArrayRef<Str>> {
        let node = self.node()?;
        let tree = node.tree();
        let attributes = &tree.links(node.id).attributes;
        let mut names: Vec<Str> = attributes.iter().map(|&id| tree[id].name.clone()).collect();
        names.sort();
        Ok(names.into_iter().collect())
    }

    /// The text of its attribute `id`, which is empty if it has none.
    pub fn id(&self) -> Result<Str> {
        Ok(attribute_text(&self.node()?, "id").unwrap_or_default())
    }

    /// The text of an attribute, which is empty if it has none of that name.
    pub fn getAttribute(&self, name: Option<&Str>) -> Result<Str> {
        Ok(attribute_text(&self.node()?, or_empty(name).as_str()).unwrap_or_default())
    }

    /// 1 if it has an attribute of this name, and otherwise 0.
    pub fn hasAttribute(&self, name: Option<&Str>) -> Result<f64> {
        Ok(attribute_text(&self.node()?, or_empty(name).as_str()).is_some().into())
    }

    /// 1 if `other` is this very node, and otherwise 0.
    pub fn isSameNode(&self, other: Option<&Data>) -> Result<f64> {
        let node = self.node()?;
        Ok((relative(&node, other) == Some(node.id)).into())
    }

    /// 1 if `other` is a node with the same markup, and otherwise 0.
    pub fn isEqualNode(&self, other: Option<&Data>) -> Result<f64> {
        let node = self.node()?;
        Ok(as_node(other).is_some_and(|other| other.to_xml(false) == node.to_xml(false)).into())
    }

    /// 1 if `other` is this node or is inside it, and otherwise 0.
    pub fn contains(&self, other: Option<&Data>) -> Result<f64> {
        let node = self.node()?;
        let is_inside = |id| node.tree().lineage(id).any(|up| up == node.id);
        Ok(relative(&node, other).is_some_and(is_inside).into())
    }
}

fn attribute_text(node: &Node, name: &str) -> Option<Str> {
    let tree = node.tree();
    tree.attribute(node.id, name).map(|attribute| tree[attribute].text.clone())
}

fn as_node(argument: Option<&Data>) -> Option<Node> {
    Node::of(argument?).ok()
}

/// The id of an argument, if it is a node of the same document.
fn relative(node: &Node, other: Option<&Data>) -> Option<Id> {
    node.id_of(&as_node(other)?)
}
