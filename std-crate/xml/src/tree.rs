//! The nodes of one document, and the links between them.
//!
//! Nodes live in one vector. So a child can reach its parent without a cycle of references, and
//! nothing here recurses, however deep the document is.

use std::cell::OnceCell;
use std::iter;
use std::ops::{Index, IndexMut};

use zuzu_runtime::cycles::Weight;
use zuzu_runtime::trace::{Trace, Tracer};
use zuzu_runtime::{Str, Value, text};

use super::prolog::Prolog;

const NODE_BYTES: usize = size_of::<(Content, Links)>();

/// Fewer bytes than this are not worth looking for.
const MIN_GROWTH: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Id(u32);

impl Id {
    pub const DOCUMENT: Id = Id(0);
    /// The declaration of the prefix `xml`, which is in force everywhere and written nowhere.
    pub const XML_NAMESPACE: Id = Id(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Numbered as the DOM numbers them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Element = 1,
    Attribute = 2,
    Text = 3,
    Instruction = 7,
    Comment = 8,
    Document = 9,
}

pub struct Content {
    pub kind: NodeKind,
    pub name: Str,
    /// Empty in an element or a document.
    pub text: Str,
    /// A weak reference to the object that scripts know this node by.
    pub object: Value,
}

impl Content {
    pub fn element(name: Str) -> Content {
        Content::new(NodeKind::Element, name, Str::EMPTY)
    }

    pub fn text(text: Str) -> Content {
        Content::new(NodeKind::Text, text!("#text"), text)
    }

    pub fn comment(text: Str) -> Content {
        Content::new(NodeKind::Comment, text!("#comment"), text)
    }

    pub fn new(kind: NodeKind, name: Str, text: Str) -> Content {
        Content { kind, name, text, object: Value::NULL }
    }

    pub fn can_have_children(&self) -> bool {
        matches!(self.kind, NodeKind::Element | NodeKind::Document)
    }

    pub fn is_text(&self) -> bool {
        self.kind == NodeKind::Text
    }

    pub fn prefix(&self) -> Option<&str> {
        self.name.as_str().split_once(':').map(|(prefix, _)| prefix)
    }

    pub fn local_name(&self) -> &str {
        self.name.as_str().split_once(':').map_or(self.name.as_str(), |(_, local)| local)
    }

    /// The prefix that this attribute declares, which is empty for the default namespace.
    pub fn declared_prefix(&self) -> Option<&str> {
        match self
            .name
            .as_str()
            .strip_prefix("xmlns")
            .filter(|_| self.kind == NodeKind::Attribute)?
        {
            "" => Some(""),
            rest => rest.strip_prefix(':'),
        }
    }
}

#[derive(Default)]
pub struct Links {
    pub parent: Option<Id>,
    pub previous: Option<Id>,
    pub next: Option<Id>,
    pub first_child: Option<Id>,
    pub last_child: Option<Id>,
    pub attributes: Vec<Id>,
}

/// A step of a walk, which passes each node on the way down and again on the way up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Open(Id),
    Close(Id),
}

#[derive(Default)]
pub struct Tree {
    pub prolog: Prolog,
    nodes: Vec<(Content, Links)>,
    /// The place of each node in document order. Any change to the links forgets it.
    ranks: OnceCell<Vec<u32>>,
    /// The places of nodes that have been freed.
    vacant: Vec<Id>,
    /// The bytes that have been added since then.
    growth: usize,
    weight: Weight,
}

impl Trace for Tree {
    fn trace(&self, tracer: &mut Tracer) {
        self.nodes.iter().for_each(|(content, _)| content.object.trace(tracer));
    }
}

impl Index<Id> for Tree {
    type Output = Content;

    fn index(&self, id: Id) -> &Content {
        &self.nodes[id.index()].0
    }
}

impl IndexMut<Id> for Tree {
    fn index_mut(&mut self, id: Id) -> &mut Content {
        &mut self.nodes[id.index()].0
    }
}

impl Tree {
    pub fn new() -> Tree {
        let mut tree = Tree::default();
        tree.add(Content::new(NodeKind::Document, text!("#document"), Str::EMPTY));
        let xml = text!("http://www.w3.org/XML/1998/namespace");
        tree.add(Content::new(NodeKind::Attribute, text!("xmlns:xml"), xml));
        tree
    }

    /// Makes a node that has no parent yet.
    pub fn add(&mut self, content: Content) -> Id {
        self.ranks.take();
        self.growth += NODE_BYTES + content.text.as_str().len();
        if let Some(id) = self.vacant.pop() {
            self[id] = content;
            return id;
        }
        let id = u32::try_from(self.nodes.len()).expect("memory runs out before the ids do");
        self.nodes.push((content, Links::default()));
        self.weight.set(NODE_BYTES * self.nodes.capacity());
        Id(id)
    }

    /// Once it has grown enough, frees each detached part in which no node has an object. Any id
    /// of such a node that the caller still has may come to mean another.
    pub fn tidy(&mut self) {
        if self.growth < MIN_GROWTH.max(NODE_BYTES * self.nodes.len() / 2) {
            return;
        }
        let is_held = |top| self.with_attributes(top).any(|id| !self[id].object.load().is_null());
        let is_fixed = |top| matches!(top, Id::DOCUMENT | Id::XML_NAMESPACE);
        let loose = self.tops().filter(|&top| !is_fixed(top) && !is_held(top));
        self.vacant = loose.flat_map(|top| self.with_attributes(top)).collect();
        for id in &self.vacant {
            self.nodes[id.index()] = (Content::text(Str::EMPTY), Links::default());
        }
        self.growth = 0;
    }

