//! From tokens to text.
//!
//! Tokens cannot hold a comment or a blank line. Each travels as a marker, which is printed on a
//! line of its own and then replaced. `.at(line)` travels as an index of the same width, which
//! prettyplease never puts on a line of its own. `step!` travels as a call, as prettyplease
//! does not lay out what is inside a macro.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::layout::{self, Line};
use crate::ir::Note;

const MARKER: &str = "__note!(";

/// What a trailing comment starts with, until the lines are packed. No code has a tab.
const TRAILING: &str = "\t";

/// How a disguised `.at(` starts. No string literal has this, as its quote would end that.
const AT: &str = "[\"@";

/// Notes the line that an exception passes, unless that is left to the caller.
pub fn located(line: u32) -> TokenStream {
    let disguised = format!("@{line}");
    if line == 0 { quote!() } else { quote!([#disguised]) }
}

/// How a disguised `step!(` is printed. Nothing else calls a string literal.
const STEP: &str = "\"@@@\"(";

pub fn step(operation: impl ToTokens) -> TokenStream {
    quote!("@@@"(#operation))
}

fn undisguised(mut line: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = line.split_once(AT) {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        // An Array of one literal looks alike, but no value comes right before it.
        let follows_value = !before.ends_with(['(', '&', ' ']);
        line = match after[digits..].strip_prefix("\"]").filter(|_| follows_value) {
            Some(rest) => {
                text.extend([before, ".at(", &after[..digits], ")"]);
                rest
            }
            None => {
                text.extend([before, AT]);
                after
            }
        };
    }
    (text + line).replace(STEP, "step!(")
}

#[derive(Default)]
pub struct Notes(Vec<Marked>);

enum Marked {
    Note(Note),
    /// Lines that are laid out already.
    Verbatim(Vec<String>),
}

impl Notes {
    /// A marker, which can stand where a statement or an item can.
    pub fn add(&mut self, note: Note) -> TokenStream {
        self.mark(Marked::Note(note))
    }

    pub fn verbatim(&mut self, lines: Vec<String>) -> TokenStream {
        self.mark(Marked::Verbatim(lines))
    }

    /// A macro with a line for each entry, unless there are none.
    pub fn block(&mut self, head: &str, entries: Vec<String>) -> TokenStream {
        if entries.is_empty() {
            return quote!();
        }
        let entries = entries.into_iter().map(|entry| format!("    {entry}"));
        self.verbatim(
            [format!("{head} {{")].into_iter().chain(entries).chain(["}".into()]).collect(),
        )
    }

    fn mark(&mut self, note: Marked) -> TokenStream {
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
        let mut lines = Vec::new();
        for printed in prettyplease::unparse(&file).lines() {
            let code = printed.trim_start();
            let indent = printed.len() - code.len();
            let fixed = |text: String| Line { indent, text, is_fixed: true };
            let index =
                code.strip_prefix(MARKER).and_then(|rest| rest.strip_suffix(");")?.parse().ok());
            match index.map(|index: usize| &self.0[index]) {
                Some(Marked::Note(Note::BlankLine)) => lines.push(fixed(String::new())),
                Some(Marked::Note(Note::Comment(comment))) => {
                    lines.push(fixed(comment_line("", comment)))
                }
                Some(Marked::Note(Note::TrailingComment(comment))) => {
                    lines.push(fixed(comment_line(TRAILING, comment)))
                }
                Some(Marked::Verbatim(verbatim)) => {
                    lines.extend(verbatim.iter().cloned().map(fixed))
                }
                None if code.starts_with("///") => lines.push(fixed(code.into())),
                None => lines.push(Line { indent, text: undisguised(code), is_fixed: false }),
            }
        }
        settle_notes(&layout::pack(lines))
    }
}

/// Puts each trailing comment after its statement, and leaves no blank line at the edge of a block.
fn settle_notes(packed: &str) -> String {
    let (mut text, mut wants_blank_line) = (String::new(), false);
    for line in packed.lines() {
        let code = line.trim_start_matches(' ');
        if code.is_empty() {
            wants_blank_line = true;
            continue;
        }
        let is_at_edge = text.is_empty() || text.ends_with("{\n") || code.starts_with('}');
        if std::mem::take(&mut wants_blank_line) && !is_at_edge {
            text.push('\n');
        }
        match code.strip_prefix(TRAILING) {
            Some(comment) if text.ends_with(";\n") || text.ends_with("}\n") => {
                text.pop();
                text.extend([" ", comment]);
            }
            Some(comment) => text.extend([&line[..line.len() - code.len()], comment]),
            None => text += line,
        }
        text.push('\n');
    }
    text
}

/// A comment that stays one: not a doc comment, and with nothing that rustc refuses or that could
/// end the line.
pub fn comment_line(indent: &str, comment: &str) -> String {
    let mut text = [indent, if comment.starts_with(['/', '!']) { "// " } else { "//" }].concat();
    push_printable(&mut text, comment);
    text
}

/// A type or a path as text.
pub fn compact(tokens: TokenStream) -> String {
    tokens.to_string().replace(' ', "")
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
            push_printable(&mut text, &prose(words));
        }
        quote!(#[doc = #text])
    };
    lines.iter().map(documented).collect()
}

/// A line that starts no code block. Indentation or a fence would, also inside a quotation or a
/// list, and a block of HTML would hide a fence that ends one.
fn prose(line: &str) -> String {
    let line = String::from_iter(line.split_whitespace().flat_map(|word| [" ", word]));
    line.replace("```", r"\`\`\`").replace("~~~", r"\~\~\~").replacen(
        " <",
        r" \<",
        usize::from(line.starts_with(" <")),
    )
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
