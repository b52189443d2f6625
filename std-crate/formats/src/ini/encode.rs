//! Sections of settings to INI.

use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::nesting::Trail;
use zuzu_std_codec::{shape, text};

use super::decode::decode;
use super::value::{ESCAPES, starts_with_drive};

pub fn encode(value: &Value, options: Options) -> Result<String> {
    let sections = shape::entries(value)
        .ok_or_else(|| Thrown::new("INI encoder expects a Dict at top level"))?;
    let (mut lines, top) = (Vec::new(), Trail::default());
    let trail = top.enter(value)?;
    for (name, section) in sections {
        let settings = shape::entries(&section)
            .ok_or_else(|| Thrown::new(format!("INI section '{name}' must map to Dict")))?;
        let trail = trail.enter(&section)?;
        if !name.is_empty() {
            if options.pretty && !lines.is_empty() {
                lines.push(String::new());
            }
            lines.push(format!("[{}]", section_name(&name)?));
        }
        for (key, value) in settings {
            lines.push(format!("{} = {}", key_name(&key)?, literal(&value, &trail)?));
        }
    }
    Ok(lines.join("\n") + if options.pretty { "\n" } else { "" })
}

fn section_name(name: &Str) -> Result<&Str> {
    checked_name(name, &format!("[{name}]"), |sections| Ok(!sections.key(name)?.is_null()))
}

fn key_name(name: &Str) -> Result<&Str> {
    checked_name(name, &format!("{name} = [\"#\"]"), |sections| {
        Ok(sections.key(&Str::EMPTY)?.key(name)? == Array::of(["#".into()]))
    })
}

/// Names cannot be quoted, so one is refused unless it is found again when its line is read.
fn checked_name<'a>(
    name: &'a Str,
    line: &str,
    is_found: impl FnOnce(Value) -> Result<bool>,
) -> Result<&'a Str> {
    if name.as_str().contains(['\n', '\r']) {
        return Err(Thrown::new(format!("an INI name cannot span lines: {name:?}")));
    }
    match decode(text::without_mark(line), Options::default()).and_then(is_found) {
        Ok(true) => Ok(name),
        _ => Err(Thrown::new(format!("INI has no way to write the name {name:?}"))),
    }
}

fn literal(value: &Value, trail: &Trail) -> Result<String> {
    if let Some(items) = shape::items(value) {
        let trail = trail.enter(value)?;
        let items = items.iter().map(|item| literal(item, &trail)).collect::<Result<Vec<_>>>()?;
        return Ok(format!("[{}]", items.join(", ")));
    }
    match value.kind() {
        Kind::Bool(truth) => Ok(truth.to_string()),
        Kind::Num(number) if number.is_finite() => Ok(Str::from(number).to_string()),
        Kind::Num(number) => Err(trail.refuse(value, format!("INI has no {}", Str::from(number)))),
        Kind::Str(text) => {
            let mut escaped = ESCAPES.iter().fold(text.to_string(), |text, &(special, letter)| {
                text.replace(special, &format!("\\{letter}"))
            });
            if starts_with_drive(&escaped) {
                escaped.insert(1, '\\');
            }
            Ok(format!("\"{escaped}\""))
        }
        _ => {
            let cause = format!("Unsupported INI type for scalar value: {}", value.type_name());
            Err(trail.refuse(value, cause))
        }
    }
}
