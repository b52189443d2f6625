//! From tokens to text.
//!
//! Tokens cannot hold a comment or a blank line. Each travels as a marker, which is printed on a
//! line of its own and then replaced.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::ir::Note;

const MARKER: &str = "__note!(";

#[derive(Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    /// A marker, which can stand where a statement or an item can.
    pub fn add(&mut self, note: Note) -> TokenStream {
        let index = Literal::usize_unsuffixed(self.0.len());
        self.0.push(note);
        quote!(__note!(#index);)
    }

    pub fn blank_line(&mut self) -> TokenStream {
        self.add(Note::BlankLine)
    }

    pub fn comments(&mut self, lines: &[String]) -> TokenStream {
        lines.iter().map(|line| self.add(Note::Comment(line.clone()))).collect()
    }

    pub fn print(&self, file: TokenStream) -> String {
        let file = syn::parse2(file)
            .unwrap_or_else(|error| panic!("the generated code is not Rust: {error}"));
        let mut text = String::new();
        let mut wants_blank_line = false;
        for line in prettyplease::unparse(&file).lines() {
            let code = line.trim_start();
            let indent = &line[..line.len() - code.len()];
            let note = code
                .strip_prefix(MARKER)
                .and_then(|rest| rest.strip_suffix(");")?.parse().ok())
                .map(|index: usize| &self.0[index]);
            if let Some(Note::BlankLine) = note {
                wants_blank_line = true;
                continue;
            }
            let is_at_edge = text.is_empty() || text.ends_with("{\n") || code.starts_with('}');
            if std::mem::take(&mut wants_blank_line) && !is_at_edge {
                text.push('\n');
            }
            match note {
                Some(Note::TrailingComment(comment))
                    if text.ends_with(";\n") || text.ends_with("}\n") =>
                {
                    text.pop();
                    push_comment(&mut text, " ", comment);
                }
                Some(Note::Comment(comment) | Note::TrailingComment(comment)) => {
                    push_comment(&mut text, indent, comment)
                }
                _ => text.push_str(line),
            }
            text.push('\n');
        }
        text
    }
}

/// Writes a comment that stays one: not a doc comment, and with nothing that rustc refuses or
/// that could end the line.
fn push_comment(text: &mut String, indent: &str, comment: &str) {
    text.extend([indent, if comment.starts_with(['/', '!']) { "// " } else { "//" }]);
    push_printable(text, comment);
}

/// A script's comment as documentation, with nothing in it that rustdoc would run as a test.
pub fn rustdoc(lines: &[String]) -> TokenStream {
    let mut is_fenced = false;
    let documented = |line: &String| {
        let mut text = String::new();
        let words = line.trim_start_matches(['/', '!']).trim_start();
        if words.starts_with("```") || words.starts_with("~~~") {
            is_fenced = !is_fenced;
            text += if is_fenced { " ```text" } else { " ```" };
        } else if is_fenced && line.starts_with(' ') {
            push_printable(&mut text, line);
        } else if !words.is_empty() {
            // Indentation would make a code block.
            push_printable(&mut text, &format!(" {words}"));
        }
        quote!(#[doc = #text])
    };
    lines.iter().map(documented).collect()
}

fn push_printable(text: &mut String, comment: &str) {
    for character in comment.chars() {
        match character {
            '\t' => text.push(' '),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                text.extend(character.escape_unicode())
            }
            _ if character.is_control() => text.extend(character.escape_unicode()),
            _ => text.push(character),
        }
    }
}
