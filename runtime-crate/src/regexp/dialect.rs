//! Patterns as Perl and JavaScript spell them, in the spelling of the engines.

use std::str::Chars;

const HORIZONTAL_SPACE: &str = r"\t\p{Zs}";

/// How to read what is between `[` and `]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Classes {
    /// As zuzu-rust does: they nest, and have operators such as `&&`.
    Nesting,
    /// As Perl and JavaScript do: `[` is text, and so is a `-` that cannot make a range.
    Flat,
}

pub fn translate(pattern: &str, flags: &str, classes: Classes) -> String {
    let modes = String::from_iter("imsx".chars().filter(|&mode| flags.contains(mode)));
    let mut out = if modes.is_empty() { modes } else { format!("(?{modes})") };
    // `follows_set` is whether the last thing was an escape such as `\w`.
    let (mut rest, mut depth, mut follows_set) = (pattern.chars(), 0usize, false);
    loop {
        let is_at_set = starts_with_set(rest.as_str());
        let Some(next) = rest.next() else { return out };
        let is_flat = depth > 0 && classes == Classes::Flat;
        match next {
            '\\' => escape(&mut rest, depth > 0, &mut out),
            '[' if is_flat && !rest.as_str().starts_with(':') => out += r"\[",
            '[' => {
                depth += 1;
                out.push('[');
                // A `]` at the start closes nothing.
                for opening in ['^', ']'] {
                    out.extend(rest.as_str().starts_with(opening).then(|| rest.next()).flatten());
                }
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

/// What follows a backslash.
fn escape(rest: &mut Chars, is_in_class: bool, out: &mut String) {
    match rest.next() {
        Some('h') => out.extend(["[", HORIZONTAL_SPACE, "]"]),
        Some('H') => out.extend(["[^", HORIZONTAL_SPACE, "]"]),
        Some(bracket @ ('<' | '>')) => push_code(bracket.into(), out),
        Some('b') if is_in_class => push_code(8, out),
        Some('e') => push_code(0x1B, out),
        Some('0') => {
            let digits = rest.clone().take(2).map_while(|digit| digit.to_digit(8));
            push_code(digits.inspect(|_| _ = rest.next()).fold(0, |code, it| 8 * code + it), out);
        }
        other => out.extend(['\\'].into_iter().chain(other)),
    }
}

fn push_code(code: u32, out: &mut String) {
    *out += &format!(r"\x{code:02X}");
}
