//! ZuzuScript's collections, as the two that most formats have: lists and maps.

use zuzu_runtime::prelude::*;

/// The items of an Array, or those of a Set or a Bag in the order of their text.
pub fn items(value: &Value) -> Option<Vec<Value>> {
    let mut unordered = match value.unwrapped().kind() {
        Kind::Array(array) => return Some(array.to_vec()),
        Kind::Set(set) => set.to_vec(),
        Kind::Bag(bag) => bag.to_vec(),
        _ => return None,
    };
    unordered.sort_by_cached_key(Value::render_plain);
    Some(unordered)
}

/// The entries of a Dict or a PairList, sorted by key. Of a repeated key, the first is kept.
pub fn entries(value: &Value) -> Option<Vec<(Str, Value)>> {
    let mut entries = pairs(value)?;
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    entries.dedup_by(|a, b| a.0 == b.0);
    Some(entries)
}

/// Like [`entries`], for formats that can keep a PairList's order and its repeated keys.
pub fn pairs(value: &Value) -> Option<Vec<(Str, Value)>> {
    match value.unwrapped().kind() {
        Kind::Dict(dict) => Some(dict.entries()),
        Kind::PairList(list) => Some(list.entries()),
        _ => None,
    }
}

/// The text that stands for a value in a format that has no type for it, or else what the value is.
pub fn text(value: &Value) -> Result<Result<Str, String>> {
    Ok(match value.kind() {
        Kind::Str(text) => Ok(text.clone()),
        Kind::Num(number) => Ok(number.into()),
        Kind::Null | Kind::Bool(_) | Kind::Int(_) => Ok(value.render_plain()),
        Kind::Bytes(bytes) => str::from_utf8(bytes)
            .map(Str::new)
            .map_err(|_| "a BinaryString that is not UTF-8".into()),
        Kind::Object(_) if value.can(name!("to_String")) => Ok(value.render()?),
        _ => Err(format!("a value of type {}", value.type_name())),
    })
}
