//! Listing directories. Entries always come sorted by name, whatever order the disk has them in.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use zuzu_runtime::os_text;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::{exports, failure_at, own_path, path_value, store};

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("children", children)
        .method("iterator", |this, args| {
            let ([], [options]) = args.with_optional()?;
            let walk = Walk::new("Path.iterator", &own_path(this), options)?;
            Ok(exports::PathIterator.class().wrap_plain(RefCell::new(walk)))
        })
        .method("visit", |this, args| {
            let ([callback], [options]) = args.with_optional()?;
            for path in Walk::new("Path.visit", &own_path(this), options)? {
                callback.invoke(&[&path_value(path?)])?;
            }
            Ok(this.clone())
        })
        .static_method("glob", |_, args| super::glob::glob(args))
}

pub fn iterator_class() -> Value {
    ClassBuilder::new("PathIterator")
        .method("next", |this, args| args.exactly().and_then(|[]| advance(this)).map(Value::from))
        .method("to_Iterator", |this, args| {
            args.exactly().map(|[]| Function::fallible_iterator(this.clone(), advance))
        })
        .build()
}

fn advance(iterator: &Value) -> Result<Option<Value>> {
    let next = iterator.native::<RefCell<Walk>>().and_then(|walk| walk.borrow_mut().next());
    Ok(next.transpose()?.map(path_value))
}

fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    store::list(folder).map_err(failure_at(folder))
}

/// The same, with no entries for what is not a folder.
pub fn list_if_there(folder: &Path) -> Result<Vec<PathBuf>> {
    match store::list(folder) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(Vec::new())
        }
        listed => listed.map_err(failure_at(folder)),
    }
}

pub fn name_of(path: &Path) -> Str {
    os_text::decode(path.file_name().unwrap_or_default())
}

/// The entries of a directory, or those whose names match a Regexp.
fn children(this: &Value, args: Args) -> Result<Value> {
    let ([], [pattern]) = args.with_optional()?;
    if pattern.and_then(Options::of).is_some() {
        return Err(Thrown::type_error("Path.children takes a Regexp, and no options"));
    }
    let pattern = pattern.map(Regexp::coerce).transpose()?;
    let children = Array::default();
    for path in list(&own_path(this))? {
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
    fn new(method: &str, root: &Path, options: Option<&Value>) -> Result<Self> {
        let options = Options::checked(method, options, &["recurse", "follow_symlinks"])?;
        Ok(Self {
            entries: list(root)?.into_iter(),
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

/// A directory that cannot be listed is an error, after which the walk can go on.
impl Iterator for Walk {
    type Item = Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.entries.len() == 0 {
            // The script may have removed it, when it came as an entry.
            match list_if_there(&self.directories.pop_front()?) {
                Ok(entries) => self.entries = entries.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        let path = self.entries.next()?;
        if self.enters(&path) {
            self.directories.push_back(path.clone());
        }
        Some(Ok(path))
    }
}
