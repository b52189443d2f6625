//! From bytes as editors save them to the text that the parser reads.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// Accepts UTF-8, with or without a byte-order mark, and UTF-16 with one. CRLF becomes LF.
///
/// Other encodings are refused, not guessed at: a wrong guess would silently change strings.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Box<Diagnostic>> {
    let decoded = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(Fault::at_start("this file's encoding is UTF-32"))
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0, 1..=0x7F, ..] | [1..=0x7F, 0, ..] => Err(Fault::at_start(
            "this file's encoding seems to be UTF-16 without a byte-order mark",
        )),
        _ => utf8(bytes),
    };
    match decoded {
        Ok(text) => Ok(Source::new(name, unix_newlines(&text))),
        Err(fault) => Err(Box::new(fault.into_diagnostic(name))),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, Fault> {
    let Some(chunk) = bytes.utf8_chunks().next() else {
        return Ok(String::new());
    };
    let Some(byte) = chunk.invalid().first() else {
        return Ok(chunk.valid().to_owned());
    };
    let rest = &bytes[chunk.valid().len() + chunk.invalid().len()..];
    let rest = String::from_utf8_lossy(rest);
    Err(Fault {
        message: format!(
            "byte 0x{byte:02X} is not UTF-8: this file's encoding seems to be \
             a legacy code page, such as Windows-1252 or Latin-1"
        ),
        before: chunk.valid().to_owned(),
        rest_of_line: rest.lines().next().unwrap_or_default().to_owned(),
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let damaged = |before| Fault {
        message: "this file's UTF-16 encoding is damaged: half of a character is missing".into(),
        before,
        rest_of_line: String::new(),
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(damaged(text)),
        }
    }
    match odd_byte {
        [] => Ok(text),
        _ => Err(damaged(text)),
    }
}

/// A CR on its own ends a line only in a file that has no LF. Elsewhere it may be part of a string.
fn unix_newlines(text: &str) -> String {
    text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n")
}

/// The first place that cannot be decoded, with enough text around it to show the line.
struct Fault {
    message: String,
    before: String,
    rest_of_line: String,
}

impl Fault {
    fn at_start(message: &str) -> Self {
        Self { message: message.to_owned(), before: String::new(), rest_of_line: String::new() }
    }

    fn into_diagnostic(self, name: &str) -> Diagnostic {
        let mut text = unix_newlines(&self.before);
        let start = text.len();
        text.push(char::REPLACEMENT_CHARACTER);
        let span = Span::new(start, text.len());
        text.push_str(&self.rest_of_line);
        Diagnostic::error(&Arc::new(Source::new(name, text)), span, self.message)
            .with_help("save the file as UTF-8")
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    const SAVED: &str = "\u{FEFF}say \"é𝄞\";\r\nsay 1 ≠ 2;";
    const CLEAN: &str = "say \"é𝄞\";\nsay 1 ≠ 2;";

    /// The message, line and column with which `bytes` are refused.
    fn refusal(bytes: &[u8]) -> (String, u32, u32) {
        let error = decode("a.zzs", bytes).unwrap_err();
        let at = error.span.start;
        let (line, column) = (error.source.line(at), error.source.column(at));
        (error.message, line, column)
    }

    #[test]
    fn marks_and_line_ends_make_no_difference() {
        let little: Vec<_> = SAVED.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<_> = SAVED.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [CLEAN.as_bytes(), SAVED.as_bytes(), &little, &big] {
            assert_eq!(decode("a.zzs", bytes).unwrap().text(), CLEAN);
        }
    }

    #[test]
    fn an_empty_file_is_an_empty_script() {
        for bytes in [&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE"] {
            assert_eq!(decode("a.zzs", bytes).unwrap().text(), "");
        }
    }

    #[test]
    fn a_lone_cr_ends_a_line_only_without_lf() {
        assert_eq!(super::unix_newlines("// one\rsay 2;\r"), "// one\nsay 2;\n");
        assert_eq!(super::unix_newlines("say \"a\rb\";\r\n"), "say \"a\rb\";\n");
    }

    #[test]
    fn a_legacy_code_page_is_named_at_its_first_byte() {
        let (message, line, column) = refusal(b"say 1;\r\nsay \"caf\xE9\";\r\n");
        assert!(message.contains("0xE9") && message.contains("code page"));
        assert_eq!((line, column), (2, 9));
    }

    #[test]
    fn other_encodings_are_named() {
        assert!(refusal(b"s\0a\0y\0").0.contains("without a byte-order"));
        assert!(refusal(b"\xFF\xFE\0\0s\0\0\0").0.contains("UTF-32"));
    }

    #[test]
    fn damaged_utf16_is_refused_where_it_breaks() {
        for bytes in [&b"\xFF\xFEa\0b"[..], b"\xFF\xFEa\0\x00\xD8b\0"] {
            let (message, line, column) = refusal(bytes);
            assert!(message.contains("damaged"));
            assert_eq!((line, column), (1, 2));
        }
    }
}
