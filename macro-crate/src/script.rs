//! The text of a script, and where in the Rust source each part of it is.

use std::ops::Range;

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::bare;

/// The text is laid out as it is in the Rust file, so its lines and columns are that file's.
pub struct Script {
    pub text: String,
    /// The bytes that each token became, in order.
    pub tokens: Vec<(Range<usize>, Span)>,
    /// Whether it is one raw string, which a span cannot point inside.
    pub is_quoted: bool,
}

/// A message, and the first and last token that it is about.
pub struct Complaint {
    pub message: String,
    pub tokens: [Span; 2],
}

impl Script {
    pub fn read(input: TokenStream) -> Result<Self, Complaint> {
        let mut trees = input.clone().into_iter();
        match (trees.next(), trees.next()) {
            // Another macro has passed on its own argument.
            (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::None => {
                Self::read(group.stream())
            }
            (Some(TokenTree::Literal(literal)), None) => {
                Self::quoted(&literal.to_string(), literal.span())
                    .map_or_else(|| bare::read(input), Ok)
            }
            _ => bare::read(input),
        }
    }

    fn quoted(literal: &str, span: Span) -> Option<Self> {
        let (hashes, rest) = literal.strip_prefix('r')?.split_once('"')?;
        let (contents, _) = rest.rsplit_once('"')?;
        let mut text = "\n".repeat(span.line().saturating_sub(1));
        text += &" ".repeat(span.column() + hashes.len() + 1);
        text += contents;
        Some(Self { tokens: vec![(0..text.len(), span)], text, is_quoted: true })
    }

    /// The script as it was before rustfmt, which takes `a ** b` for Rust and writes `a * *b`.
    pub fn unformatted(&self) -> Option<Self> {
        let mut text = self.text.clone();
        for pair in self.tokens.windows(2) {
            let both = pair[0].0.start..pair[1].0.end;
            if self.text[both.clone()].split_whitespace().eq(["*", "*"]) {
                text.replace_range(both.clone(), &format!("{:>1$}", "**", both.len()));
            }
        }
        (text != self.text).then(|| Self { text, tokens: self.tokens.clone(), is_quoted: false })
    }

    /// The token that holds the byte at `offset`, or else the next one, or else the last.
    pub fn token_at(&self, offset: usize) -> Span {
        let next = self.tokens.iter().find(|(bytes, _)| offset < bytes.end);
        next.or(self.tokens.last()).map_or_else(Span::call_site, |&(_, span)| span)
    }

    pub fn complaint(&self, bytes: Range<usize>, message: String) -> Complaint {
        let last = bytes.end.saturating_sub(1).max(bytes.start);
        Complaint { message, tokens: [self.token_at(bytes.start), self.token_at(last)] }
    }
}
