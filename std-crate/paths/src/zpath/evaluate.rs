//! From [`Expr`] to the nodes that it selects.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::slice;

use zuzu_runtime::prelude::*;

use super::node::{self, Shape};
use super::syntax::{Axis, Body, Call, Step};
use super::{Expr, Node, script};

pub type Nodes = Vec<Node>;

/// The result of an expression that computes a value.
pub fn single(value: impl Into<Value>) -> Result<Nodes> {
    Ok(vec![Node::of(value.into())?])
}

/// Where an expression is evaluated.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub root: &'a Node,
    pub current: &'a [Node],
    pub peers: Option<&'a Peers<'a>>,
}

/// The nodes that the current one is being picked from, which `count()` counts.
///
/// They are in the form that they came in, Rust's or the script's, and are converted at most once
/// so that a filter stays linear.
pub struct Peers<'a> {
    nodes: &'a [Node],
    array: OnceCell<Value>,
}

impl<'a> Peers<'a> {
    pub fn new(nodes: &'a [Node]) -> Self {
        Self { nodes, array: OnceCell::new() }
    }

    pub fn from_array(array: Value) -> Option<Self> {
        (!array.is_null()).then(|| Self { nodes: &[], array: array.into() })
    }

    pub fn count(&self) -> usize {
        self.array.get().and_then(Value::item_count).unwrap_or(self.nodes.len())
    }

    pub fn to_array(&self) -> Value {
        self.array.get_or_init(|| script::export_all(self.nodes).into()).clone()
    }
}

impl Scope<'_> {
    pub fn evaluate(self, expression: &Expr) -> Result<Nodes> {
        stack::check()?;
        match expression {
            Expr::Literal(value) => single(value.clone()),
            Expr::Path(steps) => self.walk(steps),
            Expr::Call(call) => self.call(call),
            Expr::Conditional(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.evaluate(if self.holds(condition)? { then } else { otherwise })
            }
            Expr::Fallback(parts) => {
                let [preferred, fallback] = &**parts;
                let nodes = self.evaluate(preferred)?;
                match nodes.first() {
                    Some(first) if !first.primitive()?.is_null() => Ok(nodes),
                    _ => self.evaluate(fallback),
                }
            }
        }
    }

    fn holds(self, condition: &Expr) -> Result<bool> {
        self.evaluate(condition)?.first().map_or(Ok(false), Node::is_true)
    }

    fn call(self, call: &Call) -> Result<Nodes> {
        match &call.body {
            Body::Builtin(builtin) => builtin(Operands { call, scope: self }),
            Body::Script(function) => function(self),
            Body::Unknown => Ok(Nodes::new()),
        }
    }

    fn at<'b>(&'b self, node: &'b Node, peers: &'b Peers) -> Scope<'b> {
        Scope { root: self.root, current: slice::from_ref(node), peers: Some(peers) }
    }

    fn walk(self, steps: &[Step]) -> Result<Nodes> {
        let mut current = Cow::Borrowed(self.current);
        let mut may_repeat = true;
        for (index, step) in steps.iter().enumerate() {
            if step.descends() && may_repeat && current.len() > 1 {
                current = Cow::Owned(node::distinct(current.into_owned()));
            }
            let (mut reached, filters) = self.reach(step, steps.get(index + 1), &current)?;
            for filter in filters {
                reached = self.filter(filter, reached)?;
            }
            current = Cow::Owned(reached);
            may_repeat = step.may_repeat();
        }
        Ok(current.into_owned())
    }

    /// Where a step leads, and the filters that are still to apply.
    ///
    /// `**` reaches a whole document, so where it can it drops nodes as it meets them.
    fn reach<'s>(
        self,
        step: &'s Step,
        next: Option<&Step>,
        from: &[Node],
    ) -> Result<(Nodes, &'s [Expr])> {
        Ok(match (&step.axis, &step.filters[..]) {
            (Axis::Descendants, []) if next.is_some_and(Step::descends) => {
                (node::descendants(from, |node| Ok(node.shape() != Shape::Leaf))?, &[])
            }
            (Axis::Descendants, [filter, rest @ ..])
                if filter.position().is_none() && !filter.may_count_peers() =>
            {
                let peers = Peers::new(&[]);
                (node::descendants(from, |node| self.at(node, &peers).passes(filter))?, rest)
            }
            (axis, filters) => (self.follow(axis, from)?, filters),
        })
    }

    fn follow(self, axis: &Axis, from: &[Node]) -> Result<Nodes> {
        match axis {
            Axis::Root => Ok(vec![self.root.clone()]),
            Axis::Current => Ok(from.to_vec()),
            Axis::Descendants => node::descendants(from, |_| Ok(true)),
            Axis::Parent => {
                Ok(node::distinct(from.iter().filter_map(Node::parent).cloned().collect()))
            }
            Axis::Ancestors => Ok(node::ancestors(from)),
            Axis::Children => gather(from, Node::children),
            Axis::Index(index) => gather(from, |node| node.child_at(*index)),
            Axis::Named(name, Some(nth)) => gather(from, |node| node.nth_named(name, *nth)),
            Axis::Named(name, None) if name.as_str().starts_with('@') => {
                gather(from, |node| node.attributes_named(name))
            }
            Axis::Named(name, None) => gather(from, |node| node.children_named(name)),
            Axis::Call(call) => {
                let (peers, mut results) = (Peers::new(from), Nodes::new());
                for node in from {
                    results.extend(self.at(node, &peers).call(call)?);
                }
                Ok(results)
            }
        }
    }

    /// A filter that is a path asks whether it selects anything, even a null or a zero.
    fn passes(self, filter: &Expr) -> Result<bool> {
        match filter {
            Expr::Path(_) => Ok(!self.evaluate(filter)?.is_empty()),
            _ => self.holds(filter),
        }
    }

    fn filter(self, filter: &Expr, mut candidates: Nodes) -> Result<Nodes> {
        if let Some(position) = filter.position() {
            return pick(position, candidates);
        }
        let peers = Peers::new(&candidates);
        let verdicts = candidates.iter().map(|node| self.at(node, &peers).passes(filter));
        let mut verdicts = verdicts.collect::<Result<Vec<bool>>>()?.into_iter();
        candidates.retain(|_| verdicts.next() == Some(true));
        Ok(candidates)
    }
}

