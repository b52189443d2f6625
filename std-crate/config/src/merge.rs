//! Laying new settings over old ones.

use zuzu_std_codec::nesting::Depth;
use zuzu_std_codec::shape;
use zuzu_std_core::integer;
use zuzu_std_core::prelude::*;
use zuzu_std_json::JSON;

use super::{Config, data_of};

#[library::methods(MERGING)]
impl Config {
    /// Lays some data, or another Config, over these settings. An Array replaces an Array, unless
    /// `array_merge` is `append`.
    pub fn merge(
        &self,
        incoming: &Value,
        #[options(&["array_merge"])] options: Options,
    ) -> Result<&Self> {
        let appends = match options.text("array_merge")?.as_ref().map(Str::as_str) {
            None | Some("replace") => false,
            Some("append") => true,
            Some(other) => {
                return Err(Thrown::new(format!(
                    "array_merge must be 'replace' or 'append', not '{other}'"
                )));
            }
        };
        Ok(self.set_raw(&merged(&self.raw(), incoming, appends, Depth::default())?))
    }

    /// The same as `merge`.
    pub fn overlay(&self, incoming: &Value, options: Option<&Value>) -> Result<Value> {
        self.call(name!("merge"), &Vec::from_iter([incoming].into_iter().chain(options)))
    }

    /// Sets `/a/b` from each key such as `PREFIX_a__b`. With `coerce`, text becomes the Number, the
    /// Boolean or the JSON that it spells.
    #[assigns_fields]
    pub fn merge_flat(
        &self,
        values: &Value,
        #[options(&["coerce", "lowercase", "prefix", "separator"])] options: Options,
    ) -> Result<&Self> {
        let prefix = options.text("prefix")?.unwrap_or_default();
        let separator = options.text("separator")?.unwrap_or(text!("__"));
        let (lowercase, coerces) =
            (options.flag("lowercase", false)?, options.flag("coerce", false)?);

        for (key, value) in shape::entries(values).unwrap_or_default() {
            let Some(name) = key.as_str().strip_prefix(prefix.as_str()) else { continue };
            let parts = name.split(separator.as_str()).filter(|part| !part.is_empty());
            let path = parts.fold(Str::EMPTY, |path, part| path + "/" + part);
            if !path.is_empty() {
                let path = if lowercase { path.to_lower() } else { path };
                let coerced = value.as_str().filter(|_| coerces).and_then(coerce);
                self.call(name!("set"), &[&path.into(), &coerced.unwrap_or(value)])?;
            }
        }
        Ok(self)
    }

    /// The same as `merge_flat`.
    #[assigns_fields]
    pub fn merge_env(&self, values: &Value, options: Option<&Value>) -> Result<Value> {
        self.call(name!("merge_flat"), &Vec::from_iter([values].into_iter().chain(options)))
    }

    /// Stores a value at a path such as `/a/b`, and gives it back. Unlike an assignment through a
    /// path, it makes the Dicts that are missing on the way.
    #[assigns_fields]
    pub fn set(&self, path: &Data, value: &Value) -> Result<Value> {
        let path = path.to_str()?;
        let keys: Vec<&str> = path.as_str().split('/').filter(|key| !key.is_empty()).collect();
        if let Some(key) = keys.iter().find(|key| key.contains(['*', '[', ']', '#', '@', '(', ')']))
        {
            return Err(Thrown::new(format!(
                "std/config simple path cannot contain complex selector '{key}'"
            )));
        }
        let Some((&last, parents)) = keys.split_last() else {
            self.set_raw(value);
            return Ok(value.clone());
        };

        let mut settings = dict_or_new(self.raw())
            .ok_or_else(|| Thrown::new("std/config expected Dict root for simple path mutation"))?;
        self.set_raw(&settings);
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

    /// The setting at a path, which it first sets to `value` if that is null or missing.
    #[assigns_fields]
    pub fn set_default(&self, path: &Value, value: &Value) -> Result<Value> {
        let current = self.call(name!("get"), &[path])?;
        if current.is_null() { self.call(name!("set"), &[path, value]) } else { Ok(current) }
    }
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
            JSON::new(&[]).and_then(|json| json.call(name!("decode"), &[&text.into()])).ok()
        }
        _ if matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]) => None,
        _ if !text.ends_with('.') && unsigned.chars().all(|c| c.is_ascii_digit() || c == '.') => {
            integer::parse(text)
        }
        _ => None,
    }
}

fn dict_or_new(value: Value) -> Option<Value> {
    match value.unwrapped().kind() {
        Kind::Null => Some(Dict::of([])),
        Kind::Dict(_) => Some(value),
        _ => None,
    }
}
