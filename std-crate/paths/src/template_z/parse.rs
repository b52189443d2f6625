//! From a template's text to its parts.

use std::cell::OnceCell;
use std::mem;
use std::path::{Path, PathBuf};

use zuzu_runtime::prelude::*;

use super::file::TemplateFile;
use super::{Escape, Expression, Part};

/// How deep blocks and includes, taken together, may nest.
const MAX_NESTING: usize = 200;

/// How many includes one template may expand. A few files that each include the next twice would
/// otherwise fill the memory.
const MAX_INCLUDES: usize = 10_000;

pub struct Parser {
    allows_includes: bool,
    /// The file being parsed, after those that led to it.
    open_files: Vec<PathBuf>,
    includes: usize,
}

impl Parser {
    pub fn new(allows_includes: bool) -> Self {
        Self { allows_includes, open_files: Vec::new(), includes: 0 }
    }

    pub fn parse_file(&mut self, file: TemplateFile, depth: usize) -> Result<Vec<Part>> {
        self.open_files.push(file.path);
        let parts = self.parse(file.text.as_str(), depth);
        self.open_files.pop();
        parts
    }

    /// Parses text that stands inside `depth` blocks and includes.
    pub fn parse(&mut self, template: &str, depth: usize) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        // Each open block, with the parts that came before it.
        let mut open_blocks: Vec<(Expression, Vec<Part>)> = Vec::new();
        let mut rest = template;
        while let Some((text, tag)) = rest.split_once("{{") {
            let (tag, after) = tag.split_once("}}").ok_or_else(|| {
                let position = template[..template.len() - tag.len() - 2].chars().count();
                Thrown::new(format!("Unterminated tag at character {position}"))
            })?;
            rest = after;
            parts.push(Part::Text(text.into()));

            let tag = tag.trim();
            if let Some(path) = tag.strip_prefix('#') {
                deeper(depth + open_blocks.len())?;
                open_blocks.push((expression(path)?.0, mem::take(&mut parts)));
            } else if let Some(path) = tag.strip_prefix('/') {
                let (opener, before) = close(open_blocks.pop(), path.trim())?;
                let body = mem::replace(&mut parts, before);
                parts.push(Part::Block(opener, body));
            } else if let Some(name) = tag.strip_prefix('>') {
                parts.extend(self.include(name.trim(), deeper(depth + open_blocks.len())?)?);
            } else if !tag.is_empty() {
                let (expression, escape) = expression(tag)?;
                parts.push(Part::Output(expression, escape));
            }
        }
        if let Some((opener, _)) = open_blocks.last() {
            return Err(Thrown::new(format!("Missing close tag for {{{{{}}}}}", opener.source)));
        }
        parts.push(Part::Text(rest.into()));
        Ok(parts)
    }

    fn include(&mut self, name: &str, depth: usize) -> Result<Vec<Part>> {
        stack::check()?;
        if !self.allows_includes {
            return Err(Thrown::new("Template includes are disabled"));
        }
        if name.is_empty() {
            return Err(Thrown::new("Empty include path in template tag"));
        }
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            return Err(Thrown::new(format!("Template has more than {MAX_INCLUDES} includes")));
        }
        let path = match self.open_files.last().and_then(|file| file.parent()) {
            Some(folder) => folder.join(name),
            None if Path::new(name).is_absolute() => name.into(),
            None => {
                return Err(Thrown::new(format!(
                    "Relative include path \"{name}\" requires file-based template source"
                )));
            }
        };
        let file = TemplateFile::read(&path)?;
        if self.open_files.contains(&file.path) {
            return Err(Thrown::new(format!(
                "Circular include detected for \"{}\"",
                path.display()
            )));
        }
        self.parse_file(file, depth)
    }
}

fn deeper(depth: usize) -> Result<usize> {
    if depth < MAX_NESTING {
        Ok(depth + 1)
    } else {
        Err(Thrown::new(format!("Template nests blocks and includes more than {MAX_NESTING} deep")))
    }
}

/// Checks a close tag, which repeats the path of its block or has none.
fn close<T>(block: Option<(Expression, T)>, path: &str) -> Result<(Expression, T)> {
    let mismatch =
        |detail: &str| Thrown::new(format!("Mismatched close tag {{{{/{path}}}}}{detail}"));
    let (opener, rest) = block.ok_or_else(|| mismatch(""))?;
    if path.is_empty() || expression(path)?.0.source == opener.source {
        Ok((opener, rest))
    } else {
        Err(mismatch(&format!(" for {{{{{}}}}}", opener.source)))
    }
}

/// Reads `path` or `path :: escape`.
fn expression(tag: &str) -> Result<(Expression, Option<Escape>)> {
    let (source, escape) = separator(tag)
        .and_then(|at| Some((&tag[..at], Some(Escape::named(tag[at + 2..].trim())?))))
        .unwrap_or((tag, None));
    match source.trim() {
        "" => Err(Thrown::new("Empty expression in template tag")),
        source => Ok((Expression { source: source.into(), path: OnceCell::new() }, escape)),
    }
}

/// The offset of the first `::` outside quotes.
fn separator(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    let mut characters = tag.char_indices();
    while let Some((at, character)) = characters.next() {
        match (open_quote, character) {
            (Some(_), '\\') => drop(characters.next()),
            (Some(quote), _) if character == quote => open_quote = None,
            (None, '"' | '\'') => open_quote = Some(character),
            (None, _) if tag[at..].starts_with("::") => return Some(at),
            _ => {}
        }
    }
    None
}
