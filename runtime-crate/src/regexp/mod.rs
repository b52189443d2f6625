//! Regexps.

mod dialect;
mod engine;
mod long_runs;
mod operators;

use std::cell::{OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::ops::Range;

use engine::Engine;
use hashbrown::HashTable;
pub use operators::{is_match, matches, replace};

use crate::collections::Array;
use crate::raw::{Handle, Str, Value};
use crate::thrown::Result;

/// The value of a regexp literal. Each thread compiles it once, when it is first matched.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! regexp {
    ($pattern:literal, $flags:literal) => {{
        static REGEXP: $crate::function::Definition = $crate::function::Definition::lazy(|| {
            $crate::regexp::Regexp::new($pattern.into(), $flags).into()
        });
        REGEXP.value()
    }};
}

/// How many computed patterns are remembered. One more, and all are forgotten.
const CACHE_SIZE: usize = 256;

thread_local! {
    static CACHE: ManuallyDrop<RefCell<HashTable<Handle<Regexp>>>> = const { ManuallyDrop::new(RefCell::new(HashTable::new())) };
}

/// Frees this thread's cache, as it ends.
pub(crate) fn forget_all() {
    drop(CACHE.with(|cache| cache.take()));
}

/// A Regexp: a pattern and its flags.
pub struct Regexp {
    pattern: Str,
    flags: Str,
    /// A trait object, so that being able to drop a value does not link the engines.
    engine: OnceCell<Box<dyn Engine>>,
}

/// One match, with its groups.
pub struct Match {
    /// Where it is, in bytes.
    pub span: Range<usize>,
    /// The whole match, then each group. A group that took no part is empty.
    pub groups: Array,
}

impl Regexp {
    /// A Regexp that is not compiled until it is needed.
    pub fn new(pattern: Str, flags: &str) -> Self {
        Self { pattern, flags: flags.into(), engine: OnceCell::new() }
    }

    /// The value of a regexp with interpolations. A recent pattern is not compiled again.
    pub fn of(pattern: &Str, flags: &str) -> Value {
        Self::cached(pattern, flags).into_value()
    }

    /// A Regexp as it is, or anything else as the pattern of one.
    #[inline]
    pub fn coerce(value: &Value) -> Result<Handle<Regexp>> {
        match Handle::<Self>::of(value) {
            Some(regexp) => Ok(regexp.clone()),
            None => Ok(Self::cached(&value.to_str()?, "")),
        }
    }

    fn cached(pattern: &Str, flags: &str) -> Handle<Regexp> {
        CACHE.with(|cache| {
            let (mut cache, hash) = (cache.borrow_mut(), pattern.hash_code());
            let is_same =
                |old: &Handle<Self>| old.pattern == *pattern && old.flags.as_str() == flags;
            if let Some(regexp) = cache.find(hash, is_same) {
                return regexp.clone();
            }
            if cache.len() == CACHE_SIZE {
                cache.clear();
            }
            let regexp = Handle::new(Self::new(pattern.clone(), flags));
            cache.insert_unique(hash, regexp.clone(), |old| old.pattern.hash_code());
            regexp
        })
    }

    /// The text of the pattern.
    pub fn pattern(&self) -> &Str {
        &self.pattern
    }

    /// The letters of the flags.
    pub fn flags(&self) -> &Str {
        &self.flags
    }

    /// Whether it has the flag `g`. That is for callers to heed: the searches here ignore it.
    pub fn is_global(&self) -> bool {
        self.flags.as_str().as_bytes().contains(&b'g')
    }

    /// Whether it matches anywhere in `text`.
    pub fn is_match(&self, text: &str) -> Result<bool> {
        self.engine()?.is_match(text)
    }

    /// Where each match is, in bytes. Faster than [`matches`](Self::matches).
    pub fn spans(&self, text: &str) -> impl Iterator<Item = Result<Range<usize>>> {
        successive(text, move |from| self.engine()?.find(text, from), Range::clone)
    }

    /// Each match in `text`, with its groups.
    pub fn matches(&self, text: &str) -> impl Iterator<Item = Result<Match>> {
        successive(text, move |from| self.engine()?.capture(text, from), |found| found.span.clone())
    }

    /// The position among a match's groups of the one written `(?<name>…)`.
    pub fn group_named(&self, name: &str) -> Result<Option<usize>> {
        Ok(self.engine()?.group_named(name))
    }

    /// Throws now if the pattern is invalid, rather than when it is first matched.
    pub fn validate(&self) -> Result<()> {
        self.engine().map(drop)
    }

    #[inline]
    fn engine(&self) -> Result<&dyn Engine> {
        if let Some(engine) = self.engine.get() {
            return Ok(&**engine);
        }
        let engine = engine::compile(self.pattern.as_str(), self.flags.as_str())?;
        Ok(&**self.engine.get_or_init(|| engine))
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
