//! What a DOCTYPE says that changes how its document reads. Nothing is validated against it.

use std::collections::HashMap;
use std::rc::Rc;

use super::super::characters::{checked_name, continues_name, is_space};
use super::super::prolog::AttributeTypes;
use super::entities::{Entities, character, split_at_reference};

type Parsed<T> = Result<T, String>;

/// Reads what is between `<!DOCTYPE` and its `>`.
pub fn read(doctype: &str, entities: &mut Entities, types: &mut AttributeTypes) -> Parsed<()> {
    let mut text = Cursor(doctype);
    text.name()?;
    entities.may_be_undeclared = text.external_id()?;
    if text.eat("[") {
        let subset = text.0.trim_end().strip_suffix(']').ok_or("the DOCTYPE lacks its ']'")?;
        return Subset { entities, types, parameters: HashMap::new() }.read(subset, 0);
    }
    if text.0.is_empty() { Ok(()) } else { Err(text.expected("'[' or '>'")) }
}

struct Subset<'a> {
    entities: &'a mut Entities,
    types: &'a mut AttributeTypes,
    parameters: HashMap<String, Option<Rc<str>>>,
}

impl Subset<'_> {
    fn read(&mut self, text: &str, depth: usize) -> Parsed<()> {
        let mut text = Cursor(text);
        loop {
            if text.eat("<!--") {
                text.until("-->")?;
            } else if text.eat("<?") {
                text.until("?>")?;
            } else if text.eat("<!ENTITY") {
                self.entity(&mut text)?;
            } else if text.eat("<!ATTLIST") {
                self.attribute_list(&mut text)?;
            } else if text.eat("<!ELEMENT") || text.eat("<!NOTATION") {
                text.skip_declaration()?;
            } else if text.eat("%") {
                self.include(checked_name(text.until(";")?)?, depth)?;
            } else if text.0.is_empty() {
                return Ok(());
            } else {
                return Err(text.expected("a declaration"));
            }
        }
    }

    fn include(&mut self, name: &str, depth: usize) -> Parsed<()> {
        self.entities.may_be_undeclared = true;
        let Some(Some(text)) = self.parameters.get(name).cloned() else {
            return Ok(());
        };
        self.entities.charge(name, &text, depth)?;
        self.read(&text, depth + 1)
    }

    fn entity(&mut self, text: &mut Cursor) -> Parsed<()> {
        let (is_parameter, name) = (text.eat("%"), text.name()?);
        let entity = if text.external_id()? {
            if text.eat("NDATA") {
                text.name()?;
            }
            None
        } else {
            Some(replacement(text.literal()?)?)
        };
        if is_parameter {
            self.parameters.entry(name.to_owned()).or_insert(entity);
        } else {
            self.entities.declare(name, entity);
        }
        if text.eat(">") { Ok(()) } else { Err(text.expected("'>'")) }
    }

    fn attribute_list(&mut self, text: &mut Cursor) -> Parsed<()> {
        let element = text.name()?;
        while !text.eat(">") {
            let attribute = text.name()?;
            let ty = if text.starts_with("(") { "NMTOKEN" } else { text.name()? };
            if text.eat("(") {
                text.until(")")?;
            }
            let mut default = None;
            if !(text.eat("#REQUIRED") || text.eat("#IMPLIED")) {
                text.eat("#FIXED");
                self.entities.attribute(text.literal()?, 0, default.insert(String::new()))?;
            }
            self.types.declare(element, attribute, ty, default);
        }
        Ok(())
    }
}

/// References to characters are replaced as an entity is declared, and others as it is used.
fn replacement(mut literal: &str) -> Parsed<Rc<str>> {
    let mut out = String::new();
    loop {
        let (text, reference) = split_at_reference(literal)?;
        out.push_str(text);
        let Some((name, rest)) = reference else { return Ok(out.into()) };
        if name.starts_with('#') {
            out.push(character(name)?);
        } else {
            out.extend(["&", checked_name(name)?, ";"]);
        }
        literal = rest;
    }
}

/// The text that is left. Each token may have white space before it.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn starts_with(&mut self, token: &str) -> bool {
        self.0 = self.0.trim_start_matches(is_space);
        self.0.starts_with(token)
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.starts_with(token);
        self.0 = self.0.strip_prefix(token).unwrap_or(self.0);
        found
    }

    fn expected(&self, what: &str) -> String {
        format!("expected {what} in the DOCTYPE, at '{:.20}'", self.0.lines().next().unwrap_or(""))
    }

    fn until(&mut self, end: &str) -> Parsed<&'a str> {
        let inside;
        (inside, self.0) =
            self.0.split_once(end).ok_or_else(|| self.expected(&format!("'{end}'")))?;
        Ok(inside)
    }

    fn name(&mut self) -> Parsed<&'a str> {
        let text = self.0.trim_start_matches(is_space);
        let (name, rest) = text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()));
        checked_name(name).map_err(|_| self.expected("a name")).inspect(|_| self.0 = rest)
    }

    fn literal(&mut self) -> Parsed<&'a str> {
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote));
        self.until(quote.ok_or_else(|| self.expected("text in quotes"))?)
    }

    /// Reads the address of another file, if one comes next.
    fn external_id(&mut self) -> Parsed<bool> {
        let literals = if self.eat("PUBLIC") { 2 } else { usize::from(self.eat("SYSTEM")) };
        (0..literals).try_for_each(|_| self.literal().map(drop))?;
        Ok(literals > 0)
    }

    fn skip_declaration(&mut self) -> Parsed<()> {
        loop {
            self.0 = self.0.trim_start_matches(|c| !matches!(c, '"' | '\'' | '<' | '>'));
            if self.eat(">") {
                return Ok(());
            }
            self.literal().map_err(|_| self.expected("'>'"))?;
        }
    }
}
