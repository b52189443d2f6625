//! The departures from JSON that ZuzuScript forgives.

/// The length of an escape such as `\u00e9`.
const ESCAPE_LEN: usize = 6;

/// The text as it should be, if it has control characters or half a surrogate pair in a string, or
/// spaces other than ASCII's outside one.
pub fn mend(text: &str) -> Option<String> {
    let mut mended = String::with_capacity(text.len());
    let (mut rest, mut in_string) = (text, false);
    while let Some(c) = rest.chars().next() {
        let mut len = c.len_utf8();
        match c {
            '\\' if in_string => {
                let escape;
                (escape, len) = mend_escape(rest);
                mended.push_str(escape);
            }
            ..' ' if in_string => mended.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ if !in_string && c != '\n' && c.is_whitespace() => mended.push(' '),
            _ => mended.push(c),
        }
        in_string ^= c == '"';
        rest = &rest[len..];
    }
    (mended != text).then_some(mended)
}

/// What to write for the escape that starts `text`, and how many bytes that stands for.
fn mend_escape(text: &str) -> (&str, usize) {
    let unit = |at: usize| {
        u16::from_str_radix(text.get(at..at + ESCAPE_LEN)?.strip_prefix("\\u")?, 16).ok()
    };
    let len = match (unit(0), unit(ESCAPE_LEN)) {
        (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 2 * ESCAPE_LEN,
        (Some(0xD800..0xE000), _) => return ("\\ufffd", ESCAPE_LEN),
        _ => text.chars().take(2).map(char::len_utf8).sum(),
    };
    (&text[..len], len)
}
