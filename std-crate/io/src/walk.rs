//! Listing directories. Entries always come sorted by name, whatever order the disk has them in.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::io::ErrorKind;
use std::path::{Path as OsPath, PathBuf};

use zuzu_runtime::os_text;
use zuzu_std_core::prelude::*;

use super::{Path, failure_at, store};

const OPTIONS: &[&str] = &["recurse", "follow_symlinks"];

#[library::methods(WALKING)]
impl Path {
    /// The entries of the folder, or those whose names match a Regexp.
    pub fn children(&self, pattern: Option<&Data>) -> Result<ArrayRef<Path>> {
        if pattern.and_then(Options::of).is_some() {
            return Err(Thrown::type_error("Path.children takes a Regexp, and no options"));
        }
        let (pattern, mut children) = (pattern.map(Regexp::coerce).transpose()?, Vec::new());
        for path in list(&self.os())? {
            let name = name_of(&path);
            if pattern.as_ref().map_or(Ok(true), |pattern| pattern.is_match(name.as_str()))? {
                children.push(Path::from(path));
            }
        }
        Ok(children.into_iter().collect())
    }

    /// An iterator of the folder's entries, and with `recurse` of those below it.
    pub fn iterator(&self, #[options(OPTIONS)] options: Options) -> Result<PathIterator> {
        let walk = Walk::new(&self.os(), &options)?;
        Ok(PathIterator::class().wrap_plain(RefCell::new(walk)).cast())
    }

    /// Calls `callback` with each of the folder's entries, and with `recurse` those below it.
    pub fn visit(
        &self,
        callback: Callback<Path>,
        #[options(OPTIONS)] options: Options,
    ) -> Result<&Self> {
        for path in Walk::new(&self.os(), &options)? {
            callback.call(path?.into())?;
        }
        Ok(self)
    }
}

/// The entries of a folder, one at a time.
#[library::class]
impl PathIterator {
    /// The next entry, or null after the last.
    pub fn next(&self) -> Result<Option<Path>> {
        let next = self.native::<RefCell<Walk>>().and_then(|walk| walk.borrow_mut().next());
        Ok(next.transpose()?.map(Path::from))
    }

    /// A function that gives the entries that are left, as a `for` needs.
    pub fn to_Iterator(&self) -> FunctionRef {
        let advance = |this: &Value| Ok(this.view::<Self>().next()?.map(Value::from));
        Function::fallible_iterator(self.clone().into(), advance).cast()
    }
}

fn list(folder: &OsPath) -> Result<Vec<PathBuf>> {
    store::list(folder).map_err(failure_at(folder))
}

/// The same, with no entries for what is not a folder.
pub fn list_if_there(folder: &OsPath) -> Result<Vec<PathBuf>> {
    match store::list(folder) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(Vec::new())
        }
        listed => listed.map_err(failure_at(folder)),
    }
}

pub fn name_of(path: &OsPath) -> Str {
    os_text::decode(path.file_name().unwrap_or_default())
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
    fn new(root: &OsPath, options: &Options) -> Result<Self> {
        Ok(Self {
            entries: list(root)?.into_iter(),
            directories: VecDeque::new(),
            recurses: options.flag("recurse", false)?,
            follows_links: options.flag("follow_symlinks", false)?,
            entered: store::canonical(root).into_iter().collect(),
        })
    }

    fn enters(&mut self, path: &OsPath) -> bool {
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
