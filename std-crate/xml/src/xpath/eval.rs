//! Evaluating an XPath.

use zuzu_runtime::stack;

use super::axis::Axis;
use super::outcome::Outcome;
use super::syntax::{Expr, Operator, Start, Step, Test};
use super::{functions, model};
use crate::tree::{Id, NodeKind, Tree};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub tree: &'a Tree,
    /// Where the query's prefixes are looked up.
    pub origin: Id,
    pub node: Id,
    /// The place of `node`, counted from 1, among the `size` nodes that are being filtered.
    pub position: usize,
    pub size: usize,
}

impl Context<'_> {
    pub fn evaluate(self, expr: &Expr) -> Result<Outcome, String> {
        // The parser has bounded the depth.
        stack::with_room(|| match expr {
            Expr::Number(number) => Ok(Outcome::Number(*number)),
            Expr::Text(text) => Ok(Outcome::Text(text.clone())),
            Expr::Negate(inner) => Ok(Outcome::Number(-self.evaluate(inner)?.to_number(self.tree))),
            Expr::Chain(first, others) => others
                .iter()
                .try_fold(self.evaluate(first)?, |left, (op, right)| self.apply(left, *op, right)),
            Expr::Call(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.evaluate(argument));
                functions::call(name, &arguments.collect::<Result<Vec<_>, _>>()?, self)
            }
            Expr::Path(start, steps) => self.path(start, steps).map(Outcome::Nodes),
        })
    }

    fn apply(self, left: Outcome, operator: Operator, right: &Expr) -> Result<Outcome, String> {
        let tree = self.tree;
        let right = || self.evaluate(right);
        let arithmetic = |compute: fn(f64, f64) -> f64| {
            Ok(Outcome::Number(compute(left.to_number(tree), right()?.to_number(tree))))
        };
        match operator {
            Operator::Or => Ok(Outcome::Boolean(left.is_true() || right()?.is_true())),
            Operator::And => Ok(Outcome::Boolean(left.is_true() && right()?.is_true())),
            Operator::Add => arithmetic(|a, b| a + b),
            Operator::Subtract => arithmetic(|a, b| a - b),
            Operator::Multiply => arithmetic(|a, b| a * b),
            Operator::Divide => arithmetic(|a, b| a / b),
            Operator::Modulo => arithmetic(|a, b| a % b),
            Operator::Union => {
                let mut nodes = left.into_nodes()?;
                nodes.extend(right()?.into_nodes()?);
                tree.sort(&mut nodes);
                Ok(Outcome::Nodes(nodes))
            }
            comparison => Ok(Outcome::Boolean(left.compare(comparison, right()?, tree))),
        }
    }

    fn path(self, start: &Start, steps: &[Step]) -> Result<Vec<Id>, String> {
        let follow = |nodes| steps.iter().try_fold(nodes, |nodes, step| self.step(nodes, step));
        match start {
            Start::Root => follow(Vec::from_iter(self.tree.lineage(self.node).last())),
            Start::Filtered(inner, predicates) => {
                follow(self.filter(self.evaluate(inner)?.into_nodes()?, predicates)?)
            }
            // Implementations of ZuzuScript disagree on whether a document's relative paths
            // start at its root element or at the document, so the two are tried in turn.
            Start::Context if self.node == Id::DOCUMENT => {
                let found = follow(self.tree.child_elements(self.node).collect())?;
                if found.is_empty() { follow(vec![self.node]) } else { Ok(found) }
            }
            Start::Context => follow(vec![self.node]),
        }
    }

    fn step(self, from: Vec<Id>, step: &Step) -> Result<Vec<Id>, String> {
        // A fixed position needs nothing beyond it, which keeps `following-sibling::*[1]` quick.
        let needed = match step.predicates.first() {
            Some(&Expr::Number(position)) => position as usize,
            _ => usize::MAX,
        };
        let mut found = Vec::new();
        let mut tidy_at = 1 << 20;
        for &node in &from {
            let along = step.axis.nodes(self.tree, node);
            let passing = along.filter(|&id| self.passes(id, &step.test, step.axis));
            found.extend(self.filter(passing.take(needed).collect(), &step.predicates)?);
            // Axes that overlap would otherwise take memory for every pair of nodes.
            if found.len() > tidy_at && from.len() > 1 {
                self.tree.sort(&mut found);
                tidy_at = tidy_at.max(2 * found.len());
            }
        }
        if from.len() > 1 {
            self.tree.sort(&mut found);
        } else if step.axis.is_reverse() {
            found.reverse();
        }
        Ok(found)
    }

    fn filter(self, mut nodes: Vec<Id>, predicates: &[Expr]) -> Result<Vec<Id>, String> {
        for predicate in predicates {
            let size = nodes.len();
            for (node, position) in std::mem::take(&mut nodes).into_iter().zip(1..) {
                let is_kept =
                    match (Context { node, position, size, ..self }).evaluate(predicate)? {
                        Outcome::Number(wanted) => wanted == position as f64,
                        outcome => outcome.is_true(),
                    };
                if is_kept {
                    nodes.push(node);
                }
            }
        }
        Ok(nodes)
    }

    fn passes(self, id: Id, test: &Test, axis: Axis) -> bool {
        let (tree, node) = (self.tree, &self.tree[id]);
        let is_principal = node.kind == axis.principal_kind();
        match test {
            Test::Node => true,
            Test::Text => node.is_text(),
            Test::Comment => node.kind == NodeKind::Comment,
            Test::Instruction(target) => {
                node.kind == NodeKind::Instruction
                    && target.as_ref().is_none_or(|target| *target == node.name)
            }
            Test::AnyName => is_principal,
            Test::Name(name) => is_principal && model::name(tree, id) == name,
            Test::Prefixed(prefix, local) => {
                let has_same_namespace = || {
                    tree.resolve(prefix, self.origin)
                        .is_some_and(|it| it == model::namespace(tree, id))
                };
                is_principal
                    && local.as_ref().is_none_or(|local| local == model::local_name(tree, id))
                    && (node.prefix() == Some(prefix) || has_same_namespace())
            }
        }
    }
}
