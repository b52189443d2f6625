//! What an unquoted scalar means, by the core schema of YAML 1.2.

use zuzu_runtime::prelude::*;
use zuzu_std_core::integer;

/// The null, Boolean or number that `text` spells. Anything else is text.
pub fn resolve(text: &str) -> Option<Value> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::NULL),
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        ".nan" | ".NaN" | ".NAN" => Some(f64::NAN.into()),
        _ if has_leading_zero(text) => None,
        _ => number(text),
    }
}

/// Digits such as a postcode's, which YAML 1.1 read as octal. They stay text.
pub fn has_leading_zero(text: &str) -> bool {
    matches!(unsigned(text).as_bytes(), [b'0', rest @ ..]
        if !rest.is_empty() && rest.iter().all(u8::is_ascii_digit))
}

/// Whether it has a no-break space where a plain one would be indentation, or would follow a key or
/// a dash. Copying from a web page leaves those, and YAML takes them for text.
pub fn has_false_space(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).starts_with('\u{A0}') || text.contains(":\u{A0}")
}

/// Whether an older reader could take it for a Boolean, a number, a time or an instruction.
pub fn is_special_in_yaml_1_1(text: &str) -> bool {
    let is_word =
        ["yes", "no", "on", "off", "=", "<<"].iter().any(|it| it.eq_ignore_ascii_case(text));
    let digits = unsigned(text);
    let is_date = matches!(digits.as_bytes(), [_, _, _, _, b'-', b'0'..=b'9', ..]);
    let is_number = digits.contains(['_', ':'])
        && digits.chars().all(|c| c.is_ascii_digit() || "_:.".contains(c));
    is_word || digits.starts_with(|c: char| c.is_ascii_digit()) && (is_date || is_number)
}

fn number(text: &str) -> Option<Value> {
    match unsigned(text).as_bytes() {
        b".inf" | b".Inf" | b".INF" if text.starts_with('-') => Some(f64::NEG_INFINITY.into()),
        b".inf" | b".Inf" | b".INF" => Some(f64::INFINITY.into()),
        [b'0', b'X' | b'O' | b'B', ..] => None,
        [b'0'..=b'9' | b'.', ..] => {
            integer::parse(text).filter(|it| it.as_num().is_none_or(f64::is_finite))
        }
        _ => None,
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}
