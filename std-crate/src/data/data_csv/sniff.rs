//! Guessing how a file is laid out.

use zuzu_runtime::prelude::*;

use super::settings::Settings;
use crate::data::codec::text;

/// The separator is the candidate that the first line has most of. That line is taken for headers
/// if it has only words, and another follows.
pub fn sniff(source: &Str, _: Settings) -> Result<Value> {
    let source = text::with_line_feeds(text::without_mark(source.as_str()));
    let mut lines = source.lines();
    let first = lines.next().unwrap_or_default();
    // A tie goes to the later one.
    let candidates = ['|', ';', '\t', ','].into_iter();
    let separator = candidates.max_by_key(|&c| first.matches(c).count()).unwrap_or(',');
    let is_wordy = first.chars().all(|c| c.is_alphabetic() || ['_', ' ', separator].contains(&c));
    Ok(Dict::of([
        (text!("sep_char"), Str::from(separator).into()),
        (text!("headers"), (is_wordy && lines.next().is_some()).into()),
    ]))
}
