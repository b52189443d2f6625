//! The tree that a lowering reads.

use std::ops::Index;

use crate::source::Span;
use crate::syntax::ast::Comments;

/// One match of a rule. An operator has its operands as its first and last children.
pub struct Node<'s, R> {
    pub rule: R,
    /// An operator's text and span are its own, without its operands.
    pub text: &'s str,
    pub span: Span,
    /// The span with the operands too.
    pub extent: Span,
    pub children: Vec<Node<'s, R>>,
    /// Those around a statement. A file's `statements` has those that end the file.
    pub comments: Option<Box<Comments>>,
    /// The length of the longest path down from here.
    pub(super) height: usize,
}

impl<'s, R: Copy + Eq> Node<'s, R> {
    pub fn last(&self) -> &Self {
        self.children.last().expect("the grammar gives a child")
    }

    pub fn all(&self, rule: R) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.rule == rule)
    }

    pub fn find(&self, rule: R) -> Option<&Self> {
        self.all(rule).next()
    }

    pub fn get(&self, rule: R) -> &Self {
        self.find(rule).expect("the grammar gives this child")
    }

    pub fn has(&self, rule: R) -> bool {
        self.find(rule).is_some()
    }

    /// The nodes below this one in source order, without what is inside those that `is_closed`.
    pub fn descendants(&self, is_closed: impl Fn(R) -> bool) -> impl Iterator<Item = &Self> {
        let mut waiting = Vec::from_iter(self.children.iter().rev());
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children.iter().rev().filter(|_| !is_closed(next.rule)));
            Some(next)
        })
    }
}

impl<'s, R> Index<usize> for Node<'s, R> {
    type Output = Self;

    fn index(&self, position: usize) -> &Self {
        &self.children[position]
    }
}
