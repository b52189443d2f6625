//! The methods of a string. Lengths and positions count grapheme clusters.

use std::ops::Range;

use regex::Captures;
use unicode_segmentation::UnicodeSegmentation;
use zuzu_runtime::prelude::*;

use super::arrays::{index_or_none, span};
use super::values::whole;
use crate::shared::calls::{string, text};
use crate::shared::map::Map;
use crate::shared::{count, pattern, sequence};

fn is_ascii(text: &Str) -> bool {
    text.char_count() == text.as_str().len()
}

pub fn length(text: &Str) -> usize {
    if is_ascii(text) { text.char_count() } else { text.as_str().graphemes(true).count() }
}

/// The byte at which a grapheme starts.
fn offset(text: &Str, index: usize) -> usize {
    let (whole, end) = (text.as_str(), text.as_str().len());
    match is_ascii(text) {
        true => index.min(end),
        false => whole.grapheme_indices(true).nth(index).map_or(end, |(offset, _)| offset),
    }
}

fn index_at(text: &Str, offset: usize) -> usize {
    if is_ascii(text) { offset } else { text.as_str()[..offset].graphemes(true).count() }
}

pub fn slice(text: &Str, span: Range<usize>) -> Value {
    text.as_str()[offset(text, span.start)..offset(text, span.end)].into()
}

pub fn graphemes(text: &Str) -> Value {
    match is_ascii(text) {
        true => Array::from_iter(text.chars()).into(),
        false => Array::from_iter(text.as_str().graphemes(true)).into(),
    }
}

pub fn repeat(text: &Str, times: i64) -> Result<Value> {
    if times < 0 {
        return fail!("String repeat count cannot be negative");
    }
    sequence::repeat_text(text.as_str(), times).map(Value::from)
}

fn only(args: Args<'_>) -> Result<&str> {
    args.exactly().and_then(|[only]| text(only))
}

fn is_space(character: char) -> bool {
    character.is_ascii_whitespace() || character == '\x0B'
}

