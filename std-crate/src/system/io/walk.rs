//! Listing directories. Entries always come sorted by name, whatever order the disk has them in.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf, is_separator};

use glob::{MatchOptions, Pattern};
use zuzu_runtime::prelude::*;

use super::{exports, or_current, own_path, path_value};
use crate::system::arguments::Options;

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("children", children)
        .method("iterator", |this, args| {
            let ([], [options]) = args.with_optional()?;
            let walk = Walk::new(&own_path(this), &Options::new(options))?;
            Ok(exports::PathIterator.class().wrap(RefCell::new(walk)))
        })
        .method("visit", |this, args| {
            let ([callback], [options]) = args.with_optional()?;
            for path in Walk::new(&own_path(this), &Options::new(options))? {
                callback.invoke(&[&path_value(path)])?;
            }
            Ok(this.clone())
        })
        .static_method("glob", |_, args| glob(args))
}

pub fn iterator_class() -> Value {
    fn advance(this: &Value) -> Option<Value> {
        this.native::<RefCell<Walk>>()?.borrow_mut().next().map(path_value)
    }
    ClassBuilder::new("PathIterator")
        .method("next", |this, args| args.exactly().map(|[]| advance(this).into()))
        .method("to_Iterator", |this, args| {
            let ([], this) = (args.exactly()?, this.clone());
            Ok(Function::iterator(std::iter::from_fn(move || advance(&this))))
        })
        .build()
}

/// What cannot be listed has no entries.
fn list(directory: &Path) -> Vec<PathBuf> {
    let entries = or_current(directory).read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| directory.join(entry.file_name())).collect();
    paths.sort_unstable();
    paths
}

/// The entries of a directory, or those whose names match a Regexp.
fn children(this: &Value, args: Args) -> Result<Value> {
    let ([], [pattern]) = args.with_optional()?;
    let pattern = pattern.map(Regexp::coerce).transpose()?;
    let children = Array::default();
    for path in list(&own_path(this)) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if pattern.as_ref().map_or(Ok(true), |pattern| pattern.is_match(&name))? {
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
            entered: or_current(root).canonicalize().into_iter().collect(),
        })
    }

    fn enters(&mut self, path: &Path) -> bool {
        self.recurses
            && path.is_dir()
            && if self.follows_links {
                path.canonicalize().is_ok_and(|real| self.entered.insert(real))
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

fn glob(args: Args) -> Result<Value> {
    let ([pattern], [options]) = args.with_optional()?;
    let (pattern, options) = (pattern.render()?.to_string(), Options::new(options));
    let matching =
        MatchOptions { case_sensitive: !options.flag("nocase", false)?, ..MatchOptions::new() };

    // Scripts join a directory to a pattern as text, so brackets in a real one's name are literal.
    let (directory, leaf) = match pattern.rfind(is_separator) {
        Some(separator) => pattern.split_at(separator + 1),
        None => ("./", pattern.as_str()),
    };
    let paths: Vec<PathBuf> = if Path::new(directory).is_dir() && !matches!(leaf, "" | "**") {
        let leaf = Pattern::new(leaf).map_err(|error| bad_pattern(&pattern, error.msg))?;
        let is_match = |path: &PathBuf| {
            path.file_name()
                .is_some_and(|name| leaf.matches_with(&name.to_string_lossy(), matching))
        };
        list(Path::new(directory)).into_iter().filter(is_match).collect()
    } else {
        let found = glob::glob_with(&pattern, matching);
        found.map_err(|error| bad_pattern(&pattern, error.msg))?.flatten().collect()
    };
    if paths.is_empty() && options.flag("nocheck", false)? {
        return Ok(Array::of([path_value(pattern.into())]));
    }
    Ok(paths.into_iter().map(path_value).collect::<Array>().into())
}

fn bad_pattern(pattern: &str, cause: &str) -> Thrown {
    Thrown::new(format!("invalid glob pattern '{pattern}': {cause}"))
}
