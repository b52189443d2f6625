//! The two engines: one that takes linear time, and one that backtracks for what that lacks.

use std::cell::RefCell;
use std::ops::Range;

use super::Match;
use super::dialect::{self, Classes};
use crate::stack;
use crate::thrown::{Result, Thrown};

/// How often one search may backtrack. Moving on to the next starting point counts as once.
const BACKTRACK_LIMIT: usize = 10_000_000;

/// The bytes of a compiled pattern. Each repetition of `\w` takes about 50 kB, for all of Unicode.
const SIZE_LIMIT: usize = 128 << 20;

/// Searches start at the byte `from`, but anchors and look-behind see all of `text`.
pub trait Engine {
    fn is_match(&self, text: &str) -> Result<bool>;
    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>>;
    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>>;
    fn group_named(&self, name: &str) -> Option<usize>;
}

#[cold]
pub fn compile(pattern: &str, flags: &str) -> Result<Box<dyn Engine>> {
    stack::check()?;
    let read = |classes| build(&dialect::translate(pattern, flags, classes));
    let engine = read(Classes::Nesting).or_else(|_| read(Classes::Flat));
    engine.map_err(|cause| Thrown::new(format!("invalid regexp /{pattern}/: {cause}")))
}

fn build(source: &str) -> Result<Box<dyn Engine>, String> {
    match regex::RegexBuilder::new(source).size_limit(SIZE_LIMIT).build() {
        Ok(regex) => {
            Ok(Box::new(Linear { groups: RefCell::new(regex.capture_locations()), regex }))
        }
        Err(error @ regex::Error::CompiledTooBig(_)) => Err(error.to_string()),
        Err(_) => {
            let mut builder = fancy_regex::RegexBuilder::new(source);
            let regex =
                builder.backtrack_limit(BACKTRACK_LIMIT).delegate_size_limit(SIZE_LIMIT).build();
            Ok(Box::new(Backtracking(regex.map_err(|error| error.to_string())?)))
        }
    }
}

struct Linear {
    regex: regex::Regex,
    /// Reused by every search.
    groups: RefCell<regex::CaptureLocations>,
}

impl Engine for Linear {
    fn is_match(&self, text: &str) -> Result<bool> {
        Ok(self.regex.is_match(text))
    }

    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        Ok(self.regex.find_at(text, from).map(|found| found.range()))
    }

    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>> {
        let mut groups = self.groups.borrow_mut();
        let Some(found) = self.regex.captures_read_at(&mut groups, text, from) else {
            return Ok(None);
        };
        let group = |index| groups.get(index).map_or("", |(start, end)| &text[start..end]);
        Ok(Some(Match { span: found.range(), groups: (0..groups.len()).map(group).collect() }))
    }

    fn group_named(&self, name: &str) -> Option<usize> {
        self.regex.capture_names().position(|candidate| candidate == Some(name))
    }
}

struct Backtracking(fancy_regex::Regex);

impl Backtracking {
    #[cold]
    fn gave_up(&self, error: &fancy_regex::Error) -> Thrown {
        Thrown::new(format!("regexp /{}/ backtracks too much: {error}", self.0.as_str()))
    }
}

impl Engine for Backtracking {
    fn is_match(&self, text: &str) -> Result<bool> {
        self.0.is_match(text).map_err(|error| self.gave_up(&error))
    }

    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        let found = self.0.find_from_pos(text, from).map_err(|error| self.gave_up(&error))?;
        Ok(found.map(|found| found.range()))
    }

    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>> {
        let groups = self.0.captures_from_pos(text, from).map_err(|error| self.gave_up(&error))?;
        Ok(groups.and_then(|groups| {
            // A group inside look-around can be left ending before it starts.
            let group = |group: Option<fancy_regex::Match>| text.get(group?.range());
            let texts = groups.iter().map(|found| group(found).unwrap_or(""));
            Some(Match { span: groups.get(0)?.range(), groups: texts.collect() })
        }))
    }

    fn group_named(&self, name: &str) -> Option<usize> {
        self.0.capture_names().position(|candidate| candidate == Some(name))
    }
}
