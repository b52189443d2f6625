//! Guessing how a file is laid out.

use zuzu_runtime::prelude::*;

use super::settings::Settings;
use super::source::Source;
use crate::data::codec::text;

/// The first line is taken for headers if it has only words, and another follows.
pub fn sniff(source: Source, _: Settings) -> Result<Value> {
    let text = text::with_line_feeds(text::without_mark(source.text.as_str()));
    let stated = stated_separator(&text);
    let mut lines = text.lines().skip(usize::from(stated.is_some()));
    let first = lines.next().unwrap_or_default();
    let separator = stated.unwrap_or_else(|| commonest_separator(first));
    let is_wordy = first.chars().all(|c| c.is_alphabetic() || ['_', ' ', separator].contains(&c));
    Ok(Dict::of([
        (text!("sep_char"), Str::from(separator).into()),
        (text!("headers"), (is_wordy && lines.next().is_some()).into()),
    ]))
}

/// The separator that a first line such as `sep=;` names for Excel.
pub fn stated_separator(text: &str) -> Option<char> {
    let line = text.split(['\n', '\r']).next()?;
    let (key, rest) = line.split_at_checked("sep=".len())?;
    rest.parse().ok().filter(|c: &char| key.eq_ignore_ascii_case("sep=") && !c.is_alphanumeric())
}

/// The usual separator that a line has most of, outside quotes.
pub fn commonest_separator(line: &str) -> char {
    let count = |&c: &char| line.split('"').step_by(2).flat_map(|part| part.matches(c)).count();
    // A tie goes to the later one.
    ['|', ';', '\t', ','].into_iter().max_by_key(count).unwrap_or(',')
}
