//! YAML to values.

use std::collections::HashMap;

use granit_parser::{Event, Parser, ScalarStyle, ScanError, StrInput, Tag};
use zuzu_runtime::prelude::*;

use super::{scalar, slips};
use crate::data::codec::class::Options;
use crate::data::codec::nesting::{Depth, MAX_DEPTH};
use crate::data::codec::{malformed, text};

/// How many values a document's aliases may stand for in all. A few lines can name billions.
const MAX_ALIASED: usize = 5_000_000;

pub fn decode(source: &str, _: Options) -> Result<Value> {
    text::parse_lines(source, ':', |source| {
        // Slips are rare, so only a text that has failed pays for a search for them.
        parse(source).or_else(|error| slips::mend(source).map_or(Err(error), |it| parse(&it)))
    })
}

/// A parser that reads as libyaml does, where it can be told to.
pub fn parser(source: &str) -> Parser<'_, StrInput<'_>> {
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

fn parse(source: &str) -> Result<Value> {
    let mut decoder =
        Decoder { parser: parser(source), line: 1, anchors: HashMap::new(), aliased: 0 };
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

fn refusal(error: &ScanError) -> Thrown {
    let place = error.marker();
    malformed(format!("{} on line {}, column {}", error.info(), place.line(), place.col() + 1))
}

struct Decoder<'a> {
    parser: Parser<'a, StrInput<'a>>,
    line: usize,
    anchors: HashMap<usize, Value>,
    aliased: usize,
}

impl<'a> Decoder<'a> {
    fn next(&mut self) -> Result<Event<'a>> {
        let next = self.parser.next_event().ok_or_else(|| self.mistake("the text ends early"))?;
        let (event, span) = next.map_err(|error| refusal(&error))?;
        self.line = span.start.line();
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
        let (anchor, value) = match self.next()? {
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
