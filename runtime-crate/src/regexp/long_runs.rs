//! Letting the backtracking engine repeat something millions of times.
//!
//! It keeps a choice open for each repetition, and has room for a million. But if `X` can match in
//! only one way, `(?>X{64})*X{0,63}` tries the same counts as `X*` in the same order, and keeps few.

use fancy_regex::Expr;

const CHUNK: usize = 64;

/// An equivalent of a valid pattern.
pub fn in_chunks(pattern: &str) -> String {
    // White space and comments would hide where things start and end.
    let has_free_layout = pattern.split("(?").skip(1).any(|rest| {
        rest.starts_with('#') || rest.chars().take_while(char::is_ascii_lowercase).any(|c| c == 'x')
    });
    if has_free_layout {
        return pattern.into();
    }
    let (mut out, mut rest) = (String::new(), pattern);
    // Where in `out` each open group starts, and where the last whole thing does.
    let (mut groups, mut last) = (Vec::new(), 0);
    while !rest.is_empty() {
        let (token, start);
        ((token, rest), start) = (rest.split_at(token_len(rest)), out.len());
        let is_greedy_loop = matches!(token, "*" | "+") && !rest.starts_with(['?', '+']);
        if is_greedy_loop && is_of_one_length(&out[last..]) {
            let atom = out.split_off(last);
            let once = if token == "+" { &atom } else { "" };
            out += &format!("(?:{once}(?:(?>{atom}{{{CHUNK}}}))*{atom}{{0,{}}})", CHUNK - 1);
            continue;
        }
        out += token;
        match token {
            "(" => groups.push(start),
            ")" => last = groups.pop().unwrap_or(start),
            _ => last = start,
        }
    }
    out
}

/// The length of the character, escape, class or count that starts `text`.
fn token_len(text: &str) -> usize {
    let through = |end: char| text.find(end).map_or(text.len(), |at| at + 1);
    let chars = |count| text.chars().take(count).map(char::len_utf8).sum();
    match text.as_bytes() {
        [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => through('}'),
        [b'\\', b'k' | b'g', b'<', ..] => through('>'),
        [b'\\', b'k' | b'g', b'\'', rest @ ..] => {
            3 + rest.iter().position(|&byte| byte == b'\'').map_or(0, |at| at + 1)
        }
        [b'\\', b'0'..=b'9', ..] => 1 + text[1..].bytes().take_while(u8::is_ascii_digit).count(),
        [b'\\', b'p' | b'P', ..] => chars(3),
        [b'\\', b'x', ..] => chars(4),
        [b'\\', b'u', ..] => chars(6),
        [b'\\', b'U', ..] => chars(10),
        [b'\\', ..] => chars(2),
        [b'[', ..] => {
            let opening = ["[^]", "[^", "[]", "["].into_iter().find(|it| text.starts_with(it));
            let mut len = opening.map_or(1, str::len);
            while !text[len..].is_empty() && !text[len..].starts_with(']') {
                len += token_len(&text[len..]);
            }
            text.len().min(len + 1)
        }
        [b'{', ..] => {
            let count =
                text[1..].bytes().take_while(|&it| it.is_ascii_digit() || it == b',').count();
            if text[1 + count..].starts_with('}') { count + 2 } else { 1 }
        }
        _ => chars(1),
    }
}

/// Whether every match of `atom` has the same length, which is not zero, and captures nothing.
fn is_of_one_length(atom: &str) -> bool {
    let is_count = atom.starts_with(['{', '*', '+', '?']);
    !is_count && Expr::parse_tree(atom).is_ok_and(|tree| length(&tree.expr) > Some(0))
}

fn length(expr: &Expr) -> Option<usize> {
    let captures = |expr: &Expr| matches!(expr, Expr::Group(_));
    match expr {
        Expr::Any { .. } | Expr::Delegate { .. } => Some(1),
        Expr::Literal { val, .. } => Some(val.chars().count()),
        Expr::Assertion(_) => Some(0),
        Expr::LookAround(..) if !expr.has_descendant(captures) => Some(0),
        Expr::Concat(parts) => parts.iter().map(length).sum(),
        Expr::Alt(choices) => {
            choices.iter().map(length).reduce(|a, b| a.filter(|_| a == b)).flatten()
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use fancy_regex::Regex;

    use super::in_chunks;

    #[test]
    fn chunks_change_no_match() {
        const ATOMS: [&str; 14] = [
            "a",
            ".",
            "[ab]",
            "[^]c]",
            r"\w",
            r"\x61",
            r"\p{Ll}",
            "(?:(?!bc).)",
            "(?:ab|ba)",
            "(?:a|ab)",
            "(a)",
            "(?i:A)",
            "[[:alpha:]]",
            "(?:a+b)",
        ];
        const COUNTS: [&str; 8] = ["*", "+", "*", "*?", "++", "{2}+", "?", ""];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut part =
                || [random.choice(ATOMS), random.choice(COUNTS)].map(Option::unwrap).concat();
            let pattern = format!("({})(?<=.)({})(?=c|$)", part(), part());
            let chunked = in_chunks(&pattern);
            let text: String = (0..3)
                .map(|_| random.choice(["a", "ab", "b", "c"]).unwrap().repeat(random.usize(..140)))
                .collect();
            let groups = |pattern: &str| {
                let found = Regex::new(pattern).unwrap().captures(&text).ok()?;
                Some(found.map(|it| Vec::from_iter(it.iter().map(|it| Some(it?.range())))))
            };
            if let Some(expected) = groups(&pattern) {
                assert_eq!(groups(&chunked), Some(expected), "{pattern} as {chunked} on {text}");
            }
        }
    }
}
