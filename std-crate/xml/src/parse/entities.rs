//! General entities, and the bounds on expanding any entity.

use std::collections::HashMap;
use std::rc::Rc;

use quick_xml::escape::{resolve_html5_entity, resolve_xml_entity};
use zuzu_std_string::xml_escape::reference;

use super::super::characters::{checked_name, is_space};

/// How many bytes a document's own entities may add to it.
const MAX_EXPANSION: usize = 10_000_000;

/// How many entities may lie one inside another.
const MAX_DEPTH: usize = 40;

pub enum Entity {
    /// Text that is taken as it is.
    Characters(String),
    /// Text that may hold markup and further references.
    Replacement(Rc<str>),
}

#[derive(Default)]
pub struct Entities {
    /// One whose text is in another file has none here.
    declared: HashMap<String, Option<Rc<str>>>,
    /// Whether the DTD has an external part or uses parameter entities, which could declare anything.
    pub may_be_undeclared: bool,
    expanded: usize,
}

impl Entities {
    /// Of two declarations of a name, the first holds.
    pub fn declare(&mut self, name: &str, text: Option<Rc<str>>) {
        self.declared.entry(name.to_owned()).or_insert(text);
    }

    /// What `&name;` stands for. A DTD that is not read nearly always gives HTML's names their
    /// usual meanings.
    pub fn get(&self, name: &str) -> Result<Entity, String> {
        if name.starts_with('#') {
            return character(name).map(|c| Entity::Characters(c.into()));
        }
        let characters = |text: &str| Entity::Characters(text.into());
        if let Some(text) = resolve_xml_entity(checked_name(name)?) {
            return Ok(characters(text));
        }
        let entity = match self.declared.get(name) {
            Some(text) => text.clone().map(Entity::Replacement),
            None if self.may_be_undeclared => resolve_html5_entity(name).map(characters),
            None => return Err(format!("unknown entity '&{name};'")),
        };
        entity.ok_or_else(|| {
            format!("other files are never read, so there is no text for the entity '&{name};'")
        })
    }

    /// Accounts for the `text` of an entity that lies inside `depth` others.
    pub fn charge(&mut self, name: &str, text: &str, depth: usize) -> Result<(), String> {
        self.expanded += text.len();
        if depth == MAX_DEPTH {
            return Err(format!("the entity '{name}' refers to itself or nests too deeply"));
        }
        if self.expanded > MAX_EXPANSION {
            return Err(format!("entities expand to more than {MAX_EXPANSION} bytes"));
        }
        Ok(())
    }

    /// Appends the value of an attribute that is written as `raw`.
    pub fn attribute(
        &mut self,
        mut raw: &str,
        depth: usize,
        out: &mut String,
    ) -> Result<(), String> {
        if raw.contains('<') {
            return Err("a '<' in an attribute must be written '&lt;'".into());
        }
        loop {
            let (text, reference) = split_at_reference(raw)?;
            out.extend(text.chars().map(|c| if is_space(c) { ' ' } else { c }));
            let Some((name, rest)) = reference else { return Ok(()) };
            match self.get(name)? {
                Entity::Characters(text) => out.push_str(&text),
                Entity::Replacement(text) => {
                    self.charge(name, &text, depth)?;
                    self.attribute(&text, depth + 1, out)?;
                }
            }
            raw = rest;
        }
    }
}

pub const STRAY_AMPERSAND: &str = "an '&' that starts no entity must be written '&amp;'";

/// The name in a reference, and the text after it.
type Reference<'a> = (&'a str, &'a str);

/// The text before the first reference, and that reference.
pub fn split_at_reference(text: &str) -> Result<(&str, Option<Reference<'_>>), String> {
    let Some((before, rest)) = text.split_once('&') else { return Ok((text, None)) };
    let reference = rest.split_once(';').filter(|(name, _)| !name.contains(is_space));
    Ok((before, Some(reference.ok_or(STRAY_AMPERSAND)?)))
}

/// What a name such as `#x41` stands for.
pub fn character(name: &str) -> Result<char, String> {
    let found = reference(&format!("&{name};")).map(|(c, _)| c);
    found.ok_or_else(|| format!("'&{name};' is not a character"))
}
