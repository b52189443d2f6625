//! The operators `~` and `~=`.

use zuzu_runtime_core::collections::Array;
use zuzu_runtime_core::thrown::Result;
use zuzu_runtime_core::{Str, Value};

use super::{Regexp, Search};

/// `subject ~ pattern`: the groups of the first match, or with `g` an Array of those for every
/// match. Either way it is false if there is none.
pub fn matches(subject: &Value, pattern: &Value) -> Result<Value> {
    let (subject, regexp) = (subject.to_str()?, Regexp::coerce(pattern)?);
    let mut all = regexp.matches(subject.as_str()).map(|found| Ok(Value::from(found?.groups)));
    let Some(first) = all.next() else { return Ok(false.into()) };
    if !regexp.is_global() {
        return first;
    }
    std::iter::once(first).chain(all).collect::<Result<Vec<_>>>().map(Array::of)
}

/// `subject ~ pattern`, where only its truth matters.
pub fn is_match(subject: &Value, pattern: &Value) -> Result<bool> {
    let subject = subject.to_str()?;
    Regexp::coerce(pattern)?.is_match(subject.as_str())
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
        replaced += &replacement.invoke(&[&found.groups.into()])?.render()?;
        copied = found.span.end;
    }
    if copied == 0 && replaced.is_empty() {
        return Ok(subject.clone());
    }
    replaced.push_between(&subject, copied..text.len());
    Ok(replaced)
}
