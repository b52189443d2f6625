//! Matching regexps.

mod dialect;
mod direct;
mod engine;
mod long_runs;
mod operators;

use std::ops::Range;

pub use operators::{is_match, matches, replace};
pub use zuzu_runtime_core::regexp::{Engine, Match, Regexp};
use zuzu_runtime_core::thrown::Result;

/// The searches of a [`Regexp`].
pub trait Search {
    /// Its engine. This throws if the pattern is invalid.
    fn compiled(&self) -> Result<&dyn Engine>;

    /// Whether it matches anywhere in `text`.
    fn is_match(&self, text: &str) -> Result<bool> {
        self.compiled()?.is_match(text)
    }

    /// Where each match is, in bytes. Faster than [`matches`](Self::matches).
    fn spans(&self, text: &str) -> impl Iterator<Item = Result<Range<usize>>> {
        successive(text, move |from| self.compiled()?.find(text, from), Range::clone)
    }

    /// Each match in `text`, with its groups.
    fn matches(&self, text: &str) -> impl Iterator<Item = Result<Match>> {
        successive(text, move |from| self.compiled()?.capture(text, from), |it| it.span.clone())
    }

    /// The position among a match's groups of the one written `(?<name>…)`.
    fn group_named(&self, name: &str) -> Result<Option<usize>> {
        Ok(self.compiled()?.group_named(name))
    }

    /// Throws now if the pattern is invalid, rather than when it is first matched.
    fn validate(&self) -> Result<()> {
        self.compiled().map(drop)
    }
}

impl Search for Regexp {
    #[inline]
    fn compiled(&self) -> Result<&dyn Engine> {
        self.engine(engine::compile)
    }
}

/// Repeats a search from the end of each match. An empty match right there does not count.
fn successive<T>(
    text: &str,
    search: impl Fn(usize) -> Result<Option<T>>,
    span_of: impl Fn(&T) -> Range<usize>,
) -> impl Iterator<Item = Result<T>> {
    let (mut next_start, mut last_end) = (Some(0), None);
    std::iter::from_fn(move || {
        loop {
            let found = match search(next_start.take()?).transpose()? {
                Ok(found) => found,
                Err(thrown) => return Some(Err(thrown)),
            };
            let span = span_of(&found);
            next_start = if span.is_empty() {
                text[span.end..].chars().next().map(|skipped| span.end + skipped.len_utf8())
            } else {
                Some(span.end)
            };
            if last_end.replace(span.end) != Some(span.end) {
                return Some(Ok(found));
            }
        }
    })
}
