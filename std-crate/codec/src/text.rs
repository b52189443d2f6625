//! Text as people save it: with or without a byte-order mark, and with any kind of line end.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use zuzu_std_core::prelude::*;

/// Reads text in `encoding`, unless a byte-order mark names another, or says why it cannot.
pub fn decode(bytes: &[u8], encoding: &'static Encoding) -> Result<Str, String> {
    let (text, used, is_damaged) = encoding.decode(bytes);
    if text.chars().take(2).any(|c| c == '\0') {
        Err("the encoding seems to be UTF-16 without a byte-order mark, or UTF-32; \
             save it as UTF-8"
            .into())
    } else if !is_damaged {
        Ok(Str::new(&text))
    } else if used == UTF_8 {
        let at = Encoding::utf8_valid_up_to(bytes);
        Err(format!(
            "invalid UTF-8 on line {} (byte 0x{:02X}): the text seems to be in a legacy encoding, \
             such as Windows-1252; save it as UTF-8",
            line_at(bytes, at),
            bytes[at],
        ))
    } else {
        Err(format!("the text is not valid in its encoding, {}", used.name()))
    }
}

/// The text of an argument that is a BinaryString.
pub struct Binary(pub Str);

impl Parameter<'_> for Binary {
    const TAKES: &'static str = "Data<BinaryString>";

    fn take(bytes: &Value, call: &str) -> Result<Self> {
        decode(Parameter::take(bytes, call)?, UTF_8)
            .map(Self)
            .map_err(|error| Thrown::new(format!("{call} failed: {error}")))
    }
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

/// Words to add to the refusal of `text`, if it has a space that only looks like a plain one.
pub fn about_spaces(text: &str) -> String {
    match text.chars().find(|c| c.is_whitespace() && !c.is_ascii()) {
        Some(c) => {
            let kind = if matches!(c, '\u{A0}' | '\u{202F}') { "no-break" } else { "Unicode" };
            format!(": the line has a {kind} space (U+{:04X}); use a plain one", u32::from(c))
        }
        None => String::new(),
    }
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
