//! Regular expressions, each compiled once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex::Regex;
use zuzu_runtime::prelude::Result;

/// A script that makes ever new patterns starts the cache afresh at this size.
const MAX_CACHED: usize = 256;

thread_local! {
    static COMPILED: RefCell<HashMap<String, Rc<Regex>>> = RefCell::default();
}

pub fn compiled(pattern: &str) -> Result<Rc<Regex>> {
    COMPILED.with_borrow_mut(|cache| {
        if let Some(regex) = cache.get(pattern) {
            return Ok(Rc::clone(regex));
        }
        let regex = Regex::new(&with_ascii_classes(pattern)).or_else(|error| {
            let explanation = error.to_string();
            let cause = explanation.lines().last().unwrap_or_default();
            fail!("Invalid regex: {}", cause.trim_start_matches("error: "))
        })?;
        if cache.len() == MAX_CACHED {
            cache.clear();
        }
        Ok(Rc::clone(cache.entry(pattern.into()).or_insert(Rc::new(regex))))
    })
}

/// In RE2, which these languages use, `\d`, `\s`, `\w` and `\b` know only ASCII.
fn with_ascii_classes(pattern: &str) -> String {
    let (mut rewritten, mut characters) = (String::new(), pattern.chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some('d') => rewritten += "[0-9]",
            Some('D') => rewritten += "[^0-9]",
            Some('s') => rewritten += r"[\t\n\f\r\x20]",
            Some('S') => rewritten += r"[^\t\n\f\r\x20]",
            Some('w') => rewritten += "[0-9A-Za-z_]",
            Some('W') => rewritten += "[^0-9A-Za-z_]",
            Some('b') => rewritten += r"(?-u:\b)",
            Some(plain @ ('<' | '>')) => rewritten.push(plain),
            escaped => rewritten.extend([character].into_iter().chain(escaped)),
        }
    }
    rewritten
}
