//! What the text of an `eval` shows of its needs.

use indexmap::IndexSet;

use super::{EVAL, LOAD_MODULE};
use crate::resolve::scopes::Scopes;

/// The text, if it is known and could run no other code that is not.
#[derive(Clone, Copy)]
pub struct Text<'a>(Option<&'a str>);

impl<'a> Text<'a> {
    /// For `source` that is evaluated among `names`.
    pub fn new(source: Option<&'a str>, names: &IndexSet<String>, scopes: &Scopes) -> Self {
        let evaluates = |name: &&String| {
            scopes.is_bound_to(name, &EVAL) || scopes.is_bound_to(name, &LOAD_MODULE)
        };
        let aliases = names.iter().filter(evaluates).map(String::as_str);
        let mut evaluators = aliases.chain(["eval", "load_module"]);
        Self(source.filter(|source| !evaluators.any(|name| has_word(source, name))))
    }

    pub fn known(self) -> Option<&'a str> {
        self.0
    }

    pub fn may_name(self, name: &str) -> bool {
        // A name outside ASCII can be spelt in more than one way.
        self.0.is_none_or(
            |source| if name.is_ascii() { has_word(source, name) } else { !source.is_ascii() },
        )
    }
}

/// Whether `word` is in `text` other than as the start or the end of a longer ASCII word.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + word.len()..]);
        let is_inside = before.ends_with(|c: char| c.is_ascii_alphabetic())
            || after.starts_with(|c: char| c.is_ascii_alphanumeric());
        !is_inside || !word.starts_with(char::is_alphabetic)
    })
}
