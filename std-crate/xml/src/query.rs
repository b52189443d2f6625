//! The methods that search a document.

use zuzu_std_core::prelude::*;

use super::node::Node;
use super::tree::{Id, NodeKind};
use super::{DOMElement, XMLNode, or_empty, selector, xpath};

#[library::methods(SEARCHING)]
impl XMLNode {
    /// The nodes that an XPath finds from here.
    pub fn findnodes(&self, xpath: Option<&Str>) -> Result<ArrayRef<XMLNode>> {
        let node = self.node()?;
        let found = find(&node, or_empty(xpath).as_str())?;
        Ok(node.all(|_, _| found))
    }

    /// What an XPath finds or computes from here, as text.
    pub fn findvalue(&self, xpath: Option<&Str>) -> Result<Str> {
        let node = self.node()?;
        let tree = node.tree();
        Ok(xpath::evaluate(or_empty(xpath).as_str(), &tree, node.id)?.to_text(&tree))
    }

    /// The nodes that a CSS selector finds.
    pub fn querySelectorAll(&self, selector: Option<&Str>) -> Result<ArrayRef<XMLNode>> {
        let node = self.node()?;
        let found = select(&node, selector)?;
        Ok(node.all(|_, _| found))
    }

    /// The first node that a CSS selector finds, or null.
    pub fn querySelector(&self, selector: Option<&Str>) -> Result<Option<XMLNode>> {
        let node = self.node()?;
        let found = select(&node, selector)?;
        Ok(node.one(|_, _| found.first().copied()))
    }

    /// The nodes inside it that have this name, or for `*` all the elements.
    pub fn getElementsByTagName(&self, name: Option<&Str>) -> Result<ArrayRef<XMLNode>> {
        let name = or_empty(name);
        Ok(self.node()?.all(|tree, id| {
            let is_wanted = |&id: &Id| match name.as_str() {
                "*" => tree[id].kind == NodeKind::Element,
                _ => tree[id].name == name,
            };
            tree.subtree(id).skip(1).filter(is_wanted).collect()
        }))
    }

    /// The first element from here down that has this `id`, or null.
    pub fn getElementById(&self, id: Option<&Str>) -> Result<Option<DOMElement>> {
        let wanted = or_empty(id);
        Ok(self.node()?.one(|tree, top| {
            tree.subtree(top)
                .find(|&id| tree.attribute(id, "id").is_some_and(|id| tree[id].text == wanted))
        }))
    }

    /// Calls `callback` with each node inside it, in order. A document visits itself too.
    pub fn visitEach(&self, callback: Callback<XMLNode>) -> Result<()> {
        let node = self.node()?;
        let skipped = usize::from(node.id != Id::DOCUMENT);
        let visited = node.tree().subtree(node.id).skip(skipped).collect();
        objects(&node, visited)
            .iter()
            .try_for_each(|object| callback.call(object.clone()).map(drop))
    }

    /// The first node inside it that passes `test`, or null.
    pub fn findFirst(&self, test: Callback<XMLNode>) -> Result<Option<XMLNode>> {
        let node = self.node()?;
        let candidates = {
            let tree = node.tree();
            match tree.child_elements(node.id).next() {
                Some(root) if node.id == Id::DOCUMENT => tree.subtree(root).collect(),
                _ => tree.subtree(node.id).skip(1).collect(),
            }
        };
        for object in objects(&node, candidates) {
            if test.call(object.clone())?.is_true()? {
                return Ok(Some(object));
            }
        }
        Ok(None)
    }
}

/// A callback may remove the nodes that are still to come, which their objects keep.
fn objects(node: &Node, ids: Vec<Id>) -> Vec<XMLNode> {
    ids.into_iter().map(|id| node.at(id).object()).collect()
}

/// The nodes that an XPath finds. One that computes a string or a number finds none.
fn find(node: &Node, query: &str) -> Result<Vec<Id>> {
    let tree = node.tree();
    let found = xpath::evaluate(query, &tree, node.id)?.into_nodes().unwrap_or_default();
    Ok(found.into_iter().flat_map(|id| xpath::pieces(&tree, id)).collect())
}

fn select(node: &Node, selector: Option<&Str>) -> Result<Vec<Id>> {
    find(node, &selector::to_xpath(or_empty(selector).as_str())?)
}
