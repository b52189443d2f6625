//! YAML to values.

use std::collections::HashMap;

use granit_parser::{Event, Parser, ScalarStyle, ScanError, StrInput, Tag};
use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::nesting::{Depth, MAX_DEPTH};
use zuzu_std_codec::{malformed, text};

use super::scalar;

/// How many values a document's aliases may stand for in all. A few lines can name billions.
const MAX_ALIASED: usize = 5_000_000;

/// A parser that reads as libyaml does, where it can be told to.
fn parser(source: &str) -> Parser<'_, StrInput<'_>> {
    let options = granit_parser::options! {
        block_scalar_eof_without_line_feed: true,
        bom_inside_document_as_content: true,
        // One more, so that the refusal is in the same words as for the other formats.
        block_nesting_limit: MAX_DEPTH + 1,
        flow_nesting_limit: MAX_DEPTH + 1,
        emit_comments: false,
    };
    Parser::new_from_str_with_options(source, options)
}

pub fn decode(source: &str, _: Options) -> Result<Value> {
    let source = &*text::with_line_feeds(source);
    let mut decoder =
        Decoder { source, parser: parser(source), line: 1, anchors: HashMap::new(), aliased: 0 };
    let mut document = None;
    loop {
        match decoder.next()? {
            Event::DocumentStart { .. } if document.is_some() => {
                return Err(decoder.mistake("more than one document is not supported"));
            }
            Event::DocumentStart { .. } => document = decoder.node(Depth::default())?,
            Event::StreamEnd { .. } => return Ok(document.into()),
            _ => {}
        }
    }
}

fn refusal(source: &str, error: &ScanError) -> Thrown {
    let (line, column) = (error.marker().line(), error.marker().col() + 1);
    let spaces = source.lines().nth(line.saturating_sub(1)).map(text::about_spaces);
    malformed(format!(
        "{} on line {line}, column {column}{}",
        error.info(),
        spaces.unwrap_or_default()
    ))
}

/// What starts an entry of a mapping.
enum Key {
    Name(Str),
    /// `<<`
    Merge,
}

struct Decoder<'a> {
    source: &'a str,
    parser: Parser<'a, StrInput<'a>>,
    line: usize,
    anchors: HashMap<usize, Value>,
    aliased: usize,
}

