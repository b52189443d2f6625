//! The methods that search a document.

use zuzu_runtime::prelude::*;

use super::classes::{Methods, text_at};
use super::node::Node;
use super::tree::{Id, NodeKind};
use super::{selector, xpath};

pub const METHODS: Methods = &[
    (&["findnodes"], |node, args| {
        let found = find(node, text_at(args, 0)?.as_str())?;
        Ok(node.all(|_, _| found))
    }),
    (&["findvalue"], |node, args| {
        let query = text_at(args, 0)?;
        let tree = node.tree();
        Ok(xpath::evaluate(query.as_str(), &tree, node.id)?.to_text(&tree).into())
    }),
    (&["querySelectorAll"], |node, args| {
        let found = select(node, args)?;
        Ok(node.all(|_, _| found))
    }),
    (&["querySelector"], |node, args| {
        let found = select(node, args)?;
        Ok(node.one(|_, _| found.first().copied()))
    }),
    (&["getElementsByTagName"], |node, args| {
        let name = text_at(args, 0)?;
        Ok(node.all(|tree, id| {
            let is_wanted = |&id: &Id| match name.as_str() {
                "*" => tree[id].kind == NodeKind::Element,
                _ => tree[id].name == name,
            };
            tree.subtree(id).skip(1).filter(is_wanted).collect()
        }))
    }),
    (&["getElementById"], |node, args| {
        let wanted = text_at(args, 0)?;
        Ok(node.one(|tree, top| {
            tree.subtree(top)
                .find(|&id| tree.attribute(id, "id").is_some_and(|id| tree[id].text == wanted))
        }))
    }),
    (&["visitEach"], |node, args| {
        // A document visits itself, and no other node does.
        let skipped = usize::from(node.id != Id::DOCUMENT);
        let visited = node.all(|tree, id| tree.subtree(id).skip(skipped).collect());
        for object in visited.iterate()? {
            args.get(0).invoke(&[&object?])?;
        }
        Ok(Value::NULL)
    }),
    (&["findFirst"], |node, args| {
        let candidates: Vec<Id> = {
            let tree = node.tree();
            match tree.child_elements(node.id).next() {
                Some(root) if node.id == Id::DOCUMENT => tree.subtree(root).collect(),
                _ => tree.subtree(node.id).skip(1).collect(),
            }
        };
        // The callback may remove those that are still to come, which their objects keep.
        for object in Vec::from_iter(candidates.into_iter().map(|id| node.at(id).object())) {
            if args.get(0).invoke(&[&object])?.is_true()? {
                return Ok(object);
            }
        }
        Ok(Value::NULL)
    }),
];

/// The nodes that an XPath finds. One that computes a string or a number finds none.
fn find(node: &Node, query: &str) -> Result<Vec<Id>> {
    let tree = node.tree();
    let found = xpath::evaluate(query, &tree, node.id)?.into_nodes().unwrap_or_default();
    Ok(found.into_iter().flat_map(|id| xpath::pieces(&tree, id)).collect())
}

fn select(node: &Node, args: Args) -> Result<Vec<Id>> {
    find(node, &selector::to_xpath(text_at(args, 0)?.as_str())?)
}
