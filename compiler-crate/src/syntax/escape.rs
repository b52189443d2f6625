//! Backslash escapes in strings, templates and binary strings.

use std::ops::Range;

/// An escape that means nothing, and where it is in the text that was being decoded.
pub struct BadEscape {
    pub range: Range<usize>,
    pub message: &'static str,
    pub help: &'static str,
}

enum Piece<'s> {
    Plain(&'s str),
    /// `\xHH` and the one-letter escapes: a byte in a binary string, a code point in text.
    Byte(u8),
    /// `\uHHHH`, and where it stands.
    Unicode(char, Range<usize>),
}

pub fn decode_text(text: &str) -> Result<String, BadEscape> {
    let mut decoded = String::with_capacity(text.len());
    for piece in pieces(text) {
        match piece? {
            Piece::Plain(plain) => decoded.push_str(plain),
            Piece::Byte(byte) => decoded.push(char::from(byte)),
            Piece::Unicode(c, _) => decoded.push(c),
        }
    }
    Ok(decoded)
}

pub fn decode_bytes(text: &str) -> Result<Vec<u8>, BadEscape> {
    let mut decoded = Vec::with_capacity(text.len());
    for piece in pieces(text) {
        match piece? {
            Piece::Plain(plain) => decoded.extend_from_slice(plain.as_bytes()),
            Piece::Byte(byte) => decoded.push(byte),
            Piece::Unicode(_, range) => {
                return Err(BadEscape {
                    range,
                    message: "a binary string cannot hold a `\\u` escape",
                    help: "write its bytes with `\\x`, or use double quotes for text",
                });
            }
        }
    }
    Ok(decoded)
}

fn pieces(text: &str) -> impl Iterator<Item = Result<Piece<'_>, BadEscape>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &text[at..];
        let (piece, length) = match rest.find('\\').unwrap_or(rest.len()) {
            0 if rest.is_empty() => return None,
            0 => escape(rest, at),
            length => (Ok(Piece::Plain(&rest[..length])), length),
        };
        at += length;
        Some(piece)
    })
}

/// Reads the escape at the start of `rest`, which is at offset `at`, and gives its length.
fn escape(rest: &str, at: usize) -> (Result<Piece<'_>, BadEscape>, usize) {
    let letter = rest[1..].chars().next();
    let head = 1 + letter.map_or(0, char::len_utf8);
    let bad = |length, message, help| {
        let range = at..at + length;
        let error = BadEscape { range, message, help };
        (Err(error), length)
    };
    let byte = |byte| (Ok(Piece::Byte(byte)), head);
    match letter {
        Some('n') => byte(b'\n'),
        Some('r') => byte(b'\r'),
        Some('t') => byte(b'\t'),
        Some(c @ ('\\' | '\'' | '"' | '`' | '/' | '$')) => byte(c as u8),
        Some('x') => match hex(&rest[head..], 2) {
            Some(code) => (Ok(Piece::Byte(code as u8)), head + 2),
            None => bad(head, "expected two hex digits after `\\x`", "`\\x41` is `A`"),
        },
        Some('u') => match hex(&rest[head..], 4).map(char::from_u32) {
            Some(Some(c)) => (Ok(Piece::Unicode(c, at..at + head + 4)), head + 4),
            Some(None) => bad(
                head + 4,
                "this is half of a surrogate pair, not a character",
                "write the character itself",
            ),
            None => bad(head, "expected four hex digits after `\\u`", "`\\u00E9` is `é`"),
        },
        _ => bad(head, "unknown escape", "write `\\\\` for a backslash"),
    }
}

fn hex(text: &str, digits: usize) -> Option<u32> {
    let mut digits = text.get(..digits)?.chars();
    digits.try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))
}
