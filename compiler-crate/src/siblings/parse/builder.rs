//! Builds the tree from pest's tokens, folding each precedence level into its operators.

use std::collections::HashMap;
use std::sync::Arc;

use pest::iterators::Tokens;
use pest::{RuleType, Token};

use super::{Node, explain};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::ast::Comments;
use crate::syntax::comments::{CommentQueue, Trivia};
use crate::syntax::limits::{self, MAX_CHAIN, MAX_NESTING};

/// What a rule's name says of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Infix,
    Prefix,
    Postfix,
    Sequence,
    Keyword,
    Opener,
    Comment,
    Mark,
    Plain,
}

impl Role {
    fn of(name: &str) -> Role {
        match name.split('_').next().unwrap_or(name) {
            "infix" => Role::Infix,
            "prefix" => Role::Prefix,
            "postfix" => Role::Postfix,
            "statements" => Role::Sequence,
            "kw" => Role::Keyword,
            "open" => Role::Opener,
            "comment" => Role::Comment,
            "expected" | "unclosed" => Role::Mark,
            _ => Role::Plain,
        }
    }
}

/// A rule that has begun.
struct Open<'s, R> {
    start: usize,
    children: Vec<Node<'s, R>>,
    last_opener: Option<Span>,
}

/// Each rule's role, and how many matches of it are open.
type Rules<R> = HashMap<R, (Role, usize)>;

pub fn build<'s, R: RuleType>(
    source: &'s Arc<Source>,
    tokens: Tokens<R>,
) -> Result<Node<'s, R>, Diagnostic> {
    let (mut rules, mut trivia) = (Rules::new(), Trivia::new(source.text()));
    let begin = |start| Open { start, children: Vec::new(), last_opener: None };
    let mut open = vec![begin(0)];
    for token in tokens {
        let (Token::Start { rule, pos } | Token::End { rule, pos }) = &token;
        let (rule, at) = (*rule, pos.pos());
        let (role, depth) =
            rules.entry(rule).or_insert_with(|| (Role::of(&format!("{rule:?}")), 0));
        if let Token::Start { .. } = token {
            *depth += 1;
            if *role == Role::Mark {
                let opener = open.iter().rev().find_map(|open| open.last_opener);
                return Err(explain::mark(source, &format!("{rule:?}"), at, opener, &trivia));
            } else if *depth > MAX_NESTING {
                return Err(limits::too_deep(source, at));
            }
            open.push(begin(at));
            continue;
        }
        *depth -= 1;
        let Open { start, children, .. } = open.pop().expect("what ends has begun");
        let (parent, span) = (open.last_mut().expect("the file is open"), Span::new(start, at));
        let node = match role {
            Role::Keyword | Role::Mark => continue,
            Role::Opener => {
                parent.last_opener = Some(span);
                continue;
            }
            Role::Comment => {
                trivia.add_comment(span);
                continue;
            }
            Role::Infix | Role::Prefix | Role::Postfix => fold(*role, children),
            Role::Sequence | Role::Plain => {
                // A rule that ends in an optional part runs on over the space after it.
                let text = &source.text()[span.range()];
                let span = if children.is_empty() { span } else { trivia.trim(span) };
                let height = children.iter().map(|child| child.height + 1).max().unwrap_or(0);
                Node { rule, text, span, extent: span, children, comments: None, height }
            }
        };
        if node.height > MAX_CHAIN {
            return Err(limits::too_long(source, node.span.start as usize));
        }
        parent.children.push(node);
    }
    let mut statements = open.swap_remove(0).children.swap_remove(0).children.swap_remove(0);
    let mut comments = trivia.comments();
    attach(&mut statements, &mut comments, &rules);
    let leading = comments.take_before(u32::MAX);
    statements.comments = Some(Box::new(Comments { leading, ..Comments::default() }));
    Ok(statements)
}

/// The one node that the children of a level come to.
fn fold<R>(role: Role, children: Vec<Node<'_, R>>) -> Node<'_, R> {
    let mut children = children.into_iter();
    let mut folded = children.next().expect("a level has an operand");
    while let Some(next) = children.next() {
        folded = match role {
            Role::Prefix => apply(None, folded, Some(next)),
            Role::Postfix => apply(Some(folded), next, None),
            _ => apply(Some(folded), next, children.next()),
        };
        // The caller refuses it. Going on would make a tree too deep to drop.
        if folded.height > MAX_CHAIN {
            break;
        }
    }
    folded
}

fn apply<'s, R>(
    left: Option<Node<'s, R>>,
    mut operator: Node<'s, R>,
    right: Option<Node<'s, R>>,
) -> Node<'s, R> {
    for operand in left.iter().chain(&right) {
        operator.extent.start = operator.extent.start.min(operand.extent.start);
        operator.extent.end = operator.extent.end.max(operand.extent.end);
        operator.height = operator.height.max(operand.height + 1);
    }
    operator.children.splice(0..0, left);
    operator.children.extend(right);
    operator
}

/// Gives each statement its comments.
fn attach<R: RuleType>(node: &mut Node<R>, queue: &mut CommentQueue, rules: &Rules<R>) {
    let is_sequence = rules[&node.rule].0 == Role::Sequence;
    for (position, child) in node.children.iter_mut().enumerate() {
        let comments = is_sequence.then(|| queue.open(child.extent, position == 0));
        attach(child, queue, rules);
        if let Some(mut comments) = comments {
            queue.close(child.extent, &mut comments);
            child.comments = Some(Box::new(comments));
        }
    }
}
