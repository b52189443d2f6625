//! Nodes as scripts hold them.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use zuzu_runtime::trace::{Trace, Tracer};
use zuzu_std_core::prelude::*;

use super::tree::{Content, Edge, Id, NodeKind, Tree};
use super::{DOMAttr, DOMComment, DOMElement, DOMNode, DOMText, XMLDocument, serialize};

/// A node, which keeps its whole document alive.
#[derive(Clone)]
pub struct Node {
    tree: Rc<RefCell<Tree>>,
    pub id: Id,
}

/// What a node's object holds. It changes when the node moves to another document.
struct Held(RefCell<Node>);

impl Trace for Held {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.try_borrow().iter().for_each(|node| node.tree.trace(tracer));
    }
}

impl Parameter<'_> for Node {
    const TAKES: &'static str = "Value<XMLNode>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        Node::of(value)
    }
}

impl Node {
    pub fn document(tree: Tree) -> Node {
        Node { tree: Rc::new(RefCell::new(tree)), id: Id::DOCUMENT }
    }

    pub fn of(object: &Value) -> Result<Node> {
        Ok(object.expect_native::<Held>("XMLNode")?.0.borrow().clone())
    }

    pub fn tree(&self) -> Ref<'_, Tree> {
        self.tree.borrow()
    }

    pub fn tree_mut(&self) -> RefMut<'_, Tree> {
        self.tree.borrow_mut()
    }

    pub fn content(&self) -> Ref<'_, Content> {
        Ref::map(self.tree(), |tree| &tree[self.id])
    }

    /// Another node of the same document.
    pub fn at(&self, id: Id) -> Node {
        Node { tree: Rc::clone(&self.tree), id }
    }

    /// The id of `other`, if it belongs to the same document.
    pub fn id_of(&self, other: &Node) -> Option<Id> {
        Rc::ptr_eq(&self.tree, &other.tree).then_some(other.id)
    }

    /// A name that no other living node has.
    pub fn key(&self) -> String {
        format!("xml:{:x}:{}", Rc::as_ptr(&self.tree).addr(), self.id.index())
    }

    pub fn to_xml(&self, pretty: bool) -> String {
        serialize::to_xml(&self.tree(), self.id, pretty)
    }

    /// The node's object. It is the same one for as long as anything holds it. `T` must be a class
    /// that this kind of node has.
    pub fn object<T: Boxed>(&self) -> T {
        let known = self.content().object.load();
        if !known.is_null() {
            return known.cast();
        }
        let class = match self.content().kind {
            NodeKind::Element => DOMElement::class(),
            NodeKind::Attribute => DOMAttr::class(),
            NodeKind::Text => DOMText::class(),
            NodeKind::Comment => DOMComment::class(),
            NodeKind::Document => XMLDocument::class(),
            NodeKind::Instruction => DOMNode::class(),
        };
        let object = class.wrap(Held(self.clone().into()));
        self.tree_mut()[self.id].object = object.weak();
        object.cast()
    }

    /// The object of the node that `find` picks.
    pub fn one<T: Boxed>(&self, find: impl FnOnce(&Tree, Id) -> Option<Id>) -> Option<T> {
        let found = find(&self.tree(), self.id);
        found.map(|id| self.at(id).object())
    }

    /// An Array of the objects of the nodes that `find` picks.
    pub fn all<T: Boxed + Into<Value>>(
        &self,
        find: impl FnOnce(&Tree, Id) -> Vec<Id>,
    ) -> ArrayRef<T> {
        let found = find(&self.tree(), self.id);
        found.into_iter().map(|id| self.at(id).object()).collect()
    }

    /// A new node of the same document.
    pub fn create(&self, content: Content) -> Node {
        let id = self.tree_mut().add(content);
        self.at(id)
    }

    /// Copies `original` and its attributes into this document. `copied` is told of each node.
    pub fn copy_of(&self, original: &Node, deep: bool, copied: fn(&Node, &Node)) -> Node {
        let copy = |id| {
            let content = {
                let source = &original.tree()[id];
                Content::new(source.kind, source.name.clone(), source.text.clone())
            };
            let copy = self.create(content);
            copied(&original.at(id), &copy);
            copy.id
        };
        let copy_with_attributes = |id| {
            let element = copy(id);
            let attributes = original.tree().links(id).attributes.clone();
            for attribute in attributes.into_iter().map(copy) {
                self.tree_mut().attach(element, attribute);
            }
            element
        };

        let top = copy_with_attributes(original.id);
        if deep {
            let edges: Vec<Edge> = original.tree().walk(original.id).skip(1).collect();
            let mut parent = top;
            for edge in edges {
                parent = match edge {
                    Edge::Open(id) => {
                        let child = copy_with_attributes(id);
                        self.tree_mut().insert(parent, child, None);
                        child
                    }
                    Edge::Close(_) => self.tree().links(parent).parent.unwrap_or(top),
                };
            }
        }
        self.at(top)
    }

    /// Takes `other` from its parent, moves it to this document if need be, and gives its id here.
    pub fn adopt(&self, other: &Node) -> Id {
        other.tree_mut().detach(other.id);
        self.id_of(other).unwrap_or_else(|| self.copy_of(other, true, Node::hand_over).id)
    }

    /// Makes this node's object stand for `heir` from now on.
    fn hand_over(&self, heir: &Node) {
        let weak = std::mem::take(&mut self.tree_mut()[self.id].object);
        if let Some(held) = weak.load().native::<Held>() {
            held.0.replace(heir.clone());
        }
        heir.tree_mut()[heir.id].object = weak;
    }
}
