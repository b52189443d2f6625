//! YAML to values.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser, ScalarStyle, StrInput, Tag};
use zuzu_runtime::prelude::*;

use super::scalar;
use crate::data::codec::class::Options;
use crate::data::codec::nesting::Depth;
use crate::data::codec::{malformed, text};

/// How many values a document's aliases may stand for in all. A few lines can name billions.
const MAX_ALIASED: usize = 5_000_000;

pub fn decode(source: &str, _: Options) -> Result<Value> {
    text::parse_lines(source, ':', parse)
}

fn parse(source: &str) -> Result<Value> {
    let mut decoder = Decoder {
        parser: Parser::new_from_str(source),
        line: 1,
        unended: source.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start(),
        length: source.chars().count(),
        is_at_end: false,
        anchors: HashMap::new(),
        aliased: 0,
    };
    let mut document = None;
    loop {
        match decoder.next()? {
            Event::DocumentStart(_) if document.is_some() => {
                return Err(decoder.mistake("more than one document is not supported"));
            }
            Event::DocumentStart(_) => document = decoder.node(Depth::default())?,
            Event::StreamEnd => return Ok(document.into()),
            _ => {}
        }
    }
}

struct Decoder<'a> {
    parser: Parser<'a, StrInput<'a>>,
    line: usize,
    /// The last line without its indentation, if no line break follows it.
    unended: &'a str,
    /// In characters.
    length: usize,
    /// Whether the last event has reached the end of the source.
    is_at_end: bool,
    anchors: HashMap<usize, Value>,
    aliased: usize,
}

impl<'a> Decoder<'a> {
    fn next(&mut self) -> Result<Event<'a>> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => {
                (self.line, self.is_at_end) = (span.start.line(), span.end.index() >= self.length);
                Ok(event)
            }
            Some(Err(error)) => {
                self.line = error.marker().line();
                Err(self.mistake(error.info()))
            }
            None => Ok(Event::StreamEnd),
        }
    }

    fn mistake(&self, cause: &str) -> Thrown {
        malformed(format!("{cause} on line {}", self.line))
    }

    fn deeper(&self, depth: Depth) -> Result<Depth> {
        depth.deeper().map_err(|cause| self.mistake(&cause))
    }

    /// The next value, or nothing at the end of a collection.
    fn node(&mut self, depth: Depth) -> Result<Option<Value>> {
        let (anchor, value) = match self.next()? {
            Event::Scalar(text, style, anchor, tag) => {
                (anchor, self.scalar(&text, style, tag.as_deref())?)
            }
            Event::SequenceStart(anchor, _) => (anchor, self.sequence(self.deeper(depth)?)?),
            Event::MappingStart(anchor, _) => (anchor, self.mapping(self.deeper(depth)?)?),
            Event::Alias(anchor) => {
                let original = self.anchors.get(&anchor).cloned();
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
        let tag = tag.filter(|tag| tag.is_yaml_core_schema()).map(|tag| tag.suffix.as_str());
        let (tag, ty) = match tag {
            Some(tag @ ("int" | "float")) => (tag, Type::Number),
            Some(tag @ "bool") => (tag, Type::Boolean),
            Some(tag @ "null") => (tag, Type::Null),
            None if style == ScalarStyle::Plain => {
                return Ok(scalar::resolve(text).unwrap_or_else(|| text.into()));
            }
            _ if matches!(style, ScalarStyle::Literal | ScalarStyle::Folded) && self.is_at_end => {
                // The parser supplies a last line break where the source has none.
                let is_last_line =
                    |body: &&str| !self.unended.is_empty() && body.ends_with(self.unended);
                return Ok(text.strip_suffix('\n').filter(is_last_line).unwrap_or(text).into());
            }
            _ => return Ok(text.into()),
        };
        let value = scalar::resolve(text).filter(|value| ty.includes(value));
        value.ok_or_else(|| self.mistake(&format!("'{text}' is not a valid !!{tag}")))
    }

    fn sequence(&mut self, depth: Depth) -> Result<Value> {
        let items = Array::default();
        while let Some(item) = self.node(depth)? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn mapping(&mut self, depth: Depth) -> Result<Value> {
        let entries = Dict::default();
        while let Some(key) = self.node(depth)? {
            let key = key.render_plain();
            if entries.contains(&key) {
                return Err(self.mistake(&format!("duplicate entry with key {key:?}")));
            }
            entries.insert(key, self.node(depth)?);
        }
        Ok(entries.into())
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
