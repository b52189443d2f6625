//! What the text after `=` means. INI has no standard, so whatever is in doubt stays as written.

use zuzu_runtime::prelude::*;
use zuzu_std_codec::nesting::Depth;
use zuzu_std_core::integer;

const COMMENT_MARKS: [char; 2] = [';', '#'];

/// The characters that are escaped in quotes, and the letter for each.
pub const ESCAPES: [(char, char); 5] =
    [('\\', '\\'), ('"', '"'), ('\n', 'n'), ('\r', 'r'), ('\t', 't')];

/// A value that has been read, and the text after it.
type Parsed<'a> = Option<(Value, &'a str)>;

pub fn read(text: &str) -> Value {
    let text_start = text.trim_start();
    // Straight after a digit or a letter, a mark is part of the text, as in `80;443`.
    let is_whole = |rest: &str| {
        is_end(rest) && (text_start.starts_with(['"', '[']) || !rest.starts_with(COMMENT_MARKS))
    };
    let whole = |parsed: Parsed| parsed.filter(|(_, rest)| is_whole(rest)).map(|(value, _)| value);
    whole(literal(text_start, Depth::default()))
        .or_else(|| whole(verbatim(text_start)))
        .unwrap_or_else(|| bare(text).into())
}

/// Whether nothing is left of a line, or only a comment.
pub fn is_end(rest: &str) -> bool {
    rest.trim_start().chars().next().is_none_or(|c| COMMENT_MARKS.contains(&c))
}

/// The text up to its comment, whose mark follows a space and is not in quotes. In `#fff`,
/// `Issue #42` and a value that starts `;x`, the mark belongs to the word.
pub fn bare(text: &str) -> &str {
    let start = text.len() - text.trim_start().len();
    let mut quoted_until = 0;
    for (at, mark) in text.match_indices([';', '#', '"', '\'']) {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let is_comment = match mark {
            _ if at < quoted_until => false,
            "'" if at > start => false,
            "\"" | "'" => {
                quoted_until = after.find(mark).map_or(0, |len| at + len + 2);
                false
            }
            _ if at == start => after.trim_end().starts_with(char::is_whitespace),
            "#" => after.chars().next().is_none_or(char::is_whitespace),
            _ => true,
        };
        if is_comment && before.ends_with(char::is_whitespace) {
            return before.trim();
        }
    }
    text.trim()
}

/// A value as `encode` writes one. A number is one only if it would be written the same again.
fn literal(text: &str, depth: Depth) -> Parsed<'_> {
    if let Some(items) = text.strip_prefix('[') {
        return list(items.trim_start(), depth.deeper().ok()?);
    }
    if let Some(inside) = text.strip_prefix('"') {
        return if starts_with_drive(inside) { verbatim(text) } else { unescaped(inside) };
    }
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '.');
    let (word, rest) = text.split_at(text.find(|c| !is_in_word(c)).unwrap_or(text.len()));
    let number = integer::parse(word).filter(|number| match number.as_num() {
        Some(number) => number.is_finite() && Str::from(number).as_str() == word,
        None => number.as_str() == Some(word),
    });
    Some((number.or(word.to_ascii_lowercase().parse::<bool>().ok().map(Value::from))?, rest))
}

fn list(mut rest: &str, depth: Depth) -> Parsed<'_> {
    let items = Array::default();
    while !rest.starts_with(']') {
        let start = if items.is_empty() { rest } else { rest.strip_prefix(',')? };
        let (item, after) = literal(start.trim_start(), depth)?;
        items.push(item);
        rest = after.trim_start();
    }
    Some((items.into(), &rest[1..]))
}

/// Whether text in quotes is a path such as `C:\temp`, whose backslashes are not escapes.
pub fn starts_with_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [drive, b':', b'\\', next, ..]
        if drive.is_ascii_alphabetic() && *next != b'\\')
}

/// Text in quotes, with its backslashes.
fn verbatim(text: &str) -> Parsed<'_> {
    text.strip_prefix('"')?.split_once('"').map(|(inside, rest)| (inside.into(), rest))
}

/// The text up to a closing quote, if each backslash in it starts an escape.
fn unescaped(inside: &str) -> Parsed<'_> {
    let (mut plain, mut chars) = (String::new(), inside.chars());
    loop {
        plain.push(match chars.next()? {
            '"' => return Some((plain.into(), chars.as_str())),
            '\\' => match chars.next()? {
                ':' => ':',
                letter => ESCAPES.iter().find(|escape| escape.1 == letter)?.0,
            },
            c => c,
        });
    }
}
