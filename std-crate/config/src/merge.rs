//! Laying new settings over old ones.

use zuzu_runtime::prelude::*;
use zuzu_std_codec::nesting::Depth;
use zuzu_std_codec::shape;
use zuzu_std_core::arguments::Options;
use zuzu_std_core::integer;
use zuzu_std_json::exports::JSON;

use super::{DATA, data_of};

pub fn merge(this: &Value, args: Args) -> Result<Value> {
    let ([incoming], [options]) = args.with_optional()?;
    let options = Options::checked("Config.merge", options, &["array_merge"])?;
    let appends = match options.text("array_merge")?.as_ref().map(Str::as_str) {
        None | Some("replace") => false,
        Some("append") => true,
        Some(other) => {
            return Err(Thrown::new(format!(
                "array_merge must be 'replace' or 'append', not '{other}'"
            )));
        }
    };
    this.field(DATA).set(merged(&this.field(DATA).get(), incoming, appends, Depth::default())?);
    Ok(this.clone())
}

/// Changes `old` in place where it can, and gives what is to stand where it stood.
fn merged(old: &Value, new: &Value, appends: bool, depth: Depth) -> Result<Value> {
    let (old, new) = (data_of(old), data_of(new));
    match (old.unwrapped().kind(), new.unwrapped().kind()) {
        (Kind::Dict(settings), Kind::Dict(incoming)) => {
            let depth = deeper(depth)?;
            for (key, value) in incoming.entries() {
                let value = match settings.get(&key) {
                    Some(old) => merged(&old, &value, appends, depth)?,
                    None => copied(&value, depth)?,
                };
                settings.insert(key, value);
            }
        }
        (Kind::Array(items), Kind::Array(incoming)) if appends => {
            for item in incoming.to_vec() {
                items.push(copied(&item, depth)?);
            }
        }
        _ => return copied(&new, depth),
    }
    Ok(old)
}

/// Data that shares no Dict or Array with `data`, so that a change to one leaves the other alone.
pub fn copied(data: &Value, depth: Depth) -> Result<Value> {
    let inner = |value| copied(&value, deeper(depth)?);
    Ok(match data.kind() {
        Kind::Array(items) => items.iter().map(inner).collect::<Result<Array>>()?.into(),
        Kind::Dict(dict) => {
            let entries = dict.entries().into_iter();
            entries.map(|(key, value)| Ok((key, inner(value)?))).collect::<Result<Dict>>()?.into()
        }
        _ => data.clone(),
    })
}

fn deeper(depth: Depth) -> Result<Depth> {
    depth.deeper().map_err(|cause| Thrown::new(format!("std/config cannot take data {cause}")))
}

/// Sets `/a/b` from a key such as `PREFIX_a__b`.
pub fn merge_flat(this: &Value, args: Args) -> Result<Value> {
    let ([values], [options]) = args.with_optional()?;
    let known = ["coerce", "lowercase", "prefix", "separator"];
    let options = Options::checked("Config.merge_flat", options, &known)?;
    let prefix = options.text("prefix")?.unwrap_or_default();
    let separator = options.text("separator")?.unwrap_or(text!("__"));
    let (lowercase, coerces) = (options.flag("lowercase", false)?, options.flag("coerce", false)?);

    for (key, value) in shape::entries(values).unwrap_or_default() {
        let Some(name) = key.as_str().strip_prefix(prefix.as_str()) else { continue };
        let parts = name.split(separator.as_str()).filter(|part| !part.is_empty());
        let path = parts.fold(Str::EMPTY, |path, part| path + "/" + part);
        if !path.is_empty() {
            let path = if lowercase { path.to_lower() } else { path };
            let coerced = value.as_str().filter(|_| coerces).and_then(coerce);
            this.call(name!("set"), &[&path.into(), &coerced.unwrap_or(value)])?;
        }
    }
    Ok(this.clone())
}

/// The value that the text of an environment variable spells, if it is more than text. Digits
/// with a leading zero are a code, such as a postcode or a file's mode.
fn coerce(text: &str) -> Option<Value> {
    let text = text.trim();
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    match text.to_lowercase().as_str() {
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        "null" | "~" => Some(Value::NULL),
        _ if text.starts_with(['{', '[']) => {
            JSON.invoke(&[]).and_then(|json| json.call(name!("decode"), &[&text.into()])).ok()
        }
        _ if matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]) => None,
        _ if !text.ends_with('.') && unsigned.chars().all(|c| c.is_ascii_digit() || c == '.') => {
            integer::parse(text)
        }
        _ => None,
    }
}

/// Unlike an assignment through a path, this makes the Dicts that are missing on the way.
pub fn set(this: &Value, args: Args) -> Result<Value> {
    let [path, value] = args.exactly()?;
    let path = path.to_str()?;
    let keys: Vec<&str> = path.as_str().split('/').filter(|key| !key.is_empty()).collect();
    if let Some(key) = keys.iter().find(|key| key.contains(['*', '[', ']', '#', '@', '(', ')'])) {
        return Err(Thrown::new(format!(
            "std/config simple path cannot contain complex selector '{key}'"
        )));
    }
    let Some((&last, parents)) = keys.split_last() else {
        this.field(DATA).set(value.clone());
        return Ok(value.clone());
    };

    let mut settings = dict_or_new(this.field(DATA).get())
        .ok_or_else(|| Thrown::new("std/config expected Dict root for simple path mutation"))?;
    this.field(DATA).set(settings.clone());
    for key in parents.iter().copied().map(Str::new) {
        let inner = dict_or_new(settings.key(&key)?).ok_or_else(|| {
            Thrown::new(format!(
                "std/config cannot create child path below non-Dict setting '{key}'"
            ))
        })?;
        settings.set_key(&key, inner.clone())?;
        settings = inner;
    }
    settings.set_key(&last.into(), value.clone())?;
    Ok(value.clone())
}

fn dict_or_new(value: Value) -> Option<Value> {
    match value.unwrapped().kind() {
        Kind::Null => Some(Dict::of([])),
        Kind::Dict(_) => Some(value),
        _ => None,
    }
}

pub fn set_default(this: &Value, args: Args) -> Result<Value> {
    let [path, _] = args.exactly()?;
    let current = this.call(name!("get"), &[path])?;
    if current.is_null() { this.send(name!("set"), args) } else { Ok(current) }
}
