//! A node's children, attributes and siblings.

use std::collections::BTreeMap;
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

use super::{Node, Shape};
use crate::zpath::Nodes;

impl Node {
    /// A Dict's come in the order of their keys. A PairList's are Pairs.
    pub fn children(&self) -> Result<Nodes> {
        if self.shape == Shape::Leaf {
            return Ok(Nodes::new());
        }
        let this = &self.shared();
        match (self.shape, self.raw.unwrapped().kind()) {
            (Shape::Script, _) => self.ask_for_all(name!("children")),
            (Shape::Array | Shape::Unordered, _) => {
                let items = self.raw.members().into_iter().flatten().enumerate();
                items.map(|(index, item)| Node::child(this, item, (), Some(index))).collect()
            }
            (_, Kind::Dict(dict)) => {
                let entries = dict.entries().into_iter();
                entries.map(|(key, value)| Node::child(this, value, key, None)).collect()
            }
            (_, Kind::PairList(list)) => {
                let entries = list.entries().into_iter().enumerate();
                entries.map(|(index, entry)| pair(this, index, entry)).collect()
            }
            (Shape::XML_ELEMENT, _) => xml_children(this, self.list(name!("childNodes"))?),
            (Shape::XML_DOCUMENT, _) => {
                let element = self.raw.call(name!("documentElement"), &[])?;
                xml_children(this, Vec::from_iter((!element.is_null()).then_some(element)))
            }
            (Shape::KdlDocument, _) => kdl_children(this, Vec::new(), self.list(name!("nodes"))?),
            (Shape::KdlNode, _) => {
                kdl_children(this, self.list(name!("args"))?, self.list(name!("children"))?)
            }
            _ => Ok(Nodes::new()),
        }
    }

    /// The child at `position` among all of them.
    pub fn nth_child(&self, position: usize) -> Result<Option<Node>> {
        match (self.shape, self.raw.unwrapped().kind()) {
            (Shape::Array, Kind::Array(array)) => array
                .get(position)
                .map(|item| Node::child(&self.shared(), item, (), Some(position)))
                .transpose(),
            (Shape::PairList, Kind::PairList(list)) => {
                list.entry(position).map(|entry| pair(&self.shared(), position, entry)).transpose()
            }
            _ => Ok(self.children()?.into_iter().nth(position)),
        }
    }

    /// The first child whose [`index`](Self::index) is `index`.
    pub fn child_at(&self, index: f64) -> Result<Option<Node>> {
        match (self.shape, whole(index)) {
            (Shape::Script, _) => self.ask(name!("indexed_child"), &[&index.into()]),
            (Shape::Dict | Shape::Unordered, _) | (_, None) => Ok(None),
            (Shape::Xml(_), index) => {
                Ok(self.children()?.into_iter().find(|child| child.index() == index))
            }
            (_, Some(index)) => self.nth_child(index),
        }
    }

    pub fn children_named(&self, name: &Str) -> Result<Nodes> {
        match (self.shape, self.raw.unwrapped().as_dict()) {
            (Shape::Script, _) => self.script_children_named(name),
            (_, Some(dict)) => dict
                .get(name)
                .into_iter()
                .map(|value| Node::child(&self.shared(), value, name.clone(), None))
                .collect(),
            (shape, _) if shape.repeats_names() => {
                let mut children = self.children()?;
                children.retain(|child| child.key.as_text() == Some(name));
                Ok(children)
            }
            _ => Ok(Nodes::new()),
        }
    }

    fn script_children_named(&self, name: &Str) -> Result<Nodes> {
        if self.wrapper.call(name!("can_have_named_indexed_children"), &[])?.is_true()? {
            (0..u32::MAX).map_while(|nth| self.nth_named(name, nth.into()).transpose()).collect()
        } else {
            self.ask(name!("named_child"), &[&name.clone().into()]).map(Nodes::from_iter)
        }
    }

    /// `name#nth`
    pub fn nth_named(&self, name: &Str, nth: f64) -> Result<Option<Node>> {
        match (self.shape, whole(nth)) {
            (Shape::Script, _) => {
                self.ask(name!("named_indexed_child"), &[&name.clone().into(), &nth.into()])
            }
            (shape, Some(nth)) if shape.repeats_names() => {
                Ok(self.children_named(name)?.into_iter().nth(nth))
            }
            _ => Ok(None),
        }
    }

    pub fn attributes(&self) -> Result<Nodes> {
        let call = |name: &str| Ok((name.into(), self.raw.call_named(name, Args::NONE)?));
        let attributes: Vec<(Str, Value)> = match self.shape {
            Shape::Script => return self.ask_for_all(name!("attributes")),
            Shape::Pair => ["key", "value"].into_iter().map(call).collect::<Result<_>>()?,
            Shape::Time => ["year", "month", "day", "hour", "min", "sec"]
                .into_iter()
                .map(call)
                .collect::<Result<_>>()?,
            Shape::File if self.raw.call(name!("is_file"), &[])?.is_true()? => {
                entries(&self.raw.call(name!("stat"), &[])?)
            }
            Shape::KdlNode => entries(&self.raw.call(name!("props"), &[])?),
            Shape::XML_ELEMENT => {
                let attributes = self.list(name!("attributes"))?.into_iter();
                attributes
                    .map(|attribute| Ok((xml_name(&attribute)?, attribute)))
                    .collect::<Result<_>>()?
            }
            _ => return Ok(Nodes::new()),
        };
        let this = &self.shared();
        let attribute = |(index, (name, value)): (usize, (Str, Value))| {
            let index = (self.shape == Shape::KdlNode).then_some(index);
            Node::child(this, value, text!("@") + &name, index)
        };
        attributes.into_iter().enumerate().map(attribute).collect()
    }

