//! `std/data/toml`

use toml::de::{DeTable, DeValue};
use zuzu_std_codec::class::{Map, Options, text_fields};
use zuzu_std_codec::nesting::{Depth, Trail};
use zuzu_std_codec::{malformed, shape, text, text_format};
use zuzu_std_core::integer;
use zuzu_std_core::prelude::*;

module! {
    /// Reading and writing TOML.
    classes: TOML;
}

text_format! {
    /// A codec for TOML, whose documents are Dicts. It reads dates and times as Strings.
    TOML {
        setup: text_fields,
        encode(Map): encode,
        decode -> DictRef: decode,
    }
}

fn decode(source: &str, _: Options) -> Result<Value> {
    let source = &*text::with_line_feeds(source);
    let document = DeTable::parse(source).map_err(|error| match error.span() {
        Some(span) => {
            let number = text::line_at(source.as_bytes(), span.start);
            let line = source.lines().nth(number - 1).unwrap_or_default();
            let spaces = text::about_spaces(line);
            malformed(format!("{} on line {number}: {line:.60}{spaces}", error.message()))
        }
        None => malformed(error.message()),
    })?;
    convert(&DeValue::Table(document.into_inner()), Depth::default())
}

/// Dates and times become Strings, since most of them name no instant.
fn convert(value: &DeValue, depth: Depth) -> Result<Value> {
    let inner = |value| convert(value, depth.deeper().map_err(malformed)?);
    let number = |text: String| {
        let is_in_range =
            |it: &Value| text.ends_with("inf") || !it.as_num().is_some_and(f64::is_infinite);
        let number = integer::parse(&text).filter(is_in_range);
        number.ok_or_else(|| malformed(format!("the number {text} is out of range")))
    };
    Ok(match value {
        DeValue::String(text) => Value::from(&**text),
        DeValue::Integer(integer) => number(integer.to_string())?,
        DeValue::Float(float) => number(float.to_string())?,
        DeValue::Boolean(truth) => Value::from(*truth),
        DeValue::Datetime(moment) => moment.to_string().into(),
        DeValue::Array(items) => {
            items.iter().map(|item| inner(item.get_ref())).collect::<Result<Array>>()?.into()
        }
        DeValue::Table(table) => {
            let entries = table.iter().map(|(key, value)| (&**key.get_ref(), value.get_ref()));
            entries.map(|(key, value)| Ok((key, inner(value)?))).collect::<Result<Dict>>()?.into()
        }
    })
}

fn encode(value: &Value, options: Options) -> Result<String> {
    let entries = shape::entries(value)
        .ok_or_else(|| Thrown::new("TOML encoder expects a Dict at top level"))?;
    let mut encoder = Encoder { lines: Vec::new(), comma: if options.pretty { ", " } else { "," } };
    encoder.table("", entries, &Trail::default().enter(value)?)?;
    Ok(encoder.lines.join("\n"))
}

struct Encoder {
    lines: Vec<String>,
    comma: &'static str,
}

impl Encoder {
    /// Writes a table's own values, and then the tables in it. Their titles start with `prefix`.
    fn table(&mut self, prefix: &str, entries: Vec<(Str, Value)>, trail: &Trail) -> Result<()> {
        let mut tables = Vec::new();
        for (key, value) in entries {
            match shape::entries(&value) {
                Some(entries) => tables.push((key, value, entries)),
                None => self.lines.push(self.assignment(&key, &value, trail)?),
            }
        }
        for (key, value, entries) in tables {
            let title = format!("{prefix}{}", spell_key(&key));
            if !self.lines.is_empty() {
                self.lines.push(String::new());
            }
            self.lines.push(format!("[{title}]"));
            self.table(&(title + "."), entries, &trail.enter(&value)?)?;
        }
        Ok(())
    }

    fn assignment(&self, key: &Str, value: &Value, trail: &Trail) -> Result<String> {
        Ok(format!("{} = {}", spell_key(key), self.inline(value, trail)?))
    }

    fn inline(&self, value: &Value, trail: &Trail) -> Result<String> {
        if let Some(items) = shape::items(value) {
            let trail = trail.enter(value)?;
            let items = items.iter().map(|item| self.inline(item, &trail));
            return Ok(format!("[{}]", items.collect::<Result<Vec<_>>>()?.join(self.comma)));
        }
        if let Some(entries) = shape::entries(value) {
            let trail = trail.enter(value)?;
            let entries = entries.iter().map(|(key, value)| self.assignment(key, value, &trail));
            return Ok(format!("{{{}}}", entries.collect::<Result<Vec<_>>>()?.join(self.comma)));
        }
        match value.kind() {
            Kind::Str(text) => Ok(quoted(text)),
            Kind::Bool(truth) => Ok(truth.to_string()),
            // TOML's integers have 64 bits.
            Kind::Num(number) if number.abs() >= i64::MAX as f64 => Ok(format!("{number:e}")),
            Kind::Num(number) => Ok(Str::from(number).to_lower().to_string()),
            _ => {
                let cause = format!("Unsupported TOML type for encoding: {}", value.type_name());
                Err(trail.refuse(value, cause))
            }
        }
    }
}

fn spell_key(key: &Str) -> String {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-');
    if !key.is_empty() && key.as_str().chars().all(is_bare) { key.to_string() } else { quoted(key) }
}

fn quoted(text: &Str) -> String {
    let mut quoted = String::new();
    text::push_quoted(&mut quoted, text.as_str());
    quoted
}