pub fn method(name: &str) -> Option<fn(&Value, Args) -> Result<Value>> {
    Some(match name {
        "upper" => |this, _| Ok(string(this)?.to_upper().into()),
        "lower" => |this, _| Ok(string(this)?.to_lower().into()),
        "title" => |this, _| {
            let lower = text(this)?.to_lowercase();
            Ok(String::from_iter(lower.split_inclusive(is_space).map(capitalised)).into())
        },
        "capitalize" => |this, _| Ok(capitalised(&text(this)?.to_lowercase()).into()),
        "capitalizeFirst" => |this, _| Ok(capitalised(text(this)?).into()),
        "strip" => |this, _| Ok(text(this)?.trim_matches(is_space).into()),
        "trimStart" => |this, _| Ok(text(this)?.trim_start_matches(is_space).into()),
        "trimEnd" => |this, _| Ok(text(this)?.trim_end_matches(is_space).into()),
        "contains" => |this, args| Ok(text(this)?.contains(only(args)?).into()),
        "startsWith" => |this, args| Ok(text(this)?.starts_with(only(args)?).into()),
        "endsWith" => |this, args| Ok(text(this)?.ends_with(only(args)?).into()),
        "count" => |this, args| match only(args)? {
            "" => Ok(count(0)),
            part => Ok(count(text(this)?.matches(part).count())),
        },
        "split" => |this, args| match only(args)? {
            "" => string(this).map(graphemes),
            separator => Ok(Array::from_iter(text(this)?.split(separator)).into()),
        },
        "replace" => |this, args| {
            let [old, new] = args.exactly()?;
            match text(old)? {
                "" => fail!("replace() search string must not be empty"),
                old => Ok(text(this)?.replace(old, text(new)?).into()),
            }
        },
        "slice" => |this, args| Ok(slice(string(this)?, span(args, length(string(this)?))?)),
        "indexOf" => |this, args| {
            let (([part], [start]), this) = (args.with_optional()?, string(this)?);
            let start = offset(this, start.map_or(Ok(0), whole)?.max(0) as usize);
            let found = this.as_str()[start..].find(text(part)?);
            Ok(index_or_none(found.map(|at| index_at(this, start + at))))
        },
        "lastIndexOf" => |this, args| {
            let this = string(this)?;
            Ok(index_or_none(this.as_str().rfind(only(args)?).map(|at| index_at(this, at))))
        },
        "repeat" => {
            |this, args| args.exactly().and_then(|[times]| repeat(string(this)?, whole(times)?))
        }
        "padStart" => |this, args| padded(this, args, |missing| missing),
        "padEnd" => |this, args| padded(this, args, |_| 0),
        "center" => |this, args| padded(this, args, |missing| missing / 2),
        "reverse" => |this, _| Ok(String::from_iter(text(this)?.graphemes(true).rev()).into()),
        "isDigit" => |this, _| consists_of(text(this)?, |character| character.is_ascii_digit()),
        "isAlpha" => |this, _| consists_of(text(this)?, char::is_alphabetic),
        "isAlnum" => |this, _| consists_of(text(this)?, char::is_alphanumeric),
        "isSpace" => |this, _| consists_of(text(this)?, char::is_whitespace),
        "isUpper" => |this, _| consists_of(&letters(text(this)?), char::is_uppercase),
        "isLower" => |this, _| consists_of(&letters(text(this)?), char::is_lowercase),
        "graphemes" => |this, _| string(this).map(graphemes),
        "codepoints" => |this, _| Ok(Array::from_iter(text(this)?.chars().map(code)).into()),
        "bytes" => {
            |this, _| Ok(Array::from_iter(text(this)?.bytes().map(char::from).map(code)).into())
        }
        "charCode" => |this, args| {
            let ([], [index]) = args.with_optional()?;
            let grapheme = super::index(this, index.map_or(Ok(0), whole)?)?;
            Ok(text(&grapheme)?.chars().next().map(code).into())
        },
        "test" => |this, args| Ok(pattern::compiled(only(args)?)?.is_match(text(this)?).into()),
        "match" => |this, args| {
            let (regex, this) = (pattern::compiled(only(args)?)?, string(this)?);
            Ok(regex.captures(this.as_str()).map(|found| describe(this, &found)).into())
        },
        "matchAll" => |this, args| {
            let (regex, this) = (pattern::compiled(only(args)?)?, string(this)?);
            let all = regex.captures_iter(this.as_str()).map(|found| describe(this, &found));
            Ok(Array::from_iter(all).into())
        },
        "replacePattern" => |this, args| {
            let [regex, replacement] = args.exactly()?;
            let replacement = pattern::compiled(r"\$(\d)|(\$)")?.replace_all(
                text(replacement)?,
                |part: &Captures| {
                    part.get(1).map_or("$$".into(), |group| format!("${{{}}}", group.as_str()))
                },
            );
            Ok(pattern::compiled(text(regex)?)?
                .replace_all(text(this)?, &*replacement)
                .into_owned()
                .into())
        },
        _ => return None,
    })
}

fn code(character: char) -> Value {
    Value::int(u32::from(character).into())
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

fn letters(text: &str) -> String {
    text.chars().filter(|character| character.is_alphabetic()).collect()
}

fn consists_of(text: &str, test: fn(char) -> bool) -> Result<Value> {
    Ok((!text.is_empty() && text.chars().all(test)).into())
}

/// `before` says how much of what is missing goes at the start.
fn padded(this: &Value, args: Args, before: fn(usize) -> usize) -> Result<Value> {
    let (([width], [filler]), this) = (args.with_optional()?, string(this)?);
    let filler = filler.and_then(Value::as_str).filter(|filler| !filler.is_empty()).unwrap_or(" ");
    let missing = (whole(width)?.max(0) as usize).saturating_sub(length(this));
    let plenty = sequence::repeat_text(filler, missing as i64)?;
    let padding = |length| String::from_iter(plenty.graphemes(true).take(length));
    Ok([&padding(before(missing)), this.as_str(), &padding(missing - before(missing))]
        .concat()
        .into())
}

fn describe(subject: &Str, found: &Captures) -> Value {
    let groups = found.iter().skip(1).map(|group| group.map_or("", |group| group.as_str()));
    Map::record([
        ("match", found[0].into()),
        ("groups", Array::from_iter(groups).into()),
        ("index", count(index_at(subject, found.get(0).map_or(0, |whole| whole.start())))),
    ])
}
