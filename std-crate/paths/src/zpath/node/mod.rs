//! A value, and the way to it from the root.

mod children;
mod identity;
mod reading;
mod shape;
mod writing;

use std::rc::Rc;

pub use identity::{ancestors, descendants, distinct, first_sighting, keep_common};
pub use shape::Shape;
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

/// Made for each value that a path visits, so it is small, and only parents are on the heap.
#[derive(Clone)]
pub struct Node {
    raw: Value,
    /// What `raw` was found inside: a CBOR `TaggedValue`, a script's own node, or null.
    wrapper: Value,
    parent: Option<Rc<Node>>,
    /// Null for an item of a list. An attribute's starts with `@`.
    key: Value,
    position: Option<u32>,
    shape: Shape,
}

traced! { Node { raw, wrapper, parent, key } }

impl Node {
    /// The node for a value that stands alone. An object that is a node stands for itself.
    pub fn of(value: Value) -> Result<Node> {
        if value.as_object().is_none() {
            return Ok(Node::bare(Shape::of_builtin(&value), value, Value::NULL));
        }
        if let Some(node) = value.native::<Node>() {
            return Ok(node.clone());
        }
        if shape::is_script_node(&value) {
            stack::check()?;
            let parent = value.call(name!("parent"), &[])?;
            let parent = (!parent.is_null()).then(|| Node::of(parent).map(Rc::new)).transpose()?;
            return Node::of_script(value, parent);
        }
        if shape::is_tagged(&value) {
            stack::check()?;
            let mut node = Node::of(value.key(&text!("value"))?)?;
            if node.shape != Shape::Script {
                node.wrapper = value;
            }
            return Ok(node);
        }
        Ok(Node::bare(Shape::of_object(&value), value, Value::NULL))
    }

    /// The node that a query of `value` starts from, which for an XML document is its element.
    pub fn root(value: &Value) -> Result<Node> {
        let node = Node::of(value.clone())?;
        if node.shape != Shape::XML_DOCUMENT || value.native::<Node>().is_some() {
            return Ok(node);
        }
        let element = node.raw.call(name!("documentElement"), &[])?;
        if element.is_null() { Ok(node) } else { Node::of(element) }
    }

    fn bare(shape: Shape, raw: Value, wrapper: Value) -> Node {
        Node { raw, wrapper, parent: None, key: Value::NULL, position: None, shape }
    }

    fn of_script(object: Value, parent: Option<Rc<Node>>) -> Result<Node> {
        Ok(Node {
            raw: object.call(name!("raw"), &[])?,
            key: object.call(name!("key"), &[])?,
            position: object.call(name!("ix"), &[])?.as_num().map(|index| index as u32),
            wrapper: object,
            parent,
            shape: Shape::Script,
        })
    }

    /// The node for a value inside `parent`.
    fn child(
        parent: &Rc<Node>,
        value: Value,
        key: impl Into<Value>,
        position: Option<usize>,
    ) -> Result<Node> {
        let mut node = Node::of(value)?;
        node.parent = Some(Rc::clone(parent));
        node.key = key.into();
        node.position = position.map(|position| position as u32);
        Ok(node)
    }

    pub fn raw(&self) -> &Value {
        &self.raw
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn parent(&self) -> Option<&Node> {
        self.parent.as_deref()
    }

    pub fn key(&self) -> &Value {
        &self.key
    }

    /// The place among the parent's children; for XML, among those of the same name.
    pub fn index(&self) -> Option<usize> {
        let is_unordered = self.parent().is_some_and(|parent| parent.shape == Shape::Unordered);
        self.position.filter(|_| !is_unordered).map(|position| position as usize)
    }

    /// The script's own node object, if that is what this is.
    pub fn script_object(&self) -> Option<&Value> {
        (self.shape == Shape::Script).then_some(&self.wrapper)
    }
}

impl Drop for Node {
    /// Frees the ancestors in a loop, since data can nest deeper than the stack allows.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut ancestor) = next.and_then(Rc::into_inner) {
            next = ancestor.parent.take();
        }
    }
}
