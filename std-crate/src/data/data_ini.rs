//! `std/data/ini`

use zuzu_runtime::prelude::*;

use super::codec::class::{Options, TextFormat};
use super::codec::nesting::Trail;
use super::codec::{shape, text};

exports! {
    INI = lazy(class),
}

static FORMAT: TextFormat = TextFormat { name: "INI", encode, decode };

/// The characters that are escaped in quotes, and the letter for each.
const ESCAPES: [(char, char); 5] =
    [('\\', '\\'), ('"', '"'), ('\n', 'n'), ('\r', 'r'), ('\t', 't')];

fn class() -> Value {
    FORMAT.class()
}

/// The keys that come before any header belong to the section with the empty name.
fn decode(source: &str, _: Options) -> Result<Value> {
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
        let line = without_comment(line).trim();
        if let Some(name) = enclosed(line, '[', ']') {
            section = match name.trim() {
                "" => return Err(mistake("Empty INI section name")),
                name => open(name),
            };
        } else if !line.is_empty() {
            let (key, value) =
                line.split_once('=').ok_or_else(|| mistake("Expected INI key = value"))?;
            if key.is_empty() {
                return Err(mistake("Empty INI key"));
            }
            let value = parse_value(value.trim())
                .ok_or_else(|| mistake("Unterminated INI string escape"))?;
            section.set_key(&key.trim().into(), value)?;
        }
    }
    Ok(sections.into())
}

fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

fn without_comment(line: &str) -> &str {
    let mut in_quotes = false;
    let mut chars = line.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => in_quotes = !in_quotes,
            '\\' if in_quotes => _ = chars.next(),
            ';' | '#' if !in_quotes => return &line[..at],
            _ => {}
        }
    }
    line
}

fn parse_value(text: &str) -> Option<Value> {
    if let Some(quoted) = enclosed(text, '"', '"') {
        return unescape(quoted).map(Value::from);
    }
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_decimal = text.strip_prefix('-').unwrap_or(text).splitn(2, '.').all(is_digits);
    let number = num::parse(text).filter(|_| is_decimal).map(Value::from);
    Some(number.or(text.parse::<bool>().ok().map(Value::from)).unwrap_or_else(|| text.into()))
}

fn unescape(quoted: &str) -> Option<String> {
    let mut plain = String::new();
    let mut chars = quoted.chars();
    while let Some(mut c) = chars.next() {
        if c == '\\' {
            let letter = chars.next()?;
            c = ESCAPES.iter().find(|escape| escape.1 == letter).map_or(letter, |escape| escape.0);
        }
        plain.push(c);
    }
    Some(plain)
}

fn encode(value: &Value, options: Options) -> Result<String> {
    let sections = shape::entries(value)
        .ok_or_else(|| Thrown::new("INI encoder expects a Dict at top level"))?;
    let mut lines = Vec::new();
    for (name, section) in sections {
        let settings = shape::entries(&section)
            .ok_or_else(|| Thrown::new(format!("INI section '{name}' must map to Dict")))?;
        if !name.is_empty() {
            if options.pretty && !lines.is_empty() {
                lines.push(String::new());
            }
            lines.push(format!("[{}]", section_name(&name)?));
        }
        for (key, value) in settings {
            lines.push(format!("{} = {}", key_name(&key)?, literal(&value, &Trail::default())?));
        }
    }
    Ok(lines.join("\n") + if options.pretty { "\n" } else { "" })
}

fn section_name(name: &Str) -> Result<&Str> {
    checked_name(name, &format!("[{name}]"), |sections| Ok(!sections.key(name)?.is_null()))
}

fn key_name(name: &Str) -> Result<&Str> {
    checked_name(name, &format!("{name} = \"#\""), |sections| {
        Ok(sections.key(&Str::EMPTY)?.key(name)? == "#".into())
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
        Kind::Bool(_) | Kind::Num(_) => Ok(value.render_plain().to_string()),
        Kind::Str(text) => {
            let escaped = ESCAPES.iter().fold(text.to_string(), |text, &(special, letter)| {
                text.replace(special, &format!("\\{letter}"))
            });
            Ok(format!("\"{escaped}\""))
        }
        _ => Err(Thrown::new(format!(
            "Unsupported INI type for scalar value: {}",
            value.type_name()
        ))),
    }
}
