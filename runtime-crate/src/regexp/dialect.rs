//! Patterns as Perl and JavaScript spell them, in the spelling of the engines.

use std::str::Chars;

const HORIZONTAL_SPACE: &str = r"\t\p{Zs}";

/// How to read what is between `[` and `]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Classes {
    /// As zuzu-rust does: they nest, and have operators such as `&&`.
    Nesting,
    /// As Perl does: `[` is text, and so is a `-` that cannot make a range.
    Flat,
    /// As JavaScript does: the same, but `[^]` is a whole class, of every character.
    JavaScript,
}

pub fn translate(pattern: &str, flags: &str, classes: Classes) -> String {
    let modes = String::from_iter("imsx".chars().filter(|&mode| flags.contains(mode)));
    let mut out = if modes.is_empty() { modes } else { format!("(?{modes})") };
    // `follows_set` is whether the last thing was an escape such as `\w`.
    let (mut rest, mut depth, mut follows_set) = (pattern.chars(), 0usize, false);
    loop {
        let is_at_set = starts_with_set(rest.as_str());
        let Some(next) = rest.next() else { return out };
        let is_flat = depth > 0 && classes != Classes::Nesting;
        match next {
            '\\' => escape(&mut rest, depth > 0, &mut out),
            '[' if is_flat && !rest.as_str().starts_with(':') => out += r"\[",
            '[' if classes == Classes::JavaScript && eat(&mut rest, "^]") => out += r"[\s\S]",
            '[' => {
                depth += 1;
                out.push('[');
                // A `]` at the start closes nothing.
                out.extend(["^", "]"].into_iter().filter(|opening| eat(&mut rest, opening)));
            }
            ']' => {
                depth = depth.saturating_sub(1);
                out.push(']');
            }
            '-' if is_flat && (follows_set || starts_with_set(rest.as_str())) => out += r"\-",
            '&' | '~' if is_flat => out.extend(['\\', next]),
            ' ' | '#' if depth > 0 && flags.contains('x') => push_code(next.into(), &mut out),
            _ => out.push(next),
        }
        follows_set = is_at_set;
    }
}

fn starts_with_set(text: &str) -> bool {
    text.strip_prefix('\\').is_some_and(|rest| rest.starts_with(|c| "dDhHsSwW".contains(c)))
}

fn eat(rest: &mut Chars, token: &str) -> bool {
    rest.as_str().strip_prefix(token).map(|after| *rest = after.chars()).is_some()
}

/// What follows a backslash.
fn escape(rest: &mut Chars, is_in_class: bool, out: &mut String) {
    if let Some((code, after)) = code_point(rest.as_str()) {
        *rest = after.chars();
        return push_code(code, out);
    }
    match rest.next() {
        Some('h') => out.extend(["[", HORIZONTAL_SPACE, "]"]),
        Some('H') => out.extend(["[^", HORIZONTAL_SPACE, "]"]),
        Some(bracket @ ('<' | '>')) => push_code(bracket.into(), out),
        Some('b') if is_in_class => push_code(8, out),
        Some('e') => push_code(0x1B, out),
        Some('Q') => {
            let (text, after) = rest.as_str().split_once(r"\E").unwrap_or((rest.as_str(), ""));
            text.chars().for_each(|c| push_code(c.into(), out));
            *rest = after.chars();
        }
        Some('g') if rest.as_str().contains('}') && eat(rest, "{") => {
            *out += &format!(r"\k<{}>", String::from_iter(rest.take_while(|&c| c != '}')));
        }
        other => out.extend(['\\'].into_iter().chain(other)),
    }
}

/// The character that an octal, control or surrogate escape stands for, and what follows it.
fn code_point(escape: &str) -> Option<(u32, &str)> {
    let octal = escape.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
    let number = |at, radix| u32::from_str_radix(escape.get(at)?, radix).ok();
    match escape.as_bytes() {
        // Fewer digits are a back-reference.
        [first, ..] if *first == b'0' || octal == 3 => {
            Some((number(0..octal, 8)?, &escape[octal..]))
        }
        [b'c', letter @ b'?'..=b'z', ..] => {
            Some(((letter.to_ascii_uppercase() ^ 0x40).into(), &escape[2..]))
        }
        [b'u', _, _, _, _, b'\\', b'u', ..] => {
            let units = [number(1..5, 16)? as u16, number(7..11, 16)? as u16];
            let c = char::decode_utf16(units).next()?.ok().filter(|c| c.len_utf16() == 2)?;
            Some((c.into(), &escape[11..]))
        }
        _ => None,
    }
}

fn push_code(code: u32, out: &mut String) {
    *out += &format!(r"\x{{{code:02X}}}");
}
