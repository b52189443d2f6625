//! The functions that every dialect has.

use zuzu_runtime::prelude::*;

use super::{Builtin, Node, Nodes, Operands, Shape, single};

pub static COMMON: &[(&str, Builtin)] = &[
    ("true", |call| call.at_most(0).and_then(|_| single(true))),
    ("false", |call| call.at_most(0).and_then(|_| single(false))),
    ("null", |call| call.at_most(0).and_then(|_| single(()))),
    ("tag", |call| each(call.at_most(1)?, Node::tag)),
    ("url", |call| each(call.at_most(1)?, namespace)),
    ("local-name", |call| each(call.at_most(1)?, local_name)),
    ("key", |call| each(call.at_most(1)?, |node| Ok(node.key().clone()))),
    ("value", |call| each(call, Node::primitive)),
    ("index", |call| each(call.at_most(1)?, |node| Ok(node.index().map(|index| index as f64)))),
    ("count", count),
    ("is-first", is_first),
    ("is-last", is_last),
    ("next", |call| siblings(call, Node::next_sibling)),
    ("prev", |call| siblings(call, Node::previous_sibling)),
    ("sum", |call| single(numbers(call)?.into_iter().fold(0.0, |sum, number| sum + number))),
    ("min", |call| extreme(call, "min", f64::min)),
    ("max", |call| extreme(call, "max", f64::max)),
];

/// Computes one value from each subject.
pub fn each<T: Into<Value>>(call: Operands, compute: impl Fn(&Node) -> Result<T>) -> Result<Nodes> {
    call.all_subjects()?.iter().map(|node| Node::of(compute(node)?.into())).collect()
}

/// The subjects that are numbers, or that read as numbers.
pub fn numbers(call: Operands) -> Result<Vec<f64>> {
    call.all_subjects()?.iter().filter_map(|node| node.number().transpose()).collect()
}

fn extreme(call: Operands, name: &str, pick: fn(f64, f64) -> f64) -> Result<Nodes> {
    let extreme = numbers(call)?.into_iter().reduce(pick);
    single(extreme.ok_or_else(|| Thrown::new(format!("{name}() requires at least one value")))?)
}

fn count(call: Operands) -> Result<Nodes> {
    let count = match call.scope.peers {
        Some(peers) if call.count() == 0 => peers.count(),
        _ => call.all_subjects()?.len(),
    };
    single(count as f64)
}

/// A node with no index, such as a Dict's entry, counts as first.
fn is_first(call: Operands) -> Result<Nodes> {
    match call.at_most(0)?.subject()? {
        Some(node) if node.parent().is_some() => single(node.index().unwrap_or(0) == 0),
        _ => Ok(Nodes::new()),
    }
}

fn is_last(call: Operands) -> Result<Nodes> {
    let is_last = call.at_most(0)?.subject()?.as_ref().map_or(Ok(None), Node::is_last)?;
    is_last.map_or(Ok(Nodes::new()), single)
}

/// Gives a null for a subject that has no such sibling.
fn siblings(call: Operands, sibling: fn(&Node) -> Result<Option<Node>>) -> Result<Nodes> {
    let or_null = |node: &Node| sibling(node)?.map_or_else(|| Node::of(Value::NULL), Ok);
    call.all_subjects()?.iter().map(or_null).collect()
}

fn namespace(node: &Node) -> Result<Value> {
    match node.shape() {
        Shape::Xml(_) => node.raw().call(name!("namespaceURI"), &[]),
        _ => Ok(Value::NULL),
    }
}

fn local_name(node: &Node) -> Result<Value> {
    match node.shape() {
        Shape::Xml(_) => node.raw().call(name!("localName"), &[]),
        Shape::KdlNode => node.name(),
        _ => Ok(Value::NULL),
    }
}
