//! XML text to a tree. Nothing outside the text is ever read: not a DTD, nor an entity.
//!
//! quick-xml finds the markup. It leaves to its user what is here: the DTD, entities, and whether
//! the parts make up a document.

mod dtd;
mod entities;

use quick_xml::Reader;
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::{BytesDecl, BytesPI, BytesStart, Event};
use zuzu_runtime::Str;
use zuzu_std_codec::nesting::MAX_DEPTH;
use zuzu_std_codec::text;

use self::entities::{Entities, Entity, STRAY_AMPERSAND};
use super::characters::{checked_name, is_literal, is_space};
use super::prolog::normalized;
use super::tree::{Content, Id, NodeKind, Tree};

type Parsed<T = ()> = Result<T, String>;

/// How many default attributes a document may get, beyond one for each of its bytes.
const SPARE_DEFAULTS: usize = 1_000_000;

pub fn parse(source: &str) -> Parsed<Tree> {
    let on_line = |cause, at| format!("{cause} on line {}", text::line_at(source.as_bytes(), at));
    if let Some((at, c)) = source.char_indices().find(|&(_, c)| !is_literal(c)) {
        return Err(on_line(format!("XML cannot hold the character U+{:04X}", u32::from(c)), at));
    }
    let mut parser = Parser {
        tree: Tree::new(),
        open: Vec::new(),
        text: String::new(),
        entities: Entities::default(),
        defaults_left: SPARE_DEFAULTS + source.len(),
        has_root: false,
        offset: 0,
    };
    parser.read(source, 0).map_err(|cause| on_line(cause, parser.offset))?;
    match parser.has_root {
        true => Ok(parser.tree),
        false if source.trim().is_empty() => Err("the text is empty".into()),
        false => Err("the document has no root element".into()),
    }
}