impl<'a> Decoder<'a> {
    fn next(&mut self) -> Result<Event<'a>> {
        let next = self.parser.next_event().ok_or_else(|| self.mistake("the text ends early"))?;
        let (event, span) = next.map_err(|error| refusal(self.source, &error))?;
        self.line = span.start.line();
        if let Event::Scalar { value, style: ScalarStyle::Plain { .. }, .. } = &event
            && scalar::has_false_space(value)
            && let Some(before) = span.start.byte_offset().and_then(|at| self.source.get(..at))
            && before.trim_end_matches([' ', '-']).chars().next_back().is_none_or(|c| c == '\n')
        {
            let spaces = text::about_spaces(value);
            return Err(malformed(format!("unclear structure on line {}{spaces}", self.line)));
        }
        Ok(event)
    }

    fn mistake(&self, cause: &str) -> Thrown {
        malformed(format!("{cause} on line {}", self.line))
    }

    fn deeper(&self, depth: Depth) -> Result<Depth> {
        depth.deeper().map_err(|cause| self.mistake(&cause))
    }

    /// The next value, or nothing at the end of a collection.
    fn node(&mut self, depth: Depth) -> Result<Option<Value>> {
        let event = self.next()?;
        self.node_from(event, depth)
    }

    fn node_from(&mut self, event: Event<'a>, depth: Depth) -> Result<Option<Value>> {
        let (anchor, value) = match event {
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                (anchor_id, self.scalar(&value, style, tag.as_deref())?)
            }
            Event::SequenceStart { anchor_id, .. } => {
                (anchor_id, self.sequence(self.deeper(depth)?)?)
            }
            Event::MappingStart { anchor_id, .. } => {
                (anchor_id, self.mapping(self.deeper(depth)?)?)
            }
            Event::Alias { anchor_id, .. } => {
                let original = self.anchors.get(&anchor_id).cloned();
                let original =
                    original.ok_or_else(|| self.mistake("an alias lies inside its own anchor"))?;
                return self.copy(&original, depth).map(Some);
            }
            _ => return Ok(None),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, value.clone());
        }
        Ok(Some(value))
    }

    fn scalar(&self, text: &str, style: ScalarStyle, tag: Option<&Tag>) -> Result<Value> {
        if tag.is_some_and(|tag| [tag.handle(), tag.suffix()].concat() == "!") {
            return Ok(text.into());
        }
        let tag = tag.and_then(|tag| tag.suffix_in_namespace("tag:yaml.org,2002:"));
        let (tag, ty) = match tag.as_deref() {
            Some(tag @ ("int" | "float")) => (tag, Type::Number),
            Some(tag @ "bool") => (tag, Type::Boolean),
            Some(tag @ "null") => (tag, Type::Null),
            None if matches!(style, ScalarStyle::Plain { .. }) => {
                return Ok(scalar::resolve(text).unwrap_or_else(|| text.into()));
            }
            _ => return Ok(text.into()),
        };
        let value = scalar::resolve(text).filter(|value| match value.as_str() {
            Some(_digits) => matches!(ty, Type::Number),
            None => ty.includes(value),
        });
        value.ok_or_else(|| self.mistake(&format!("'{text}' is not a valid !!{tag}")))
    }

    fn sequence(&mut self, depth: Depth) -> Result<Value> {
        let items = Array::default();
        while let Some(item) = self.node(depth)? {
            items.push(item);
        }
        Ok(items.into())
    }

    /// The next key, or nothing at the end of a mapping. A key is text as it was written, so `3.10`
    /// is not `3.1`.
    fn key(&mut self, depth: Depth) -> Result<Option<Key>> {
        let event = self.next()?;
        let written = match &event {
            Event::Scalar { value, style: ScalarStyle::Plain { .. }, tag, .. }
                if value == "<<" && tag.as_ref().is_none_or(|tag| tag.suffix() == "merge") =>
            {
                return Ok(Some(Key::Merge));
            }
            Event::Scalar { value, .. } => Some(Str::new(value)),
            _ => None,
        };
        match self.node_from(event, depth)? {
            Some(key) if matches!(key.kind(), Kind::Array(_) | Kind::Dict(_)) => {
                Err(self.mistake("a collection cannot be a key; if it is text, put it in quotes"))
            }
            key => Ok(key.map(|key| Key::Name(written.unwrap_or_else(|| key.render_plain())))),
        }
    }

    /// A mapping's own keys outrank those that it merges, and an earlier merge outranks a later.
    fn mapping(&mut self, depth: Depth) -> Result<Value> {
        let (entries, mut merged) = (Dict::default(), None);
        while let Some(key) = self.key(depth)? {
            match key {
                Key::Name(key) if entries.contains(&key) => {
                    return Err(self.mistake(&format!("duplicate entry with key {key:?}")));
                }
                Key::Name(key) => entries.insert(key, self.node(depth)?),
                Key::Merge if merged.is_some() => {
                    return Err(self.mistake("duplicate '<<'; merge several as '<<: [*a, *b]'"));
                }
                Key::Merge => merged = Some(self.merged_entries(depth)?),
            }
        }
        for (key, value) in merged.unwrap_or_default() {
            if !entries.contains(&key) {
                entries.insert(key, value);
            }
        }
        Ok(entries.into())
    }

    fn merged_entries(&mut self, depth: Depth) -> Result<Vec<(Str, Value)>> {
        let value = Value::from(self.node(depth)?);
        let mappings = value.as_array().map_or_else(|| vec![value.clone()], Array::to_vec);
        let entries: Option<Vec<_>> =
            mappings.iter().map(|it| it.as_dict().map(Dict::entries)).collect();
        Ok(entries.ok_or_else(|| self.mistake("'<<' takes a mapping or a list of them"))?.concat())
    }

    /// An alias is a copy, so that changing one part of a document leaves the others alone.
    fn copy(&mut self, original: &Value, depth: Depth) -> Result<Value> {
        // Text is shared, but will be written out in full one day, so its length counts too.
        self.aliased += 1 + original.as_str().map_or(0, |text| text.len() / 64);
        if self.aliased > MAX_ALIASED {
            return Err(self.mistake(&format!("aliases expand to more than {MAX_ALIASED} values")));
        }
        let mut inner = |value| self.copy(&value, self.deeper(depth)?);
        Ok(match original.kind() {
            Kind::Array(items) => items.iter().map(inner).collect::<Result<Array>>()?.into(),
            Kind::Dict(dict) => {
                let entries = dict.entries().into_iter();
                entries
                    .map(|(key, value)| Ok((key, inner(value)?)))
                    .collect::<Result<Dict>>()?
                    .into()
            }
            _ => original.clone(),
        })
    }
}
