//! The engines: one that takes linear time, a shortcut to it for plain patterns, and one that
//! backtracks for what those lack.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;

use zuzu_runtime_core::collections::Array;
use zuzu_runtime_core::thrown::{Result, Thrown};
use zuzu_runtime_core::{Handle, Str, stack};

use super::dialect::{self, Classes};
use super::direct::{Direct, GaveUp};
use super::{Engine, Match, long_runs};

/// A text of up to this many bytes is short.
const SHORT_TEXT: usize = 1 << 17;

/// How often a search may backtrack, for each byte of a text that is taken to be at least as long as
/// [`SHORT_TEXT`]. Trying the next starting point counts, and so does each failed alternative.
const BACKTRACKS_PER_BYTE: usize = 128;

/// The bytes of a compiled pattern. Each repetition of `\w` takes about 50 kB, for all of Unicode.
const SIZE_LIMIT: usize = 128 << 20;

#[cold]
pub fn compile(pattern: &str, flags: &str) -> Result<Box<dyn Engine>> {
    stack::check()?;
    let read = |classes| build(&dialect::translate(pattern, flags, classes));
    let engine = read(Classes::Nesting).or_else(|_| read(Classes::Flat));
    let engine = engine.or_else(|_| read(Classes::JavaScript));
    engine.map_err(|cause| Thrown::new(format!("invalid regexp /{pattern}/: {cause}")))
}

fn build(source: &str) -> Result<Box<dyn Engine>, String> {
    if let Some(direct) = Direct::new(source) {
        let (source, linear, has_given_up) = (source.into(), OnceCell::new(), Cell::new(false));
        return Ok(Box::new(Plain { direct, has_given_up, source, linear }));
    }
    match Linear::new(source) {
        Ok(linear) => Ok(Box::new(linear)),
        Err(error @ regex::Error::CompiledTooBig(_)) => Err(error.to_string()),
        Err(_) => Ok(Box::new(Backtracking {
            short: backtracking(source, SHORT_TEXT).map_err(|error| error.to_string())?,
            longer: OnceCell::new(),
        })),
    }
}

fn backtracking(source: &str, text_len: usize) -> fancy_regex::Result<fancy_regex::Regex> {
    fancy_regex::RegexBuilder::new(source)
        .backtrack_limit(text_len.saturating_mul(BACKTRACKS_PER_BYTE))
        .delegate_size_limit(SIZE_LIMIT)
        .build()
}

/// An Array of the text of each group.
#[inline]
pub fn groups<'a>(count: usize, group: impl Fn(usize) -> &'a str) -> Handle<Array> {
    let groups = Array::sized(count);
    (0..count).for_each(|number| groups.push(Str::new(group(number)).into()));
    groups
}

/// Its linear engine is compiled only once a search needs it.
struct Plain {
    direct: Direct,
    has_given_up: Cell<bool>,
    source: Box<str>,
    linear: OnceCell<Result<Linear, regex::Error>>,
}

impl Plain {
    /// What the direct search finds, unless that is for the linear engine to do.
    #[inline(always)]
    fn find_directly(&self, text: &str, from: usize) -> Option<Option<Range<usize>>> {
        if self.has_given_up.get() || !self.direct.suits(text, from) {
            return None;
        }
        self.direct.find(text, from).map_err(|GaveUp| self.has_given_up.set(true)).ok()
    }

    #[inline(never)]
    fn search(&self, text: &str) -> Result<bool> {
        match self.find_directly(text, 0) {
            Some(found) => Ok(found.is_some()),
            None => self.linear()?.is_match(text),
        }
    }

    #[inline(never)]
    fn linear(&self) -> Result<&Linear> {
        let linear = self.linear.get_or_init(|| Linear::new(&self.source)).as_ref();
        linear.map_err(|cause| Thrown::new(format!("invalid regexp /{}/: {cause}", self.source)))
    }
}

impl Engine for Plain {
    fn is_match(&self, text: &str) -> Result<bool> {
        if self.direct.rules_out(text) { Ok(false) } else { self.search(text) }
    }

    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        self.find_directly(text, from).map_or_else(|| self.linear()?.find(text, from), Ok)
    }

    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>> {
        let Some(found) = self.find_directly(text, from) else {
            return self.linear()?.capture(text, from);
        };
        Ok(found.map(|span| Match { groups: self.direct.groups(text, span.clone()), span }))
    }

    fn group_named(&self, name: &str) -> Option<usize> {
        self.linear().ok()?.group_named(name)
    }
}

struct Linear {
    regex: regex::Regex,
    /// Reused by every search.
    groups: RefCell<regex::CaptureLocations>,
}

impl Linear {
    fn new(source: &str) -> Result<Self, regex::Error> {
        let regex = regex::RegexBuilder::new(source).size_limit(SIZE_LIMIT).build()?;
        Ok(Self { groups: RefCell::new(regex.capture_locations()), regex })
    }
}

impl Engine for Linear {
    fn is_match(&self, text: &str) -> Result<bool> {
        Ok(self.regex.is_match(text))
    }

    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        Ok(self.regex.find_at(text, from).map(|found| found.range()))
    }

    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>> {
        let mut spans = self.groups.borrow_mut();
        let Some(found) = self.regex.captures_read_at(&mut spans, text, from) else {
            return Ok(None);
        };
        let group = |index| spans.get(index).map_or("", |(start, end)| &text[start..end]);
        Ok(Some(Match { span: found.range(), groups: groups(spans.len(), group) }))
    }

    fn group_named(&self, name: &str) -> Option<usize> {
        self.regex.capture_names().position(|candidate| candidate == Some(name))
    }
}

/// Its limits are set as it is compiled, so it is compiled again for each doubling of the text.
struct Backtracking {
    short: fancy_regex::Regex,
    longer: OnceCell<Box<[OnceCell<Option<fancy_regex::Regex>>]>>,
}

impl Backtracking {
    fn for_text(&self, text: &str) -> &fancy_regex::Regex {
        if text.len() <= SHORT_TEXT {
            return &self.short;
        }
        let longer =
            self.longer.get_or_init(|| (0..usize::BITS).map(|_| OnceCell::new()).collect());
        let len = text.len().next_power_of_two();
        let compile = || backtracking(&long_runs::in_chunks(self.short.as_str()), len).ok();
        longer[len.ilog2() as usize].get_or_init(compile).as_ref().unwrap_or(&self.short)
    }

    #[cold]
    fn gave_up(&self, error: &fancy_regex::Error) -> Thrown {
        Thrown::new(format!("regexp /{}/ backtracks too much: {error}", self.short.as_str()))
    }
}

impl Engine for Backtracking {
    fn is_match(&self, text: &str) -> Result<bool> {
        self.for_text(text).is_match(text).map_err(|error| self.gave_up(&error))
    }

    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        let found = self.for_text(text).find_from_pos(text, from);
        Ok(found.map_err(|error| self.gave_up(&error))?.map(|found| found.range()))
    }

    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>> {
        let found = self.for_text(text).captures_from_pos(text, from);
        Ok(found.map_err(|error| self.gave_up(&error))?.and_then(|found| {
            // A group inside look-around can be left ending before it starts.
            let group =
                |number| found.get(number).and_then(|it| text.get(it.range())).unwrap_or("");
            Some(Match { span: found.get(0)?.range(), groups: groups(found.len(), group) })
        }))
    }

    fn group_named(&self, name: &str) -> Option<usize> {
        self.short.capture_names().position(|candidate| candidate == Some(name))
    }
}
