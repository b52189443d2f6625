//! The functions on strings that look for no pattern.

use unicode_segmentation::UnicodeSegmentation;
use zuzu_runtime::prelude::*;

use crate::langur::calls::{list, numeric, one, only, required, string};
use crate::langur::errors::bad_argument;
use crate::langur::format::in_base;
use crate::langur::indexing::{self, has_index, items};
use crate::langur::values::{
    View, character, characters, code_point, integer, show, show_scalar, view,
};

pub fn to_string(args: Args) -> Result<Value> {
    let text = match one(args, ["fmt"])? {
        (number, [Some(base)]) => in_base(numeric(number)?, integer(base)?),
        (value, [None]) => show(value),
    };
    text.map(Value::from)
}

pub fn join(args: Args) -> Result<Value> {
    let (parts, [delimiter]) = one(args, ["delim"])?;
    let parts: Result<Vec<_>> = list(parts)?.iter().map(show_scalar).collect();
    Ok(parts?.join(delimiter.map_or(Ok(""), string)?).into())
}

/// Of a string or a code point. A character that would become several stays as it is.
pub fn recased(args: Args, recase: fn(&str) -> String) -> Result<Value> {
    let recased =
        |original: char| recase(original.encode_utf8(&mut [0; 4])).parse().unwrap_or(original);
    let value = only(args)?;
    match value.as_str() {
        Some(text) => Ok(String::from_iter(text.chars().map(recased)).into()),
        None => character(value).map(recased).map(code_point),
    }
}

/// Upper case, but for the digraphs that have a title case of their own.
pub fn title_case(text: &str) -> String {
    let title = |upper| match upper {
        'Ǆ' => 'ǅ',
        'Ǉ' => 'ǈ',
        'Ǌ' => 'ǋ',
        'Ǳ' => 'ǲ',
        _ => upper,
    };
    text.to_uppercase().chars().map(title).collect()
}

pub fn to_bytes(args: Args) -> Result<Value> {
    Ok(Array::from_iter(string(only(args)?)?.bytes().map(char::from).map(code_point)).into())
}

pub fn from_bytes(args: Args) -> Result<Value> {
    let numbers = only(args).map(|given| list(given).unwrap_or_else(|_| vec![given.clone()]))?;
    let bytes: Option<Vec<u8>> =
        numbers.iter().map(|it| integer(it).ok()?.try_into().ok()).collect();
    let text = bytes.and_then(|bytes| String::from_utf8(bytes).ok());
    text.map_or_else(|| bad_argument("expected the bytes of UTF-8 text"), |text| Ok(text.into()))
}

fn code_points(text: &str) -> Value {
    Array::from_iter(text.chars().map(code_point)).into()
}

pub fn to_graphemes(args: Args) -> Result<Value> {
    let cluster = |text: &str| text.parse().map_or_else(|_| code_points(text), code_point);
    Ok(Array::from_iter(string(only(args)?)?.graphemes(true).map(cluster)).into())
}

/// The values of digits in base 36.
pub fn to_digits(args: Args) -> Result<Value> {
    let digit = |character: char| match character.to_digit(36) {
        Some(digit) => Ok(Value::int(digit.into())),
        None => bad_argument(format!("{character:?} is not a digit in base 36")),
    };
    let value = only(args)?;
    match value.as_str() {
        Some(text) => text.chars().map(digit).collect::<Result<Vec<_>>>().map(Array::of),
        None => digit(character(value)?),
    }
}

/// Hands the code points that `of` picks to `finish`.
pub fn part(args: Args, finish: fn(Value) -> Result<Value>) -> Result<Value> {
    let (whole, [index, alternative]) = one(args, ["of", "alt"])?;
    let text = string(whole)?;
    match (index, alternative) {
        (None, _) => finish(code_points(text)),
        (Some(index), Some(alternative)) if !has_index(index, whole) => Ok(alternative.clone()),
        (Some(index), _) => finish(indexing::index(whole, index)?),
    }
}

pub fn transliterate(args: Args) -> Result<Value> {
    fn pieces(value: &Value) -> Result<Vec<String>> {
        let piece =
            |item: &Value| item.as_str().map_or_else(|| characters(item), |text| Ok(text.into()));
        match value.as_str() {
            Some(text) => Ok(text.graphemes(true).map(String::from).collect()),
            None => items(value)?.iter().map(piece).collect(),
        }
    }

    let (subject, [old, new, delimiter]) = one(args, ["by", "with", "delim"])?;
    let new = required(new, "with")?;
    let (old, new) = match (old, view(new)) {
        (None, View::Hash(hash)) => {
            (pieces(&Array::of(hash.keys()))?, pieces(&Array::of(hash.values()))?)
        }
        _ => (pieces(required(old, "by")?)?, pieces(new)?),
    };
    if old.len() != new.len() {
        return bad_argument("`by` and `with` differ in length");
    }
    // What lies between two replacements is one section, and so is each of those.
    let (subject, mut sections) = (show(subject)?, Vec::new());
    let (mut start, mut at) = (0, 0);
    while let Some(next) = subject[at..].chars().next() {
        match old.iter().position(|old| !old.is_empty() && subject[at..].starts_with(old)) {
            Some(found) => {
                sections.extend((start < at).then(|| &subject[start..at]));
                sections.push(&new[found]);
                at += old[found].len();
                start = at;
            }
            None => at += next.len_utf8(),
        }
    }
    sections.extend((start < at).then(|| &subject[start..]));
    Ok(sections.join(delimiter.map_or(Ok(""), string)?).into())
}
