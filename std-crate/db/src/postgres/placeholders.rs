//! PostgreSQL numbers its placeholders, where scripts write `?`.

/// `\?` is a question mark. A statement that already has `$1` keeps all of its own.
pub fn numbered(sql: &str) -> String {
    let (mut out, mut rest, mut count) = (String::new(), sql, 0);
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        match token.as_bytes() {
            b"?" => {
                count += 1;
                out += &format!(" ${count} ");
            }
            b"\\?" => out.push('?'),
            b"$" if after.starts_with(|c: char| c.is_ascii_digit()) => return sql.into(),
            _ => out += token,
        }
        rest = after;
    }
    out
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// That of the comment, string, name or other character that starts `sql`. What is not closed runs
/// to the end, for the server to refuse.
fn token_length(sql: &str) -> usize {
    let through = |start: usize, end: &str| sql[start..].find(end).map(|at| start + at + end.len());
    let length = match sql.as_bytes() {
        [b'-', b'-', ..] => through(2, "\n"),
        [b'/', b'*', ..] => comment_length(sql.as_bytes()),
        [b'e' | b'E', b'\'', ..] => escape_string_length(sql.as_bytes()),
        [b'\'' | b'"', ..] => through(1, &sql[..1]),
        [b'\\', b'?', ..] => Some(2),
        [b'$', next, ..] if !next.is_ascii_digit() => match sql[1..].find(|c| !is_in_word(c)) {
            Some(at) if sql[1 + at..].starts_with('$') => through(at + 2, &sql[..at + 2]),
            _ => Some(1),
        },
        _ if sql.starts_with(is_in_word) => sql.find(|c| !is_in_word(c) && c != '$'),
        _ => sql.chars().next().map(char::len_utf8),
    };
    length.unwrap_or(sql.len())
}

/// Comments nest.
fn comment_length(sql: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match sql.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn escape_string_length(sql: &[u8]) -> Option<usize> {
    let mut at = 2;
    loop {
        match sql.get(at..)? {
            [b'\\', ..] | [b'\'', b'\'', ..] => at += 2,
            [b'\'', ..] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::numbered;

    #[test]
    fn only_a_question_mark_in_the_open_is_a_placeholder() {
        assert_eq!(numbered("a=? limit?"), "a= $1  limit $2 ");
        assert_eq!(numbered(r"j \? ?"), "j ?  $1 ");
        let hidden = [
            "'?''?'",
            r#""é?""#,
            r"e'\'?'",
            "-- ?\n",
            "/* /* ? */ ? */",
            "$$?$$",
            "$t$ $$ ? $t$",
            "a$1",
        ];
        for text in hidden {
            assert_eq!(numbered(&format!("{text} ?")), format!("{text}  $1 "));
        }
        for unchanged in ["j ? $1", "'?", "/* ?", "$a$ ?", "e'\\", "$"] {
            assert_eq!(numbered(unchanged), unchanged);
        }
    }
}
