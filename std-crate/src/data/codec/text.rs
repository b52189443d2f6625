//! Text as people save it: with or without a byte-order mark, and with any kind of line end.

use std::borrow::Cow;
use std::fmt;

use zuzu_runtime::prelude::*;

use super::expect_bytes;

/// Why some bytes are not text.
pub enum NotText {
    /// Bytes that break UTF-8. Nothing in a file says which code page it is in.
    CodePage {
        line: usize,
        byte: u8,
    },
    Unmarked,
    Damaged(&'static str),
}

impl fmt::Display for NotText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NotText::CodePage { line, byte } => write!(
                f,
                "invalid UTF-8 on line {line} (byte 0x{byte:02X}): the text seems to be in a \
                 legacy encoding, such as Windows-1252; save it as UTF-8"
            ),
            NotText::Unmarked => f.write_str(
                "the encoding seems to be UTF-16 without a byte-order mark; save it as UTF-8",
            ),
            NotText::Damaged(encoding) => {
                write!(f, "the text is marked as {encoding}, but is not valid in that encoding")
            }
        }
    }
}

/// Reads UTF-8, or the encoding that a byte-order mark names.
pub fn decode(bytes: &[u8]) -> Result<Str, NotText> {
    match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, _, ..] | [_, 0, ..] => Err(NotText::Unmarked),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Ok(without_mark(text).into()),
            Err(error) => {
                let at = error.valid_up_to();
                Err(NotText::CodePage { line: line_at(bytes, at), byte: bytes[at] })
            }
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Str, NotText> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> =
        char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect();
    text.filter(|_| rest.is_empty()).map(Str::from).ok_or(NotText::Damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Str, NotText> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.filter(|_| rest.is_empty()).map(Str::from).ok_or(NotText::Damaged("UTF-32"))
}

/// The text of the BinaryString that was passed to `method`.
pub fn of_binary(value: &Value, method: &str) -> Result<Str> {
    decode(expect_bytes(value, method)?)
        .map_err(|error| Thrown::new(format!("{method} failed: {error}")))
}

/// A script that reads a file for itself gets the mark as the first character.
pub fn without_mark(text: &str) -> &str {
    text.trim_start_matches('\u{FEFF}')
}

/// The text with every line ending in a line feed alone.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// Parses lines of keys and values, with `separator` between them. If that fails, tries again
/// without the no-break spaces that copying from a web page leaves around keys.
pub fn parse_lines(text: &str, separator: char, parse: fn(&str) -> Result<Value>) -> Result<Value> {
    let text = with_line_feeds(text);
    parse(&text).or_else(|error| {
        let mended: String = text.split_inclusive('\n').map(|line| mend(line, separator)).collect();
        if mended == text { Err(error) } else { parse(&mended) }
    })
}

/// Values and quoted keys keep their no-break spaces.
fn mend(line: &str, separator: char) -> String {
    let value = match line.split_once(separator) {
        Some((key, value)) if !key.contains(['"', '\'']) => value,
        _ => line,
    };
    let (key, value) = line.split_at(line.len() - value.trim_start().len());
    key.replace('\u{A0}', " ") + value
}

/// The number, counted from 1, of the line that holds the byte at `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// Appends `text` in double quotes, with the escapes that JSON, TOML and YAML all have.
pub fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    let mut written = 0;
    for (at, c) in text.char_indices().filter(|&(_, c)| matches!(c, '"' | '\\') || c.is_control()) {
        out.push_str(&text[written..at]);
        written = at + c.len_utf8();
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\u{8}' => out.push_str("\\b"),
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\u{C}' => out.push_str("\\f"),
            '\r' => out.push_str("\\r"),
            _ => out.push_str(&format!("\\u{:04x}", u32::from(c))),
        }
    }
    out.push_str(&text[written..]);
    out.push('"');
}
