//! Where the comments are, and which statement each belongs to.

use super::ast::Comments;
use crate::source::Span;

/// The comments and POD of a text, each in source order.
pub struct Trivia<'s> {
    text: &'s str,
    comments: Vec<Span>,
    /// The comments again, merged with the POD.
    all: Vec<Span>,
}

impl<'s> Trivia<'s> {
    pub fn new(text: &'s str) -> Self {
        Self { text, comments: Vec::new(), all: Vec::new() }
    }

    pub fn add_comment(&mut self, span: Span) {
        self.comments.push(span);
        self.all.push(span);
    }

    pub fn add_pod(&mut self, span: Span) {
        self.all.push(span);
    }

    /// Each stretch of POD, with the `=cut` that ends it.
    pub fn pod(&self) -> Vec<&'s str> {
        let texts = self.all.iter().map(|trivia| &self.text[trivia.range()]);
        texts.filter(|text| text.starts_with('=')).collect()
    }

    /// `span` without the space, comments and POD at its end.
    pub fn trim(&self, span: Span) -> Span {
        let mut end = span.end;
        loop {
            end = self.text[..end as usize].trim_end().len() as u32;
            let begun = self.all.partition_point(|trivia| trivia.start < end);
            match self.all[..begun].last() {
                Some(trivia) if end <= trivia.end => end = trivia.start,
                _ => break,
            }
        }
        Span { end: end.max(span.start), ..span }
    }

    pub fn comments(&self) -> CommentQueue<'_> {
        CommentQueue { text: self.text, waiting: &self.comments }
    }
}

/// Hands out each comment once. Items must ask in source order.
pub struct CommentQueue<'s> {
    text: &'s str,
    waiting: &'s [Span],
}

impl CommentQueue<'_> {
    /// Claims what stands above the item at `span`. Call it before visiting the items inside.
    pub fn open(&mut self, span: Span, is_first: bool) -> Comments {
        let first_comment = self.waiting.first().map(|comment| comment.start);
        let start = first_comment.map_or(span.start, |start| start.min(span.start));
        let before = &self.text[..start as usize];
        let gap = &before[before.trim_end().len()..];
        Comments {
            blank_line_before: !is_first && gap.matches('\n').count() > 1,
            leading: self.take_before(span.start),
            trailing: None,
        }
    }

    /// Claims what the items inside `span` have left, and a comment on the line where it ends.
    pub fn close(&mut self, span: Span, comments: &mut Comments) {
        comments.leading.extend(self.take_before(span.end));
        let Some((next, later)) = self.waiting.split_first() else {
            return;
        };
        let gap = &self.text[span.end as usize..next.start as usize];
        let comment = &self.text[next.range()];
        let is_filler = |c: char| c == ';' || (c.is_whitespace() && c != '\n');
        if gap.chars().all(is_filler) && !comment.contains('\n') {
            comments.trailing = lines(comment).pop();
            self.waiting = later;
        }
    }

    /// The lines of the unclaimed comments that begin before `offset`.
    pub fn take_before(&mut self, offset: u32) -> Vec<String> {
        let is_before = |comment: &&Span| comment.start < offset;
        let count = self.waiting.iter().take_while(is_before).count();
        let (taken, later) = self.waiting.split_at(count);
        self.waiting = later;
        let taken = taken.iter().map(|comment| &self.text[comment.range()]);
        taken.flat_map(lines).collect()
    }
}

/// The lines of a comment, each as it would stand after a `//`.
fn lines(comment: &str) -> Vec<String> {
    if let Some(line) = comment.strip_prefix("//").or_else(|| comment.strip_prefix('#')) {
        return vec![line.trim_end().to_owned()];
    }
    let inside = &comment["/*".len()..comment.len() - "*/".len()];
    let inside = inside.trim_matches('*').trim();
    let undecorate = |line: &str| match line.trim().trim_start_matches('*').trim_start() {
        "" => String::new(),
        words => format!(" {words}"),
    };
    inside.lines().map(undecorate).collect()
}