    /// The nodes that have no parent.
    fn tops(&self) -> impl Iterator<Item = Id> {
        (0..).map(Id).take(self.nodes.len()).filter(|&id| self.links(id).parent.is_none())
    }

    /// The [`subtree`](Self::subtree), with each element's attributes after it.
    fn with_attributes(&self, top: Id) -> impl Iterator<Item = Id> {
        self.subtree(top)
            .flat_map(|id| iter::once(id).chain(self.links(id).attributes.iter().copied()))
    }

    pub fn links(&self, id: Id) -> &Links {
        &self.nodes[id.index()].1
    }

    fn links_mut(&mut self, id: Id) -> &mut Links {
        self.ranks.take();
        &mut self.nodes[id.index()].1
    }

    /// Makes the parentless `child` a child of `parent`, in front of `next` or else last.
    pub fn insert(&mut self, parent: Id, child: Id, next: Option<Id>) {
        let previous = next.map_or(self.links(parent).last_child, |next| self.links(next).previous);
        self.links_mut(child).parent = Some(parent);
        self.join(parent, previous, Some(child));
        self.join(parent, Some(child), next);
    }

    /// Gives `element` an attribute that has no element yet.
    pub fn attach(&mut self, element: Id, attribute: Id) {
        self.links_mut(attribute).parent = Some(element);
        self.links_mut(element).attributes.push(attribute);
    }

    /// Takes a child, or an attribute, from its parent.
    pub fn detach(&mut self, id: Id) {
        let links = self.links_mut(id);
        let Some(parent) = links.parent.take() else { return };
        let (previous, next) = (links.previous.take(), links.next.take());
        if self[id].kind == NodeKind::Attribute {
            self.links_mut(parent).attributes.retain(|&attribute| attribute != id);
        } else {
            self.join(parent, previous, next);
        }
    }

    fn join(&mut self, parent: Id, left: Option<Id>, right: Option<Id>) {
        match left {
            Some(left) => self.links_mut(left).next = right,
            None => self.links_mut(parent).first_child = right,
        }
        match right {
            Some(right) => self.links_mut(right).previous = left,
            None => self.links_mut(parent).last_child = left,
        }
    }

    pub fn children(&self, id: Id) -> impl Iterator<Item = Id> {
        iter::successors(self.links(id).first_child, |&child| self.links(child).next)
    }

    pub fn child_elements(&self, id: Id) -> impl Iterator<Item = Id> {
        self.children(id).filter(|&child| self[child].kind == NodeKind::Element)
    }

    /// The node, its parent, and so on up.
    pub fn lineage(&self, id: Id) -> impl Iterator<Item = Id> {
        iter::successors(Some(id), |&id| self.links(id).parent)
    }

    pub fn walk(&self, top: Id) -> impl Iterator<Item = Edge> {
        iter::successors(Some(Edge::Open(top)), move |&edge| match edge {
            Edge::Open(id) => Some(self.links(id).first_child.map_or(Edge::Close(id), Edge::Open)),
            Edge::Close(id) if id == top => None,
            Edge::Close(id) => {
                let links = self.links(id);
                links.next.map(Edge::Open).or(links.parent.map(Edge::Close))
            }
        })
    }

    /// The node and then its descendants, in document order.
    pub fn subtree(&self, top: Id) -> impl Iterator<Item = Id> {
        self.walk(top).filter_map(|edge| if let Edge::Open(id) = edge { Some(id) } else { None })
    }

    pub fn attribute(&self, element: Id, name: &str) -> Option<Id> {
        self.links(element).attributes.iter().copied().find(|&id| self[id].name.as_str() == name)
    }

    /// The declarations of namespaces around a node, nearest first.
    pub fn declarations(&self, id: Id) -> impl Iterator<Item = Id> {
        let attributes = self.lineage(id).flat_map(|scope| &self.links(scope).attributes).copied();
        attributes.chain([Id::XML_NAMESPACE]).filter(|&id| self[id].declared_prefix().is_some())
    }

    /// The namespace that a prefix stands for at a node.
    pub fn resolve(&self, prefix: &str, at: Id) -> Option<Str> {
        let found = self.declarations(at).find(|&id| self[id].declared_prefix() == Some(prefix))?;
        Some(self[found].text.clone())
    }

    /// The namespace that the node's prefix, or its lack of one, stands for where it is.
    pub fn namespace(&self, id: Id) -> Option<Str> {
        self.resolve(self[id].prefix().unwrap_or_default(), id)
    }

    pub fn text_content(&self, id: Id) -> Str {
        if !self[id].can_have_children() {
            return self[id].text.clone();
        }
        let texts = self.subtree(id).map(|id| &self[id]).filter(|node| node.kind == NodeKind::Text);
        texts.fold(Str::EMPTY, |all, node| all + &node.text)
    }

    /// Puts nodes in document order, each once.
    pub fn sort(&self, ids: &mut Vec<Id>) {
        if ids.len() > 1 {
            let ranks = self.ranks.get_or_init(|| self.rank_all());
            ids.sort_by_key(|id| ranks[id.index()]);
            ids.dedup();
        }
    }

    fn rank_all(&self) -> Vec<u32> {
        let ordered = self.tops().flat_map(|top| self.with_attributes(top));
        let mut ranks = vec![0; self.nodes.len()];
        ordered.zip(0..).for_each(|(id, rank)| ranks[id.index()] = rank);
        ranks
    }
}
