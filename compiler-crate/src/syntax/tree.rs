//! The parse tree that pest produces.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::{Pair, Tokens};
use zuzu_grammar::zuzu::Grammar;
pub use zuzu_grammar::zuzu::Rule;

use crate::source::Span;

/// Matches `text` against the grammar. That accepts any text, so the only way to fail is to run
/// out of stack, and the error is the offset reached by then.
pub fn parse(text: &str) -> Result<Node<'_>, usize> {
    match Grammar::parse(Rule::program, text) {
        Ok(mut pairs) => Ok(Node(pairs.next().expect("a match has a root"))),
        Err(error) => match error.location {
            InputLocation::Pos(at) | InputLocation::Span((at, _)) => Err(at),
        },
    }
}

/// One match of a named rule.
///
/// Children are looked up by rule, so that a reader passes over the keywords it has no use for.
/// The methods that return a bare `Node` are for children that the grammar guarantees, in a tree
/// without error marks.
#[derive(Clone)]
pub struct Node<'s>(Pair<'s, Rule>);

impl<'s> Node<'s> {
    pub fn rule(&self) -> Rule {
        self.0.as_rule()
    }

    pub fn text(&self) -> &'s str {
        self.0.as_str()
    }

    /// When a rule ends in an optional part that is absent, this runs on over the space and
    /// comments that follow. [`Trivia::trim`](super::comments::Trivia::trim) takes them off.
    pub fn span(&self) -> Span {
        let span = self.0.as_span();
        Span::new(span.start(), span.end())
    }

    pub fn start(&self) -> usize {
        self.0.as_span().start()
    }

    /// The starts and ends of this node and all within it, in order.
    pub fn tokens(&self) -> Tokens<'s, Rule> {
        self.0.clone().tokens()
    }

    /// The children, without the comments and POD that may stand between any two.
    pub fn children(&self) -> impl Iterator<Item = Node<'s>> + use<'s> {
        let children = self.0.clone().into_inner().map(Node);
        children.filter(|child| !matches!(child.rule(), Rule::comment | Rule::pod))
    }

    pub fn first(&self) -> Node<'s> {
        self.children().next().expect("the grammar gives a child")
    }

    pub fn all(&self, rule: Rule) -> impl Iterator<Item = Node<'s>> + use<'s> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn find(&self, rule: Rule) -> Option<Node<'s>> {
        self.all(rule).next()
    }

    pub fn get(&self, rule: Rule) -> Node<'s> {
        self.find(rule).expect("the grammar gives this child")
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    /// For the last arm of a `match` that covers every alternative in the grammar.
    #[track_caller]
    pub fn unexpected(&self) -> ! {
        unreachable!("the grammar puts no {:?} here", self.rule())
    }
}
