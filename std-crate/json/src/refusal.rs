//! Saying why a text is not JSON, in terms of how it came to be written.

use serde_json::Error;
use zuzu_runtime::prelude::*;
use zuzu_std_codec::{malformed, text};

/// How a token starts, and why JSON has no such token.
const STRANGERS: [(&[&str], &str); 7] = [
    (&["//", "/*", "#"], "JSON has no comments"),
    (&["NaN", "nan", "Infinity", "-Infinity", "inf", "-inf"], "JSON has no NaN or Infinity"),
    (&["```", "~~~"], "this is a Markdown code fence; keep only what is inside it"),
    (&["'", "“", "‘"], "JSON strings take plain double quotes"),
    (&["True", "False", "None", "TRUE", "FALSE", "NULL"], "JSON writes true, false and null"),
    (&["undefined"], "JSON has null, but no undefined"),
    (&["<"], "this looks like HTML or XML"),
];

#[cold]
pub fn refusal(text: &str, error: &Error) -> Thrown {
    if text.trim().is_empty() {
        return malformed("the text is empty, and JSON needs a value");
    }
    match cause(text, error) {
        Some(cause) => malformed(format!("{error}: {cause}")),
        None => {
            let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
            let found =
                line.get(error.column().saturating_sub(1)..).and_then(|it| it.chars().next());
            malformed(format!("{error}{}", text::about_spaces(&String::from_iter(found))))
        }
    }
}

fn cause(text: &str, error: &Error) -> Option<&'static str> {
    if error.is_eof() {
        return Some("the text seems to be cut short");
    }
    let message = error.to_string();
    if message.starts_with("control character") {
        return Some("in a string, write a tab as \\t and a line break as \\n");
    }
    if message.contains("hex escape") {
        return Some("this is half of a surrogate pair, which is not a character");
    }
    // The column counts bytes, up to the first that is wrong.
    let line = text.split('\n').nth(error.line().checked_sub(1)?)?;
    let before = line.get(..error.column().checked_sub(1)?)?;
    let token = &line[before.trim_end_matches(['n', '-']).len()..];
    let stranger =
        STRANGERS.iter().find(|(starts, _)| starts.iter().any(|start| token.starts_with(start)));
    stranger.map(|&(_, cause)| cause).or_else(|| {
        let is_another =
            message.starts_with("trailing characters") && token.starts_with(['{', '[']);
        is_another.then_some("a second value starts here; decode JSON Lines a line at a time")
    })
}
