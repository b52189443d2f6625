//! XML text to a tree. Nothing outside the text is ever read: not a DTD, nor an entity.

use std::collections::HashMap;

use xmlparser::{ElementEnd, EntityDefinition, StrSpan, Token, Tokenizer};
use zuzu_runtime::Str;

use super::tree::{Content, Id, NodeKind, Tree};
use crate::data::codec::nesting::MAX_DEPTH;
use crate::data::codec::text;
use crate::data::data_xml_escape::reference;

/// How many bytes a document's own entities may add to it.
const MAX_EXPANSION: usize = 10_000_000;

/// How many entities may lie one inside another.
const MAX_ENTITY_DEPTH: usize = 40;

pub fn parse(source: &str) -> Result<Tree, String> {
    let mut parser = Parser {
        tree: Tree::new(),
        open: Vec::new(),
        attributes: Vec::new(),
        entities: HashMap::new(),
        expanded: 0,
    };
    for token in Tokenizer::from(source) {
        let token = token.map_err(|error| error.to_string())?;
        parser.take(token).map_err(|cause| {
            format!("{cause} on line {}", text::line_at(source.as_bytes(), token.span().start()))
        })?;
    }
    match parser.open.last() {
        Some(&element) => Err(format!("<{}> is never closed", parser.tree[element].name)),
        None if parser.tree.child_elements(Id::DOCUMENT).next().is_none() => {
            Err("the document has no root element".to_owned())
        }
        None => Ok(parser.tree),
    }
}

struct Parser<'a> {
    tree: Tree,
    open: Vec<Id>,
    /// Those of the start tag that is being read.
    attributes: Vec<(Str, Str)>,
    /// An external entity stands for no text.
    entities: HashMap<&'a str, &'a str>,
    expanded: usize,
}

impl<'a> Parser<'a> {
    fn take(&mut self, token: Token<'a>) -> Result<(), String> {
        match token {
            Token::ElementStart { prefix, local, .. } => {
                if self.open.len() == MAX_DEPTH {
                    return Err(format!("nested more than {MAX_DEPTH} levels deep"));
                }
                let element = self.append(Content::element(qualified(prefix, local)));
                self.open.push(element);
            }
            Token::Attribute { prefix, local, value, .. } => {
                let text = self.unescape(&value.replace(['\t', '\n'], " "))?;
                self.attributes.push((qualified(prefix, local), text));
            }
            Token::ElementEnd { end: ElementEnd::Open, .. } => self.finish_start_tag()?,
            Token::ElementEnd { end: ElementEnd::Empty, .. } => {
                self.finish_start_tag()?;
                self.open.pop();
            }
            Token::ElementEnd { end: ElementEnd::Close(prefix, local), .. } => {
                let (opened, closed) = (&self.tree[self.parent()].name, qualified(prefix, local));
                if *opened != closed {
                    return Err(format!("expected </{opened}>, found </{closed}>"));
                }
                self.open.pop();
            }
            Token::Text { text } => {
                let text = self.unescape(&text)?;
                self.append(Content::text(text));
            }
            Token::Cdata { text, .. } => _ = self.append(Content::text(Str::new(&text))),
            Token::Comment { text, .. } => _ = self.append(Content::comment(Str::new(&text))),
            Token::EntityDeclaration { name, definition, .. } => {
                self.entities.entry(name.as_str()).or_insert(match definition {
                    EntityDefinition::EntityValue(text) => text.as_str(),
                    EntityDefinition::ExternalId(_) => "",
                });
            }
            Token::Declaration { .. }
            | Token::ProcessingInstruction { .. }
            | Token::DtdStart { .. }
            | Token::EmptyDtd { .. }
            | Token::DtdEnd { .. } => {}
        }
        Ok(())
    }

    fn parent(&self) -> Id {
        self.open.last().copied().unwrap_or(Id::DOCUMENT)
    }

    fn append(&mut self, content: Content) -> Id {
        let id = self.tree.add(content);
        self.tree.insert(self.parent(), id, None);
        id
    }

    /// Scripts see a parsed element's attributes in the order of their names.
    fn finish_start_tag(&mut self) -> Result<(), String> {
        self.attributes.sort();
        if let Some(twins) = self.attributes.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("the attribute '{}' is repeated", twins[0].0));
        }
        let element = self.parent();
        for (name, text) in self.attributes.drain(..) {
            let attribute = self.tree.add(Content::new(NodeKind::Attribute, name, text));
            self.tree.attach(element, attribute);
        }
        Ok(())
    }

    fn unescape(&mut self, raw: &str) -> Result<Str, String> {
        let mut text = Str::EMPTY;
        self.expand(raw, 0, &mut text).map(|()| text)
    }

    fn expand(&mut self, mut raw: &str, depth: usize, text: &mut Str) -> Result<(), String> {
        while let Some(at) = raw.find('&') {
            *text += &raw[..at];
            if let Some((c, rest)) = reference(&raw[at..]) {
                *text += &Str::from(c);
                raw = rest;
                continue;
            }
            let (name, rest) = raw[at + 1..]
                .split_once(';')
                .filter(|(name, _)| !name.contains(char::is_whitespace))
                .ok_or("an '&' that starts no entity must be written '&amp;'")?;
            let replacement =
                *self.entities.get(name).ok_or_else(|| format!("unknown entity '&{name};'"))?;
            self.expanded += replacement.len();
            if depth == MAX_ENTITY_DEPTH {
                return Err(format!("the entity '&{name};' refers to itself or nests too deeply"));
            }
            if self.expanded > MAX_EXPANSION {
                return Err(format!("entities expand to more than {MAX_EXPANSION} bytes"));
            }
            self.expand(replacement, depth + 1, text)?;
            raw = rest;
        }
        *text += raw;
        Ok(())
    }
}

fn qualified(prefix: StrSpan, local: StrSpan) -> Str {
    if prefix.is_empty() { Str::new(&local) } else { Str::new(&prefix) + ":" + local.as_str() }
}
