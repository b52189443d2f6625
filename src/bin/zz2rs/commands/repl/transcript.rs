//! The inputs so far, from which `:rust` makes a script.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use zuzu_compiler::options::Options;
use zuzu_compiler::rust;
use zuzu_compiler::source::Source;

use super::FILE;
use crate::args::Compiler;
use crate::report::Rejected;

#[derive(Default)]
pub struct Transcript(Vec<Entry>);

struct Entry {
    text: String,
    new_names: Vec<String>,
    has_succeeded: bool,
}

impl Transcript {
    pub fn add(&mut self, text: String, new_names: Vec<String>, has_succeeded: bool) {
        self.0.push(Entry { text, new_names, has_succeeded });
    }

    pub fn last_in_rust(&self, compiler: &Compiler) -> Result<String> {
        let script = Source::new(FILE, self.script().context("there has been no input yet")?);
        let options = Options { preload: Vec::new(), ..compiler.options() };
        Ok(rust::compile(script, &mut compiler.loader(FILE), &options).map_err(Rejected)?.script)
    }

    /// The last input, after those that declare what it names.
    fn script(&self) -> Option<String> {
        let (last, earlier) = self.0.split_last()?;
        let (mut needed, mut wanted) = (vec![last], BTreeSet::from_iter(words(&last.text)));
        for entry in earlier.iter().rev() {
            let is_new = |word: &&str| entry.new_names.iter().any(|name| name == word);
            if wanted.iter().any(is_new) {
                // One that failed may have left an older declaration in force.
                wanted.retain(|word| !entry.has_succeeded || !is_new(word));
                wanted.extend(
                    words(&entry.text).filter(|word| !is_new(word) || is_redeclared(entry, word)),
                );
                needed.push(entry);
            }
        }
        let (mut script, mut declared, mut depth) = (String::new(), BTreeSet::new(), 0);
        for entry in needed.into_iter().rev() {
            // A name that is declared again needs a scope of its own.
            if entry.new_names.iter().any(|name| declared.contains(name)) {
                script += "{\n";
                depth += 1;
            }
            declared.extend(&entry.new_names);
            script.extend([&entry.text, "\n;"]);
        }
        Some(script + &"}".repeat(depth))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// Whether it could be using an older `name` too, as `let n := n + 1` does.
fn is_redeclared(entry: &Entry, name: &str) -> bool {
    words(&entry.text).filter(|&word| word == name).nth(1).is_some()
}
