//! A paragraph as Markdown, in which nothing of the author's text is taken for markup.

use super::codes::{self, Inline};

/// Stands for a space at which a line may break.
const BREAK: char = '\n';

/// The words of a paragraph of POD. One that holds a code span may have spaces inside.
pub fn words(paragraph: &str) -> Vec<String> {
    let mut writer = Writer::default();
    writer.inlines(&codes::parse(paragraph));
    writer.markdown.split(BREAK).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// `word`, made safe at the start of a line, where more characters have a meaning.
pub fn first_on_line(word: &str) -> String {
    let after = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &word[..word.len() - after.len()];
    let is_marker = match digits {
        "" => after.starts_with(['-', '+', '=', ':']),
        _ => matches!(after, "." | ")"),
    };
    if is_marker { format!("{digits}\\{after}") } else { word.to_owned() }
}

/// At least `least` backticks, and more than `code` has in a row.
pub fn fence(code: &str, least: usize) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

#[derive(Default)]
struct Writer {
    markdown: String,
    in_emphasis: bool,
    in_link: bool,
}

impl Writer {
    fn inlines(&mut self, inlines: &[Inline]) {
        for (index, inline) in inlines.iter().enumerate() {
            let next = inlines.get(index + 1);
            match inline {
                Inline::Text(text) => self.text(text),
                Inline::Code(code) => self.code(code),
                Inline::Bold(inner) => self.emphasis(inner, "**", "strong", next),
                Inline::Italic(inner) => self.emphasis(inner, "*", "em", next),
                Inline::Link { label, target } => self.link(label, target),
            }
        }
    }

    /// Addresses become links, as rustdoc warns of those that are not.
    fn text(&mut self, mut text: &str) {
        while let Some((before, url, after)) = split_at_url(text).filter(|_| !self.in_link) {
            self.escaped(before);
            self.markdown += &bracketed(url);
            text = after;
        }
        self.escaped(text);
    }

    fn escaped(&mut self, text: &str) {
        for (at, character) in text.char_indices() {
            let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
            let is_markup = match character {
                '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '#' | '|' | '~' => true,
                '_' => {
                    !before.ends_with(char::is_alphanumeric)
                        || !after.starts_with(char::is_alphanumeric)
                }
                // rustdoc would make a dash of `--`.
                '-' => before.ends_with('-') || after.starts_with('-'),
                // Before a link, it would make an image.
                '!' => after.is_empty(),
                _ => false,
            };
            if is_markup {
                self.markdown.push('\\');
            }
            self.markdown.push(if character.is_ascii_whitespace() { BREAK } else { character });
        }
    }

    fn code(&mut self, code: &str) {
        let code = code.replace(|c: char| c.is_ascii_whitespace(), " ");
        let fence = fence(&code, 1);
        let padding = if code.starts_with('`') || code.ends_with('`') { " " } else { "" };
        // An empty comment keeps its fence from joining the one before.
        let gap = if self.markdown.ends_with('`') { "<!---->" } else { "" };
        self.markdown.extend([gap, &fence, padding, &code, padding, &fence]);
    }

    /// Stars are only sure to work between words, so elsewhere this writes HTML.
    fn emphasis(&mut self, inner: &[Inline], stars: &str, tag: &str, next: Option<&Inline>) {
        let mut writer = Self { markdown: String::new(), in_emphasis: true, ..*self };
        writer.inlines(inner);
        let inner = writer.markdown;
        let words = inner.trim();
        if words.is_empty() {
            self.markdown += &inner;
            return;
        }
        self.markdown += &inner[..inner.len() - inner.trim_start().len()];
        let is_gap = |c: char| c.is_whitespace() || "\"'(),.:;?!".contains(c);
        let stands_apart = !self.in_emphasis
            && self.markdown.chars().next_back().is_none_or(is_gap)
            && next
                .is_none_or(|next| matches!(next, Inline::Text(text) if text.starts_with(is_gap)));
        self.markdown += &match stands_apart {
            true => format!("{stars}{words}{stars}"),
            false => format!("<{tag}>{words}</{tag}>"),
        };
        self.markdown += &inner[inner.trim_end().len()..];
    }

    /// Only an address makes a link. Another page or section may not be in the project.
    fn link(&mut self, label: &[Inline], target: &str) {
        let is_address = ["http://", "https://", "ftp://", "mailto:"]
            .iter()
            .any(|scheme| target.starts_with(scheme));
        match (is_address && !self.in_link, label) {
            (true, []) => self.markdown += &bracketed(target),
            (true, _) => {
                let mut writer = Self { markdown: String::new(), in_link: true, ..*self };
                writer.inlines(label);
                self.markdown += &format!("[{}]({})", writer.markdown, bracketed(target));
            }
            (false, []) => match target.strip_prefix('/') {
                Some(section) => self.text(section.trim_matches('"')),
                None if target.is_empty() => {}
                None => self.code(target),
            },
            (false, _) => self.inlines(label),
        }
    }
}

/// The text before the first address, the address, and the rest.
fn split_at_url(text: &str) -> Option<(&str, &str, &str)> {
    let mut starts = text.match_indices("http").map(|(at, _)| text.split_at(at));
    let (before, rest) = starts.find(|(_, rest)| {
        let host = rest.strip_prefix("http://").or_else(|| rest.strip_prefix("https://"));
        host.is_some_and(|host| host.starts_with(|c| !ends_url(c)))
    })?;
    let mut url = rest.split(ends_url).next()?;
    // Punctuation at its end belongs to the sentence.
    while url.ends_with(['.', ',', ':', ';', '?', '!', '\'', ']'])
        || url.ends_with(')') && !url.contains('(')
    {
        url = &url[..url.len() - 1];
    }
    Some((before, url, &rest[url.len()..]))
}

fn ends_url(character: char) -> bool {
    character.is_whitespace() || character.is_control() || "<>\"`\\".contains(character)
}

/// An address between angle brackets, with what would end it there percent-encoded.
fn bracketed(url: &str) -> String {
    let encoded = |character: char| match ends_url(character) {
        true => character.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
        false => character.to_string(),
    };
    format!("<{}>", String::from_iter(url.chars().map(encoded)))
}
