//! Which placeholders of a statement are tested for equality. MariaDB does not tell their types.

use std::collections::BTreeSet;

const EQUALITIES: [&str; 4] = ["=", "<=>", "<>", "!="];
const ARITHMETIC: [&str; 12] = ["+", "-", "*", "/", "%", "^", "&", "|", "<<", ">>", "div", "mod"];

/// A statement's tokens, without spaces and comments.
pub struct Tokens(Vec<String>);

impl Tokens {
    pub fn of(sql: &str, has_escapes: bool) -> Self {
        Self(tokens(sql, has_escapes).map(str::to_ascii_lowercase).collect())
    }

    /// Each that could name a table or a column, once.
    pub fn names(&self) -> BTreeSet<&str> {
        let is_plain = |name: &&str| !name.is_empty() && !name.contains(['\'', '"', '\\', '?']);
        self.0.iter().map(|token| name_in(token)).filter(is_plain).collect()
    }

    /// For each placeholder, whether it is all of one side of such a test, or one of a list there.
    /// A test of one of the `exempt` columns does not count.
    pub fn compared(&self, exempt: &[String]) -> Vec<bool> {
        let is_exempt = |at: usize| {
            self.0
                .get(at)
                .is_some_and(|it| exempt.iter().any(|name| name.eq_ignore_ascii_case(name_in(it))))
        };
        let mut tokens = Vec::from_iter(self.0.iter().map(String::as_str));
        for at in 1..tokens.len() {
            let left = if tokens[at - 1] == "not" { at.wrapping_sub(2) } else { at - 1 };
            if (EQUALITIES.contains(&tokens[at]) || tokens[at] == "in")
                && (is_exempt(left) || is_exempt(at + 1))
            {
                tokens[at] = "";
            }
        }
        compared(&tokens)
    }
}

fn name_in(token: &str) -> &str {
    token.rsplit('.').next().unwrap_or_default().trim_matches('`')
}

fn compared(tokens: &[&str]) -> Vec<bool> {
    let token = |at: usize| tokens.get(at).copied().unwrap_or_default();
    // Each pair of parentheses that is open, and the statement itself.
    let (mut outer, mut group) = (Vec::new(), Group::default());
    let mut compared = Vec::new();
    for at in 0..tokens.len() {
        let (before, after) = (token(at.wrapping_sub(1)), token(at + 1));
        let is_item = group.is_compared && matches!(before, "(" | ",");
        let follows_test = EQUALITIES.contains(&before) && group.assignment != Some(at - 1);
        match token(at) {
            "(" => {
                let is_compared = is_item || follows_test || before == "in";
                outer
                    .push(std::mem::replace(&mut group, Group { is_compared, ..Group::default() }));
            }
            ")" => group = outer.pop().unwrap_or_default(),
            "set" => (group.assigns, group.awaits_assignment) = (true, true),
            "update" if before == "key" => (group.assigns, group.awaits_assignment) = (true, true),
            "select" | "where" | "order" | "returning" => group = Group::default(),
            "," => group.awaits_assignment = group.assigns,
            "=" if group.awaits_assignment => {
                (group.assignment, group.awaits_assignment) = (Some(at), false)
            }
            "?" => compared.push(
                (is_item
                    || follows_test
                    || before == "when" && after == "then"
                    || EQUALITIES.contains(&after)
                    || after == "in")
                    && !ARITHMETIC.contains(&before)
                    && !ARITHMETIC.contains(&after),
            ),
            _ => {}
        }
    }
    compared
}

#[derive(Default)]
struct Group {
    /// Whether it is a list on one side of a test.
    is_compared: bool,
    /// Whether it is in a `set` clause, where the first `=` after each comma is no test.
    assigns: bool,
    awaits_assignment: bool,
    /// The position of the last such `=`.
    assignment: Option<usize>,
}

fn tokens(mut rest: &str, has_escapes: bool) -> impl Iterator<Item = &str> {
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '@' | '.');
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            let through = |end: &str| rest[1..].find(end).map(|at| 1 + at + end.len());
            let (length, is_comment) = match rest.as_bytes() {
                [] => return None,
                [b'#', ..] | [b'-', b'-', ..=b' ', ..] => (through("\n"), true),
                // The server runs what is in such a comment.
                [b'/', b'*', b'!', ..] => (Some(3), true),
                [b'/', b'*', ..] => (through("*/"), true),
                [b'\'' | b'"', ..] if has_escapes => (escaped_length(rest.as_bytes()), false),
                [b'\'' | b'"' | b'`', ..] => (through(&rest[..1]), false),
                [b'<' | b'>' | b'!' | b':', ..] => {
                    (rest[1..].find(|c| !"<=>".contains(c)).map(|at| at + 1), false)
                }
                _ if rest.starts_with(is_in_word) => (rest.find(|c| !is_in_word(c)), false),
                _ => (rest.chars().next().map(char::len_utf8), false),
            };
            let token;
            (token, rest) = rest.split_at(length.unwrap_or(rest.len()));
            if !is_comment {
                return Some(token);
            }
        }
    })
}

fn escaped_length(string: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *string.get(at)? != string[0] {
        at += if string[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}
