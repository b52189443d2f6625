//! The operators `~` and `~=`.

use zuzu_runtime_core::collections::Array;
use zuzu_runtime_core::thrown::Result;
use zuzu_runtime_core::{Str, Value};

use super::{Regexp, Search};

/// `subject ~ pattern`: the groups of the first match, or with `g` an Array of those for every
/// match. Either way it is false if there is none.
pub fn matches(subject: &Value, pattern: &Value) -> Result<Value> {
    searching(subject, pattern, |text, regexp| {
        if regexp.is_global() {
            return all_matches(text, regexp);
        }
        Ok(regexp.compiled()?.capture(text, 0)?.map_or(false.into(), |it| it.groups.into_value()))
    })
}

#[inline(never)]
fn all_matches(text: &str, regexp: &Regexp) -> Result<Value> {
    let all = Array::sized(0);
    for found in regexp.matches(text) {
        all.push(found?.groups.into_value());
    }
    Ok(if all.is_empty() { false.into() } else { all.into_value() })
}

/// `subject ~ pattern`, where only its truth matters.
pub fn is_match(subject: &Value, pattern: &Value) -> Result<bool> {
    searching(subject, pattern, |text, regexp| regexp.is_match(text))
}

/// Coerces the operands, unless they are a String and a Regexp.
#[inline(always)]
fn searching<T>(
    subject: &Value,
    pattern: &Value,
    search: fn(&str, &Regexp) -> Result<T>,
) -> Result<T> {
    #[inline(never)]
    fn coercing<T>(a: &Value, b: &Value, search: fn(&str, &Regexp) -> Result<T>) -> Result<T> {
        search(a.to_str()?.as_str(), &*Regexp::coerce(b)?)
    }

    match (subject.as_str(), pattern.as_regexp()) {
        (Some(text), Some(regexp)) => search(text, regexp),
        _ => coercing(subject, pattern, search),
    }
}

/// What `subject ~= pattern → …` stores. `replacement` is called with the groups of each match.
pub fn replace(subject: &Value, pattern: &Value, replacement: &Value) -> Result<Str> {
    let (subject, regexp) = (subject.to_str()?, Regexp::coerce(pattern)?);
    let text = subject.as_str();
    let (mut replaced, mut copied) = (Str::EMPTY, 0);
    for found in regexp.matches(text).take(if regexp.is_global() { usize::MAX } else { 1 }) {
        let found = found?;
        // `\K` inside look-behind can make a match start before the last one ended.
        replaced.push_between(&subject, copied..found.span.start);
        replaced += &replacement.invoke(&[&found.groups.into_value()])?.render()?;
        copied = found.span.end;
    }
    if copied == 0 && replaced.is_empty() {
        return Ok(subject.clone());
    }
    replaced.push_between(&subject, copied..text.len());
    Ok(replaced)
}
