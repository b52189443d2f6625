//! The classes of characters in XML 1.0.

pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// Whether a document can hold it other than as a reference.
pub fn is_literal(c: char) -> bool {
    is_space(c) || !matches!(c, ..' ' | '\u{FFFE}' | '\u{FFFF}')
}

pub fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(u32::from(c),
            0x3A | 0x5F | 0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF
            | 0x200C | 0x200D | 0x2070..=0x218F | 0x2C00..=0x2FEF | 0x3001..=0xD7FF
            | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD | 0x10000..=0xEFFFF)
}

pub fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '-' | '.' | '0'..='9' | '·' | '\u{300}'..='\u{36F}' | '‿' | '⁀')
}

pub fn checked_name(name: &str) -> Result<&str, String> {
    let mut chars = name.chars();
    let is_name = chars.next().is_some_and(starts_name) && chars.all(continues_name);
    if is_name { Ok(name) } else { Err(format!("'{name}' is not a valid XML name")) }
}
