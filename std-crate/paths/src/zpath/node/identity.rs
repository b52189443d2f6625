//! When two nodes are the same one, and the walks that depend on that.
//!
//! A collection is the same node wherever it is found. Anything else is known by its parent and
//! its place there. So, as upstream has it, all values without a parent count as one node.

use std::collections::{HashSet, VecDeque};
use std::hash::{Hash, Hasher};
use std::iter::successors;

use foldhash::fast::FixedState;
use zuzu_runtime::prelude::*;

use super::{Node, Shape};
use crate::zpath::Nodes;

impl Node {
    fn address(&self) -> Option<u64> {
        let is_shared = match self.shape {
            Shape::Leaf => false,
            Shape::KdlDocument | Shape::KdlNode => true,
            _ => self.raw.item_count().is_some(),
        };
        is_shared.then(|| self.raw.bits())
    }

    /// This node and its ancestors, up to the first that has an address.
    fn route(&self) -> impl Iterator<Item = &Node> {
        successors(Some(self), |node| node.parent().filter(|_| node.address().is_none()))
    }

    fn marks(&self) -> impl Iterator<Item = Mark<'_>> {
        self.route().map(|node| match node.address() {
            Some(address) => Mark::Address(address),
            None => Mark::Place(node.key.as_str(), node.position),
        })
    }

    /// Text that is the same for the same node.
    pub fn id(&self) -> String {
        let mut parts: Vec<String> = self
            .marks()
            .map(|mark| match mark {
                Mark::Address(address) => format!("ref:{address:x}"),
                Mark::Place(None, None) => "root".to_owned(),
                Mark::Place(Some(key), None) => key.to_owned(),
                Mark::Place(key, Some(position)) => format!("{}#{position}", key.unwrap_or("")),
            })
            .collect();
        parts.reverse();
        parts.join("/")
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Mark<'a> {
    Address(u64),
    Place(Option<&'a str>, Option<u32>),
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.marks().eq(other.marks())
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.marks().for_each(|mark| mark.hash(state));
    }
}

/// Keeps the first of each node.
pub fn distinct(mut nodes: Nodes) -> Nodes {
    if nodes.len() > 1 {
        let mut seen = HashSet::with_capacity_and_hasher(nodes.len(), FixedState::default());
        let is_new: Vec<bool> = nodes.iter().map(|node| seen.insert(node)).collect();
        let mut is_new = is_new.into_iter();
        nodes.retain(|_| is_new.next() == Some(true));
    }
    nodes
}

/// Keeps the nodes that are among `others` too.
pub fn keep_common(nodes: &mut Nodes, others: &[Node]) {
    let others: HashSet<&Node, FixedState> = others.iter().collect();
    nodes.retain(|node| others.contains(node));
}

/// The ancestors of each node, nearest first.
pub fn ancestors(of: &[Node]) -> Nodes {
    let mut seen = HashSet::with_hasher(FixedState::default());
    let all = of.iter().flat_map(|node| successors(node.parent(), |ancestor| ancestor.parent()));
    all.filter(|&ancestor| seen.insert(ancestor)).cloned().collect()
}

/// A test that refuses a collection which it has passed before. Among the children of distinct
/// parents, nothing else can repeat.
pub fn first_sighting() -> impl FnMut(&Node) -> bool {
    let mut seen = HashSet::with_hasher(FixedState::default());
    move |node| node.address().is_none_or(|address| seen.insert(address))
}

/// Those that are `wanted` of the nodes and all below them, breadth first. A collection is
/// entered once, so a cycle ends.
pub fn descendants(of: &[Node], wanted: impl Fn(&Node) -> Result<bool>) -> Result<Nodes> {
    let mut is_new = first_sighting();
    let (mut found, mut unopened) = (Nodes::new(), VecDeque::new());
    let mut siblings = of.to_vec();
    loop {
        for node in siblings.into_iter().filter(&mut is_new) {
            if wanted(&node)? {
                found.push(node.clone());
            }
            if node.shape != Shape::Leaf {
                unopened.push_back(node);
            }
        }
        let Some(parent) = unopened.pop_front() else { break };
        siblings = parent.children()?;
    }
    // One start may lie below another.
    Ok(if of.len() > 1 { distinct(found) } else { found })
}
