//! Converting between the ways of writing a name of several words.

use zuzu_std_core::prelude::*;

use super::Text;

#[library::functions]
pub mod functions {
    use super::*;

    /// The words of `text`, `Like This`.
    pub fn title(text: Text) -> Result<Str> {
        Ok(restyle(&text, " ", |_| true))
    }

    /// The words of `text`, `like_this`.
    pub fn snake(text: Text) -> Result<Str> {
        Ok(restyle(&text, "_", |_| false))
    }

    /// The words of `text`, `like-this`.
    pub fn kebab(text: Text) -> Result<Str> {
        Ok(restyle(&text, "-", |_| false))
    }

    /// The words of `text`, `likeThis`.
    pub fn camel(text: Text) -> Result<Str> {
        Ok(restyle(&text, "", |position| position > 0))
    }
}

fn restyle(text: &Str, separator: &str, is_capitalised: fn(usize) -> bool) -> Str {
    let runs = text.as_str().split(['_', '-', ' ', '\t', '\n', '\r']);
    let mut styled = String::with_capacity(text.as_str().len());
    for (position, word) in runs.flat_map(humps).enumerate() {
        if position > 0 {
            styled += separator;
        }
        let word = word.to_lowercase();
        let mut letters = word.chars();
        if is_capitalised(position) {
            styled.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        }
        styled.extend(letters);
    }
    styled.into()
}

/// The words that are run together in camel case: `parseHTTPHeader` has three.
fn humps(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let starts_word = |&(previous, (at, letter)): &(char, (usize, char))| {
            let ends_acronym = || rest[at..].chars().nth(1).is_some_and(char::is_lowercase);
            letter.is_uppercase()
                && (previous.is_lowercase() || previous.is_uppercase() && ends_acronym())
        };
        let next_word = rest.chars().zip(rest.char_indices().skip(1)).find(starts_word);
        let word;
        (word, rest) = rest.split_at(next_word.map_or(rest.len(), |(_, (at, _))| at));
        (!word.is_empty()).then_some(word)
    })
}