fn gather<I: IntoIterator<Item = Node>>(
    from: &[Node],
    reach: impl Fn(&Node) -> Result<I>,
) -> Result<Nodes> {
    let mut reached = Nodes::new();
    for node in from {
        reached.extend(reach(node)?);
    }
    if reached.len() > 1 {
        reached.retain(node::first_sighting());
    }
    Ok(reached)
}

/// `[2]` picks among XML nodes, but among the children of anything else.
fn pick(position: usize, candidates: Nodes) -> Result<Nodes> {
    if candidates.first().is_some_and(|first| matches!(first.shape(), Shape::Xml(_))) {
        return Ok(Nodes::from_iter(candidates.into_iter().nth(position)));
    }
    candidates.iter().filter_map(|node| node.nth_child(position).transpose()).collect()
}

/// The operands of a function or an operator, which it evaluates as it needs them.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    call: &'a Call,
    pub scope: Scope<'a>,
}

impl Operands<'_> {
    pub fn count(self) -> usize {
        self.call.operands.len()
    }

    pub fn at_most(self, limit: usize) -> Result<Self> {
        if self.count() <= limit { Ok(self) } else { Err(self.miscount("Too many")) }
    }

    pub fn at_least(self, limit: usize) -> Result<Self> {
        if self.count() >= limit { Ok(self) } else { Err(self.miscount("Not enough")) }
    }

    fn miscount(self, problem: &str) -> Thrown {
        Thrown::new(format!("{problem} arguments for {}()", self.call.name))
    }

    pub fn nodes(self, index: usize) -> Result<Nodes> {
        self.scope.evaluate(&self.at_least(index + 1)?.call.operands[index])
    }

    pub fn first(self, index: usize) -> Result<Option<Node>> {
        Ok(self.nodes(index)?.into_iter().next())
    }

    pub fn is_true(self, index: usize) -> Result<bool> {
        self.first(index)?.as_ref().map_or(Ok(false), Node::is_true)
    }

    /// Zero stands in for a missing number.
    pub fn number(self, index: usize) -> Result<f64> {
        Ok(self.first(index)?.as_ref().map_or(Ok(None), Node::number)?.unwrap_or(0.0))
    }

    /// The empty string stands in for missing text.
    pub fn text(self, index: usize) -> Result<Str> {
        Ok(self.first(index)?.as_ref().map_or(Ok(None), Node::text)?.unwrap_or_default())
    }

    /// What the function works on: all that the operands in `range` select, or the current node
    /// if there are no such operands.
    pub fn subjects(self, range: std::ops::Range<usize>) -> Result<Nodes> {
        if range.is_empty() {
            return Ok(self.scope.current.to_vec());
        }
        let mut subjects = Nodes::new();
        for index in range {
            subjects.append(&mut self.nodes(index)?);
        }
        Ok(subjects)
    }

    pub fn all_subjects(self) -> Result<Nodes> {
        self.subjects(0..self.count())
    }

    /// The first subject of a function that takes one operand or none.
    pub fn subject(self) -> Result<Option<Node>> {
        Ok(self.at_most(1)?.all_subjects()?.into_iter().next())
    }

    /// Computes a value from two numbers.
    pub fn arithmetic<T: Into<Value>>(self, compute: fn(f64, f64) -> T) -> Result<Nodes> {
        single(compute(self.number(0)?, self.number(1)?))
    }
}
