//! Searching, replacing and splitting by regexp.

use std::ops::Range;

use zuzu_std_core::prelude::*;

use super::{Text, check_size, text_of, to_count};

#[library::functions]
pub mod functions {
    use super::*;

    /// A Regexp of `pattern`, which ignores case if it is told to.
    pub fn pattern_to_regexp(pattern: &Str, ignores_case: Option<&Data>) -> Value {
        let flags = if ignores_case.and_then(Value::as_bool) == Some(true) { "i" } else { "" };
        Regexp::of(pattern, flags)
    }

    /// A pattern that matches `text` and nothing else.
    pub fn quotemeta(text: Text) -> Result<Str> {
        let mut quoted = String::new();
        for character in text.as_str().chars() {
            if r#"\/^$.|?*+()[]{}"'"#.contains(character) {
                quoted.push('\\');
            }
            quoted.push(character);
        }
        Ok(quoted.into())
    }

    /// Whether `pattern` matches somewhere in `text`.
    pub fn matches(text: &Str, pattern: &Data, flags: Option<&Data>) -> Result<bool> {
        to_regexp(pattern, flags)?.is_match(text.as_str())
    }

    /// The first text that `pattern` matches, or null.
    pub fn search(text: Text, pattern: &Data, flags: Option<&Data>) -> Result<Option<Str>> {
        let first = to_regexp(pattern, flags)?.spans(text.as_str()).next().transpose()?;
        Ok(first.map(|span| part(&text, span).into()))
    }

    /// The text with its first match replaced, or with the flag `g` every match. In the `replacement`,
    /// `$1` and `$name` are groups.
    pub fn replace(
        text: Text,
        pattern: &Data,
        replacement: Text,
        flags: Option<&Data>,
    ) -> Result<Str> {
        let regexp = to_regexp(pattern, flags)?;
        let limit = if regexp.is_global() { usize::MAX } else { 1 };
        let (mut replaced, mut copied) = (Str::EMPTY, 0);
        let mut substitute = |span: Range<usize>, substitute: &Str| {
            replaced.push_between(&text, copied..span.start);
            replaced += substitute;
            copied = span.end;
            check_size(replaced.as_str().len(), "replace")
        };
        // Finding groups is slower than finding a match, and only a `$` can ask for them.
        if replacement.as_str().contains('$') {
            let template = Piece::all(replacement.as_str(), &regexp)?;
            for found in regexp.matches(text.as_str()).take(limit) {
                let found = found?;
                substitute(found.span, &Piece::fill(&template, &found.groups))?;
            }
        } else {
            for span in regexp.spans(text.as_str()).take(limit) {
                substitute(span?, &replacement)?;
            }
        }
        if copied == 0 && replaced.is_empty() {
            return Ok(text.clone());
        }
        replaced.push_between(&text, copied..text.as_str().len());
        Ok(replaced)
    }

    /// The parts of `text` between separators, of which there are at most `limit`. A String separator
    /// is literal text, and an empty one splits into characters.
    pub fn split(text: Text, separator: &Data, limit: Option<f64>) -> Result<ArrayRef<Str>> {
        let limit = match limit.map_or(0, to_count) {
            0 => usize::MAX,
            limit => limit,
        };
        if let Some(regexp) = separator.as_regexp() {
            let (parts, mut start) = (Array::default(), 0);
            for span in regexp.spans(text.as_str()).take(limit - 1) {
                let span = span?;
                parts.push(part(&text, start..span.start).into());
                start = span.end;
            }
            parts.push(text.between(start..text.as_str().len()).into());
            return Ok(ArrayRef::from(parts).cast());
        }
        let separator = text_of(separator)?;
        let parts: Array = match *separator.as_str().as_bytes() {
            [] if limit >= text.as_str().len() => text.chars().collect(),
            [] => {
                let rest = text.substring(limit - 1..usize::MAX);
                text.chars()
                    .take(limit - 1)
                    .chain(Some(rest).filter(|rest| !rest.is_empty()))
                    .collect()
            }
            [byte] => {
                let (whole, parts, mut start) = (text.as_str(), Array::default(), 0);
                for end in memchr::memchr_iter(byte, whole.as_bytes()).take(limit - 1) {
                    parts.push(text.part(&whole[start..end]).into());
                    start = end + 1;
                }
                parts.push(text.part(&whole[start..]).into());
                parts
            }
            _ => text.as_str().splitn(limit, separator.as_str()).map(|it| text.part(it)).collect(),
        };
        Ok(ArrayRef::from(parts).cast())
    }
}

/// A Regexp or the text of a pattern, with any flags added to those that it has.
fn to_regexp(pattern: &Value, more_flags: Option<&Value>) -> Result<Handle<Regexp>> {
    let own = Handle::<Regexp>::of(pattern);
    if let (Some(regexp), None) = (own, more_flags) {
        return Ok(regexp.clone());
    }
    let flags = own.map(|regexp| regexp.flags().clone()).unwrap_or_default();
    let flags = flags + &more_flags.map_or(Ok(Str::EMPTY), Value::render)?;
    Regexp::coerce(&Regexp::of(&pattern.render()?, flags.as_str()))
}

/// `\K` inside look-behind can make matches overlap, which leaves nothing between them.
fn part(text: &Str, bytes: Range<usize>) -> &str {
    text.as_str().get(bytes).unwrap_or_default()
}

/// Part of a replacement, in which `$1`, `$name` and `${name}` are groups and `$$` is a `$`.
enum Piece<'a> {
    Text(&'a str),
    /// With the reference as it was written.
    Group(usize, &'a str),
}

impl<'a> Piece<'a> {
    /// What looks like a group that the regexp lacks, as a price may, is text.
    fn all(mut template: &'a str, regexp: &Regexp) -> Result<Vec<Self>> {
        let mut pieces = Vec::new();
        while let Some((text, rest)) = template.split_once('$') {
            pieces.push(Piece::Text(text));
            if let Some((name, rest)) = split_reference(rest) {
                let group =
                    name.parse().map_or_else(|_| regexp.group_named(name), |at| Ok(Some(at)));
                let written = &template[text.len()..template.len() - rest.len()];
                pieces.push(group?.map_or(Piece::Text(written), |at| Piece::Group(at, written)));
                template = rest;
            } else {
                pieces.push(Piece::Text("$"));
                template = rest.strip_prefix('$').unwrap_or(rest);
            }
        }
        pieces.push(Piece::Text(template));
        Ok(pieces)
    }

    fn fill(template: &[Self], groups: &Array) -> Str {
        template.iter().fold(Str::EMPTY, |filled, piece| match *piece {
            Piece::Text(text) => filled + text,
            Piece::Group(at, written) => match groups.get(at) {
                Some(group) => filled + group.as_str().unwrap_or(""),
                None => filled + written,
            },
        })
    }
}

/// Splits the name of a group off what follows a `$`.
fn split_reference(text: &str) -> Option<(&str, &str)> {
    if let Some(braced) = text.strip_prefix('{') {
        return braced.split_once('}');
    }
    let is_number = text.starts_with(|first: char| first.is_ascii_digit());
    let rest = text.trim_start_matches(|next: char| {
        next.is_ascii_digit() || !is_number && (next.is_ascii_alphabetic() || next == '_')
    });
    (rest.len() < text.len()).then(|| text.split_at(text.len() - rest.len()))
}
