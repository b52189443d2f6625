//! `std/data/xml/escape`

use zuzu_std_core::prelude::*;

module! {
    /// Escaping text for XML and HTML.
    functions: functions;
}

const ENTITIES: [(char, &str); 5] =
    [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&apos;")];

#[library::functions]
pub mod functions {
    use super::*;

    /// The text with an entity for each `&`, `<`, `>` and quotation mark.
    pub fn escape_xml(value: &Data) -> Result<Str> {
        let mut escaped = String::new();
        for c in value.to_str()?.as_str().chars() {
            match ENTITIES.iter().find(|&&(special, _)| special == c) {
                Some((_, entity)) => escaped.push_str(entity),
                None => escaped.push(c),
            }
        }
        Ok(escaped.into())
    }

    /// The text with a character for each numeric reference and each of the five entities.
    pub fn unescape_xml(value: &Data) -> Result<Str> {
        let text = value.to_str()?;
        let (mut plain, mut rest) = (String::new(), text.as_str());
        while let Some(at) = rest.find('&') {
            plain.push_str(&rest[..at]);
            let (c, after) = reference(&rest[at..]).unwrap_or(('&', &rest[at + 1..]));
            plain.push(c);
            rest = after;
        }
        Ok((plain + rest).into())
    }
}

/// The character that the reference at the start of `text` stands for, and what follows it.
pub fn reference(text: &str) -> Option<(char, &str)> {
    let Some(number) = text.strip_prefix("&#") else {
        return ENTITIES.iter().find_map(|&(c, entity)| Some((c, text.strip_prefix(entity)?)));
    };
    let (radix, number) = number.strip_prefix(['x', 'X']).map_or((10, number), |hex| (16, hex));
    let (digits, rest) = number.split_at(number.find(|c: char| !c.is_digit(radix))?);
    Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, rest.strip_prefix(';')?))
}
