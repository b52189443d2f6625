//! One pass over the parse tree, for what may turn up anywhere in it: comments and error marks.

use pest::Token;

use super::comments::Trivia;
use super::tree::{Node, Rule};
use crate::source::Span;

pub struct Survey<'s> {
    pub trivia: Trivia<'s>,
    pub failure: Option<Failure>,
}

/// The first place where the grammar gave up.
pub struct Failure {
    /// The rule that marks the place, which is named for what was expected there.
    pub mark: Rule,
    pub at: usize,
    /// The rules that had begun and not ended, with their starts, innermost first.
    pub within: Vec<(Rule, usize)>,
}

impl Failure {
    /// The rule that expected something.
    pub fn parent(&self) -> Rule {
        self.within.first().map_or(Rule::program, |&(rule, _)| rule)
    }
}

pub fn survey<'s>(root: &Node<'s>) -> Survey<'s> {
    let mut trivia = Trivia::new(root.text());
    let mut open = Vec::new();
    for token in root.tokens() {
        match token {
            Token::Start { rule: Rule::give_up, .. } => break,
            Token::Start { rule, pos } => open.push((rule, pos.pos())),
            Token::End { pos, .. } => match open.pop() {
                Some((Rule::comment, start)) => trivia.add_comment(Span::new(start, pos.pos())),
                Some((Rule::pod, start)) => trivia.add_pod(Span::new(start, pos.pos())),
                _ => {}
            },
        }
    }
    let failure =
        open.pop().map(|(mark, at)| Failure { mark, at, within: open.into_iter().rev().collect() });
    Survey { trivia, failure }
}
