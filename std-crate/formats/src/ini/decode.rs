//! The lines of an INI file, to sections of settings.

use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::text;

use super::value::{self, is_end};

/// The keys that come before any header belong to the section with the empty name.
pub fn decode(source: &str, _: Options) -> Result<Value> {
    let sections = Dict::default();
    let open = |name: &str| {
        let name = Str::new(name);
        let section = sections.get(&name).unwrap_or_else(|| Dict::default().into());
        sections.insert(name, section.clone());
        section
    };

    let mut section = open("");
    for (line, number) in text::with_line_feeds(source).lines().zip(1..) {
        let mistake = |message: &str| Thrown::new(format!("{message} on line {number}"));
        if let Some(name) = header(line) {
            section = match name.trim() {
                "" => return Err(mistake("Empty INI section name")),
                name => open(name),
            };
        } else if !is_end(line) {
            let (key, text) = line
                .split_once('=')
                .filter(|(key, _)| value::bare(key) == key.trim())
                .ok_or_else(|| mistake("Expected INI key = value"))?;
            let (key, value) = (Str::new(key.trim()), value::read(text));
            if key.is_empty() {
                return Err(mistake("Empty INI key"));
            }
            let earlier = section.key(&key)?;
            if !earlier.is_null() && earlier != value {
                return Err(mistake(&format!("Duplicate INI key '{key}' with another value")));
            }
            section.set_key(&key, value)?;
        }
    }
    Ok(sections.into())
}

/// The name in a line such as `[name]`.
fn header(line: &str) -> Option<&str> {
    let line = line.trim_start().strip_prefix('[')?;
    line.match_indices(']').find(|&(at, _)| is_end(&line[at + 1..])).map(|(at, _)| &line[..at])
}
