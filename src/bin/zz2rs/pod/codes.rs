//! The formatting codes inside a paragraph, such as `B<bold>` and `C<< $a <=> $b >>`.

use super::entities;

/// Codes nested deeper than this are text, which bounds the recursion.
const MAX_DEPTH: usize = 16;

pub enum Inline {
    Text(String),
    Code(String),
    Bold(Vec<Inline>),
    Italic(Vec<Inline>),
    /// The label is empty if the link has none.
    Link {
        label: Vec<Inline>,
        target: String,
    },
}

pub fn parse(paragraph: &str) -> Vec<Inline> {
    Parser { rest: paragraph, depth: 0 }.until(End::Paragraph)
}

/// The text without its formatting.
pub fn plain(inlines: &[Inline]) -> String {
    let text = |inline: &Inline| match inline {
        Inline::Text(text) | Inline::Code(text) => text.clone(),
        Inline::Bold(inner) | Inline::Italic(inner) => plain(inner),
        Inline::Link { label, target } if label.is_empty() => target.clone(),
        Inline::Link { label, .. } => plain(label),
    };
    inlines.iter().map(text).collect()
}

/// Where a run of inlines stops. The numbers count the angle brackets that close the code.
#[derive(Clone, Copy)]
enum End {
    Paragraph,
    Code(usize),
    /// Also at a `|`.
    Label(usize),
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    /// Stops before the end. A code that is never closed ends with its paragraph.
    fn until(&mut self, end: End) -> Vec<Inline> {
        let mut inlines = Vec::new();
        while let Some(next) = self.rest.chars().next() {
            match end {
                End::Label(_) if next == '|' => break,
                End::Code(angles) | End::Label(angles) if self.closed(angles).is_some() => break,
                _ => {}
            }
            match self.open() {
                Some((letter, angles)) => {
                    self.code(letter, angles).into_iter().for_each(|new| push(&mut inlines, new));
                }
                None => {
                    self.rest = &self.rest[next.len_utf8()..];
                    push(&mut inlines, Inline::Text(next.into()));
                }
            }
        }
        inlines
    }

    /// Takes the start of a code, and gives its letter and the number of its angle brackets.
    fn open(&mut self) -> Option<(char, usize)> {
        let letter = self.rest.chars().next().filter(|&letter| "BCEFILSXZ".contains(letter))?;
        let inside = self.rest[1..].strip_prefix('<').filter(|_| self.depth < MAX_DEPTH)?;
        let after = inside.trim_start_matches('<');
        let angles = 1 + inside.len() - after.len();
        let is_long_form = angles > 1 && after.starts_with(char::is_whitespace);
        self.rest = if is_long_form { after } else { inside };
        // The last space stays if it is also the one before the end, as in `C<< >>`.
        while is_long_form && self.closed(angles).is_none() {
            let Some(rest) = self.rest.strip_prefix(char::is_whitespace) else { break };
            self.rest = rest;
        }
        Some((letter, if is_long_form { angles } else { 1 }))
    }

    /// The length of the end of a code, if that comes next.
    fn closed(&self, angles: usize) -> Option<usize> {
        let after = if angles > 1 { self.rest.trim_start() } else { self.rest };
        let space = self.rest.len() - after.len();
        let has_angles = after.as_bytes().get(..angles)?.iter().all(|&byte| byte == b'>');
        (has_angles && (angles == 1 || space > 0)).then_some(space + angles)
    }

    /// Takes the contents of a code, and its end.
    fn code(&mut self, letter: char, angles: usize) -> Vec<Inline> {
        self.depth += 1;
        let inner = self.until(if letter == 'L' { End::Label(angles) } else { End::Code(angles) });
        let inlines = match letter {
            'B' => vec![Inline::Bold(inner)],
            'I' => vec![Inline::Italic(inner)],
            'C' | 'F' => vec![Inline::Code(plain(&inner))],
            'E' => vec![entity(&plain(&inner))],
            'L' => vec![self.link(inner, angles)],
            'X' | 'Z' => Vec::new(),
            _ => inner,
        };
        self.depth -= 1;
        self.rest = &self.rest[self.closed(angles).unwrap_or(0)..];
        inlines
    }

    /// `first` is the label if a `|` follows it, and otherwise the target.
    fn link(&mut self, first: Vec<Inline>, angles: usize) -> Inline {
        let (label, target) = match self.rest.strip_prefix('|') {
            Some(rest) => {
                self.rest = rest;
                (first, self.until(End::Code(angles)))
            }
            None => (Vec::new(), first),
        };
        Inline::Link { label, target: plain(&target).trim().to_owned() }
    }
}

fn entity(name: &str) -> Inline {
    Inline::Text(entities::character(name).map_or_else(|| format!("E<{name}>"), String::from))
}

/// Joins neighbours of one kind, since Markdown cannot put two code spans side by side.
fn push(inlines: &mut Vec<Inline>, new: Inline) {
    match (inlines.last_mut(), new) {
        (_, Inline::Code(code)) if code.is_empty() => {}
        (Some(Inline::Text(last)), Inline::Text(more))
        | (Some(Inline::Code(last)), Inline::Code(more)) => *last += &more,
        (_, new) => inlines.push(new),
    }
}