/// The name of the encoding that a document declares.
pub fn declared_encoding(start: &str) -> Option<String> {
    match Reader::from_str(start).read_event() {
        Ok(Event::Decl(declaration)) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}

struct Parser {
    tree: Tree,
    open: Vec<Id>,
    /// What has come since the last markup.
    text: String,
    entities: Entities,
    defaults_left: usize,
    has_root: bool,
    /// Where in the document the current event starts.
    offset: usize,
}

impl Parser {
    /// Reads the document, or the text of an entity that lies `depth` deep in it.
    fn read(&mut self, source: &str, depth: usize) -> Parsed {
        let mut reader = Reader::from_str(source);
        reader.config_mut().check_comments = true;
        let outer = self.open.len();
        loop {
            let start = reader.buffer_position() as usize;
            if depth == 0 {
                self.offset = start;
            }
            match reader.read_event().map_err(explain)? {
                Event::Eof => break,
                Event::GeneralRef(name) => self.reference(&name, depth)?,
                Event::Text(text) => self.characters(&text)?,
                Event::Decl(declaration) if (start, depth) == (0, 0) => {
                    self.declaration(&declaration)?;
                }
                Event::DocType(inside) => {
                    let whole = source.get(start..reader.buffer_position() as usize);
                    self.doctype(whole.unwrap_or_default(), &inside)?;
                }
                markup => self.markup(markup)?,
            }
        }
        match self.open[outer..].last() {
            Some(&element) => Err(format!("<{}> is never closed", self.tree[element].name)),
            None => Ok(()),
        }
    }

    fn markup(&mut self, markup: Event) -> Parsed {
        self.end_text();
        match markup {
            Event::Start(tag) => self.element(&tag).map(|element| self.open.push(element))?,
            Event::Empty(tag) => _ = self.element(&tag)?,
            Event::End(_) => _ = self.open.pop(),
            Event::CData(text) => {
                self.expect_inside_root()?;
                self.append(Content::text(Str::new(&text)));
            }
            Event::Comment(text) => _ = self.append(Content::comment(Str::new(&text))),
            Event::PI(instruction) => self.instruction(&instruction)?,
            _ => return Err(MISPLACED_DECLARATION.into()),
        }
        Ok(())
    }

    fn append(&mut self, content: Content) -> Id {
        let id = self.tree.add(content);
        self.tree.insert(self.open.last().copied().unwrap_or(Id::DOCUMENT), id, None);
        id
    }

    fn expect_inside_root(&self) -> Parsed {
        if self.open.is_empty() {
            Err("there is text outside the root element".into())
        } else {
            Ok(())
        }
    }

    fn characters(&mut self, text: &str) -> Parsed {
        let first = text.find(|c| !is_space(c));
        if self.open.is_empty() {
            self.offset += first.unwrap_or(0);
            return first.map_or(Ok(()), |_| self.expect_inside_root());
        }
        if text.contains("]]>") {
            return Err("']]>' in text must be written ']]&gt;'".into());
        }
        self.text.push_str(text);
        Ok(())
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            self.append(Content::text(Str::new(&self.text)));
            self.text.clear();
        }
    }

    fn reference(&mut self, name: &str, depth: usize) -> Parsed {
        self.expect_inside_root()?;
        if name.contains(is_space) {
            return Err(STRAY_AMPERSAND.into());
        }
        match self.entities.get(name)? {
            Entity::Characters(text) => self.text.push_str(&text),
            Entity::Replacement(text) => {
                self.entities.charge(name, &text, depth)?;
                self.read(&text, depth + 1)?;
            }
        }
        Ok(())
    }

    /// Scripts see a parsed element's attributes in the order of their names.
    fn element(&mut self, tag: &BytesStart) -> Parsed<Id> {
        let name = checked_name(tag.name().0)?;
        if self.open.len() == MAX_DEPTH {
            return Err(format!("nested more than {MAX_DEPTH} levels deep"));
        }
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            return Err(format!("<{name}> would be a second root element"));
        }
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| format!("in <{name}>, {error}"))?;
            let (key, mut value) = (checked_name(attribute.key.0)?, String::new());
            self.entities.attribute(&attribute.value, 0, &mut value)?;
            let ty = self.tree.prolog.types.get(name, key).unwrap_or("CDATA");
            attributes.push((Str::new(key), normalized(ty, value)));
        }
        attributes.sort();
        if let Some(twins) = attributes.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("the attribute '{}' is repeated", twins[0].0));
        }
        let defaults = self.tree.prolog.types.defaults(name);
        if !defaults.is_empty() {
            self.defaults_left = (self.defaults_left.checked_sub(defaults.len()))
                .ok_or("the DTD supplies too many default attributes")?;
            attributes.extend_from_slice(defaults);
            attributes.sort_by(|a, b| a.0.cmp(&b.0));
            attributes.dedup_by(|a, b| a.0 == b.0);
        }
        let element = self.append(Content::element(name.into()));
        for (key, value) in attributes {
            let attribute = self.tree.add(Content::new(NodeKind::Attribute, key, value));
            self.tree.attach(element, attribute);
        }
        Ok(element)
    }

    fn instruction(&mut self, instruction: &BytesPI) -> Parsed {
        let target = checked_name(instruction.target())?;
        if target.eq_ignore_ascii_case("xml") {
            return Err(MISPLACED_DECLARATION.into());
        }
        let text = instruction.content().trim_start_matches(is_space);
        self.append(Content::new(NodeKind::Instruction, target.into(), text.into()));
        Ok(())
    }

    /// A document is always written in UTF-8, so it is kept as declaring that.
    fn declaration(&mut self, declaration: &BytesDecl) -> Parsed {
        declaration.version().map_err(explain)?;
        let mut kept = String::from("<?xml");
        for part in BytesStart::from_content(&**declaration, "xml".len()).attributes() {
            let part = part.map_err(|error| format!("in the XML declaration, {error}"))?;
            let is_word = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
            let value = match (part.key.0, &*part.value) {
                (_, value) if value.is_empty() || !value.chars().all(is_word) => None,
                ("encoding", name) if !name.eq_ignore_ascii_case("utf-8") => Some("UTF-8"),
                ("version" | "encoding", value) | ("standalone", value @ ("yes" | "no")) => {
                    Some(value)
                }
                _ => None,
            };
            let refusal =
                || format!("an XML declaration cannot have {}='{}'", part.key.0, part.value);
            kept.extend([" ", part.key.0, "=\"", value.ok_or_else(refusal)?, "\""]);
        }
        self.tree.prolog.declaration = Some(kept + "?>");
        Ok(())
    }

    fn doctype(&mut self, whole: &str, inside: &str) -> Parsed {
        if self.has_root || self.tree.prolog.doctype.is_some() {
            return Err("there can be one DOCTYPE, before the root element".into());
        }
        dtd::read(inside, &mut self.entities, &mut self.tree.prolog.types)?;
        let position = self.tree.children(Id::DOCUMENT).count();
        self.tree.prolog.doctype = Some((position, whole.to_owned()));
        Ok(())
    }
}

const MISPLACED_DECLARATION: &str = "the XML declaration must be at the very start";

fn explain(error: Error) -> String {
    match error {
        Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
            format!("expected </{expected}>, found </{found}>")
        }
        Error::IllFormed(IllFormedError::UnclosedReference) => STRAY_AMPERSAND.into(),
        Error::IllFormed(error) => error.to_string(),
        Error::Syntax(error) => error.to_string(),
        error => error.to_string(),
    }
}