    /// `@name` or `@*`
    pub fn attributes_named(&self, name: &Str) -> Result<Nodes> {
        let mut attributes = self.attributes()?;
        attributes.retain(|found| name.as_str() == "@*" || found.key.as_text() == Some(name));
        Ok(attributes)
    }

    pub fn next_sibling(&self) -> Result<Option<Node>> {
        self.sibling(1.0, name!("nextSibling"))
    }

    pub fn previous_sibling(&self) -> Result<Option<Node>> {
        self.sibling(-1.0, name!("previousSibling"))
    }

    fn sibling(&self, offset: f64, dom_method: &Symbol) -> Result<Option<Node>> {
        match (&self.parent, self.shape, self.index()) {
            (Some(parent), Shape::Xml(_), _) => {
                let sibling = self.raw.call(dom_method, &[])?;
                if sibling.is_null() {
                    return Ok(None);
                }
                let name = xml_name(&sibling)?;
                Node::child(parent, sibling, name, None).map(Some)
            }
            (Some(parent), _, Some(index)) => parent.child_at(index as f64 + offset),
            _ => Ok(None),
        }
    }

    /// Whether no later sibling has the same key. Only a node with an index can tell.
    pub fn is_last(&self) -> Result<Option<bool>> {
        if self.parent.is_none() || self.index().is_none() {
            return Ok(None);
        }
        let mut later = self.next_sibling()?;
        while let Some(sibling) = later.as_ref().filter(|sibling| sibling.key != self.key) {
            later = sibling.next_sibling()?;
        }
        Ok(Some(later.is_none()))
    }

    fn shared(&self) -> Rc<Node> {
        Rc::new(self.clone())
    }

    /// The items of the collection that a method of the value gives.
    fn list(&self, method: &Symbol) -> Result<Vec<Value>> {
        Ok(self.raw.call(method, &[])?.members().unwrap_or_default())
    }

    /// Asks a script's node for a child.
    fn ask(&self, method: &Symbol, args: &[&Value]) -> Result<Option<Node>> {
        let child = self.wrapper.call(method, args)?;
        (!child.is_null()).then(|| adopt(&self.shared(), child)).transpose()
    }

    fn ask_for_all(&self, method: &Symbol) -> Result<Nodes> {
        let (this, children) = (self.shared(), self.wrapper.call(method, &[])?);
        children.members().into_iter().flatten().map(|child| adopt(&this, child)).collect()
    }
}

fn adopt(parent: &Rc<Node>, child: Value) -> Result<Node> {
    if let Some(node) = child.native::<Node>() {
        return Ok(node.clone());
    }
    // A script's node refers to its parent weakly unless it is told to hold it.
    child.call(name!("hold_parent"), &[&parent.wrapper])?;
    Node::of_script(child, Some(Rc::clone(parent)))
}

fn whole(index: f64) -> Option<usize> {
    (index >= 0.0 && index.fract() == 0.0).then_some(index as usize)
}

fn pair(list: &Rc<Node>, index: usize, (key, value): (Str, Value)) -> Result<Node> {
    Node::child(list, Pair { key: key.clone(), value }.into(), key, Some(index))
}

fn entries(collection: &Value) -> Vec<(Str, Value)> {
    match collection.kind() {
        Kind::Dict(dict) => dict.entries(),
        Kind::PairList(list) => list.entries(),
        _ => Vec::new(),
    }
}

fn xml_name(node: &Value) -> Result<Str> {
    node.call(name!("nodeName"), &[])?.to_str()
}

fn xml_children(parent: &Rc<Node>, children: Vec<Value>) -> Result<Nodes> {
    let mut counts = BTreeMap::<Str, usize>::new();
    let numbered = |child: Value| {
        let name = xml_name(&child)?;
        let count = counts.entry(name.clone()).or_default();
        *count += 1;
        Node::child(parent, child, name, Some(*count - 1))
    };
    children.into_iter().map(numbered).collect()
}

/// The arguments, which have no names, and then the nodes.
fn kdl_children(parent: &Rc<Node>, arguments: Vec<Value>, nodes: Vec<Value>) -> Result<Nodes> {
    let unnamed = arguments.len();
    let child = |(index, child): (usize, Value)| {
        let name = if index < unnamed { Value::NULL } else { child.call(name!("name"), &[])? };
        Node::child(parent, child, name, Some(index))
    };
    arguments.into_iter().chain(nodes).enumerate().map(child).collect()
}
