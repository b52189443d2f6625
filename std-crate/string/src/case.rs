//! Converting between the ways of writing a name of several words.

use zuzu_runtime::prelude::*;

pub fn title(args: Args) -> Result<Value> {
    restyle(args, " ", |_| true)
}

pub fn snake(args: Args) -> Result<Value> {
    restyle(args, "_", |_| false)
}

pub fn kebab(args: Args) -> Result<Value> {
    restyle(args, "-", |_| false)
}

pub fn camel(args: Args) -> Result<Value> {
    restyle(args, "", |position| position > 0)
}

fn restyle(args: Args, separator: &str, is_capitalised: fn(usize) -> bool) -> Result<Value> {
    let [text] = args.exactly()?;
    let text = super::text_of(text)?;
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
    Ok(styled.into())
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
