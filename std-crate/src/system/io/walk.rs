//! Listing directories. Entries always come sorted by name, whatever order the disk has them in.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use zuzu_runtime::prelude::*;
use zuzu_runtime::{os_text, traced};

use super::store::{self, list};
use super::{exports, own_path, path_value};
use crate::system::arguments::Options;

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("children", children)
        .method("iterator", |this, args| {
            let ([], [options]) = args.with_optional()?;
            let walk = Walk::new(&own_path(this), &Options::new(options))?;
            Ok(exports::PathIterator.class().wrap_plain(RefCell::new(walk)))
        })
        .method("visit", |this, args| {
            let ([callback], [options]) = args.with_optional()?;
            for path in Walk::new(&own_path(this), &Options::new(options))? {
                callback.invoke(&[&path_value(path)])?;
            }
            Ok(this.clone())
        })
        .static_method("glob", |_, args| super::glob::glob(args))
}

pub fn iterator_class() -> Value {
    ClassBuilder::new("PathIterator")
        .method("next", |this, args| args.exactly().map(|[]| advance(this).into()))
        .method("to_Iterator", |this, args| {
            let ([], this) = (args.exactly()?, this.clone());
            Ok(Function::iterator(Entries(this)))
        })
        .build()
}

fn advance(iterator: &Value) -> Option<Value> {
    iterator.native::<RefCell<Walk>>()?.borrow_mut().next().map(path_value)
}

/// What is left in a `PathIterator`.
struct Entries(Value);

traced! { Entries { 0 } }

impl Iterator for Entries {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        advance(&self.0)
    }
}

pub fn name_of(path: &Path) -> Str {
    os_text::decode(path.file_name().unwrap_or_default())
}

/// The entries of a directory, or those whose names match a Regexp.
fn children(this: &Value, args: Args) -> Result<Value> {
    let ([], [pattern]) = args.with_optional()?;
    let pattern = pattern.map(Regexp::coerce).transpose()?;
    let children = Array::default();
    for path in list(&own_path(this)) {
        let name = name_of(&path);
        if pattern.as_ref().map_or(Ok(true), |pattern| pattern.is_match(name.as_str()))? {
            children.push(path_value(path));
        }
    }
    Ok(children.into())
}

/// The entries of a directory and, with the option `recurse`, those below it, breadth first.
struct Walk {
    entries: std::vec::IntoIter<PathBuf>,
    directories: VecDeque<PathBuf>,
    recurses: bool,
    follows_links: bool,
    /// Where the directories really are, so that a loop of links is followed only once.
    entered: BTreeSet<PathBuf>,
}

impl Walk {
    fn new(root: &Path, options: &Options) -> Result<Self> {
        Ok(Self {
            entries: list(root).into_iter(),
            directories: VecDeque::new(),
            recurses: options.flag("recurse", false)?,
            follows_links: options.flag("follow_symlinks", false)?,
            entered: store::canonical(root).into_iter().collect(),
        })
    }

    fn enters(&mut self, path: &Path) -> bool {
        self.recurses
            && store::is_dir(path)
            && if self.follows_links {
                store::canonical(path).is_ok_and(|real| self.entered.insert(real))
            } else {
                !path.is_symlink()
            }
    }
}

impl Iterator for Walk {
    type Item = PathBuf;

    fn next(&mut self) -> Option<PathBuf> {
        while self.entries.len() == 0 {
            self.entries = list(&self.directories.pop_front()?).into_iter();
        }
        let path = self.entries.next()?;
        if self.enters(&path) {
            self.directories.push_back(path.clone());
        }
        Some(path)
    }
}
