//! From Rust's tokens back to the text that they were.
//!
//! Rust splits `and?` in two, and keeps no space between `a - -b`. But each token knows where it
//! stood, so putting it back there restores the text, and no operator need be known here.

use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::script::{Complaint, Script};

const USE_RAW_STRING: &str = r##"put the script in one raw string: zuzu!(r#" … "#)"##;

pub fn read(input: TokenStream) -> Result<Script, Complaint> {
    let script = Script { text: String::new(), tokens: Vec::new(), is_quoted: false };
    let mut page = Page { script, line: 1, is_joined: false };
    page.stream(input)?;
    Ok(page.script)
}

struct Page {
    script: Script,
    /// The line that the text has reached.
    line: usize,
    /// Whether the last token is the start of a longer operator. This holds even for tokens that
    /// another macro has made, which stand nowhere.
    is_joined: bool,
}

impl Page {
    fn stream(&mut self, stream: TokenStream) -> Result<(), Complaint> {
        let mut trees = stream.into_iter();
        while let Some(tree) = trees.next() {
            match &tree {
                // A doc comment arrives as an attribute.
                TokenTree::Punct(mark) if *mark == '#' && is_comment(mark.span()) => {
                    trees.find(|tree| matches!(tree, TokenTree::Group(_)));
                }
                TokenTree::Punct(mark) => {
                    self.put(&mark.to_string(), mark.span());
                    self.is_joined = mark.spacing() == Spacing::Joint;
                }
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        // What another macro passes on as one expression must stay one.
                        Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                    };
                    self.put(open, group.span_open());
                    self.stream(group.stream())?;
                    self.put(close, group.span_close());
                }
                TokenTree::Ident(name) => {
                    self.put(name.to_string().trim_start_matches("r#"), name.span())
                }
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    if text.starts_with(char::is_alphabetic) {
                        let message = format!("this literal is Rust's own\nhelp: {USE_RAW_STRING}");
                        return Err(Complaint { message, tokens: [literal.span(); 2] });
                    }
                    self.put(&text, literal.span());
                }
            }
        }
        Ok(())
    }

    fn put(&mut self, token: &str, span: Span) {
        let gap = if std::mem::take(&mut self.is_joined) { String::new() } else { self.gap(span) };
        let text = &mut self.script.text;
        let start = text.len() + gap.len();
        text.extend([&gap, token]);
        self.line += gap.matches('\n').count() + token.matches('\n').count();
        self.script.tokens.push((start..text.len(), span));
    }

    /// The space before a token. Another macro can bring tokens together from anywhere.
    fn gap(&self, next: Span) -> String {
        if next.line() > self.line {
            return "\n".repeat(next.line() - self.line)
                + &" ".repeat(next.column().saturating_sub(1));
        }
        let last = self.script.tokens.last().map(|(_, last)| last);
        let width = last
            .filter(|last| last.end().line() == next.line() && last.column() != last.end().column())
            .and_then(|last| next.column().checked_sub(last.end().column()));
        " ".repeat(width.unwrap_or(1))
    }
}

fn is_comment(span: Span) -> bool {
    span.source_text().is_some_and(|text| text.starts_with('/'))
}
