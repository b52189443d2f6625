//! Turns a parse tree without error marks into the syntax tree.
//!
//! Nodes are visited in source order, because each statement claims the comments up to its own
//! position.

mod declaration;
mod expression;
mod literal;
mod operand;
mod operator;
mod statement;

use std::mem;
use std::sync::Arc;

use super::ast::{Comments, Name, Program};
use super::comments::{CommentQueue, Trivia};
use super::limits::{self, MAX_CHAIN, MAX_NESTING};
use super::tree::{Node, Rule};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

type Result<T> = std::result::Result<T, Diagnostic>;

pub fn program(source: &Arc<Source>, root: &Node, trivia: &Trivia) -> Result<Program> {
    let mut builder =
        Builder { source, trivia, comments: trivia.comments(), nesting: 0, chained: 0 };
    let body = builder.block(root)?;
    Ok(Program { body })
}

struct Builder<'s> {
    source: &'s Arc<Source>,
    trivia: &'s Trivia<'s>,
    comments: CommentQueue<'s>,
    /// How much of [`MAX_NESTING`] the enclosing nodes have used.
    nesting: usize,
    /// How much of [`MAX_CHAIN`] the enclosing nodes have used.
    chained: usize,
}

impl Builder<'_> {
    fn span(&self, node: &Node) -> Span {
        self.trivia.trim(node.span())
    }

    fn error(&self, span: Span, message: &str, help: &str) -> Diagnostic {
        Diagnostic::error(self.source, span, message).with_help(help)
    }

    /// Builds each child of `parent` that matches `rule`.
    fn each<T>(
        &mut self,
        parent: &Node,
        rule: Rule,
        mut build: impl FnMut(&mut Self, &Node) -> Result<T>,
    ) -> Result<Vec<T>> {
        parent.all(rule).map(|node| build(self, &node)).collect()
    }

    /// Like [`each`](Self::each), for statements and members, which carry comments.
    fn each_commented<T>(
        &mut self,
        parent: &Node,
        rule: Rule,
        mut build: impl FnMut(&mut Self, &Node) -> Result<T>,
    ) -> Result<Vec<(T, Comments, Span)>> {
        let mut is_first = true;
        self.each(parent, rule, |this, node| {
            let span = this.span(node);
            let mut comments = this.comments.open(span, mem::take(&mut is_first));
            let built = build(this, node)?;
            this.comments.close(span, &mut comments);
            Ok((built, comments, span))
        })
    }

    /// Runs `build` one level deeper. Every cycle of calls in the builder passes through here.
    fn nested<T>(&mut self, node: &Node, build: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(limits::too_deep(self.source, node.start()));
        }
        self.nesting += 1;
        let built = build(self);
        self.nesting -= 1;
        built
    }

    /// Runs `build`, which uses a loop to stack up to `links` operators on top of one another.
    fn chain<T>(
        &mut self,
        node: &Node,
        links: usize,
        build: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.chained + links > MAX_CHAIN {
            return Err(limits::too_long(self.source, node.start()));
        }
        self.chained += links;
        let built = build(self);
        self.chained -= links;
        built
    }
}

fn name(node: &Node) -> Name {
    Name { text: node.text().to_owned(), span: node.span() }
}
