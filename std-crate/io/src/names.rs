//! Taking paths apart and putting them together.

use std::path::{Component, MAIN_SEPARATOR_STR, Path as OsPath, PathBuf};

use zuzu_runtime::os_text::decode;
use zuzu_std_core::prelude::*;

use super::temporary::share_claim;
use super::{Name, PATH, Path, embedded, failure_at, or_current, store};

#[library::methods(NAMES)]
impl Path {
    /// The path as text.
    pub fn to_String(&self) -> Str {
        self.field(PATH).get().into_text().unwrap_or_default()
    }

    /// Its last part.
    pub fn basename(&self) -> Str {
        decode(self.os().file_name().unwrap_or_default())
    }

    /// Its drive, on a system that has them.
    pub fn volume(&self) -> Str {
        match self.os().components().next() {
            Some(Component::Prefix(prefix)) => decode(prefix.as_os_str()),
            _ => Str::EMPTY,
        }
    }

    /// The path without its last part.
    pub fn parent(&self) -> Path {
        parent(&self.os()).to_owned().into()
    }

    /// The path of `name` inside this folder, and of any `further` names inside that.
    pub fn child(&self, name: Name, further: &[&Data]) -> Result<Path> {
        descend(self.os(), &name, further).inspect(|child| share_claim(self, child))
    }

    /// The path of `name` beside this one, and of any `further` names inside that.
    pub fn sibling(&self, name: Name, further: &[&Data]) -> Result<Path> {
        descend(parent(&self.os()).to_owned(), &name, further)
    }

    /// The absolute path, with links followed if it exists.
    #[name("absolute", "canonpath", "realpath")]
    pub fn absolute(&self) -> Path {
        resolve(&self.os()).into()
    }

    /// Whether it starts from the root.
    pub fn is_absolute(&self) -> bool {
        self.os().is_absolute()
    }

    /// Whether it starts from the current folder.
    pub fn is_relative(&self) -> bool {
        self.os().is_relative()
    }

    /// Whether it is the root.
    pub fn is_rootdir(&self) -> bool {
        let path = self.os();
        path.has_root() && path.parent().is_none()
    }

    /// Whether `other` leads to this place, or to one inside it.
    pub fn subsumes(&self, other: Name) -> Result<bool> {
        Ok(locate(&other).starts_with(locate(&self.os())))
    }

    /// The current folder.
    pub fn cwd() -> Result<Path> {
        std::env::current_dir().map(Path::from).map_err(failure_at(OsPath::new(".")))
    }

    /// The root.
    pub fn rootdir() -> Path {
        resolve(OsPath::new(MAIN_SEPARATOR_STR)).into()
    }

    /// The path that has these parts.
    pub fn join(parts: &Data) -> Result<Path> {
        let parts = parts.members().unwrap_or_else(|| vec![parts.clone()]);
        let parts = parts.iter().map(Name::of).collect::<Result<Vec<_>>>()?;
        let mut parts = parts.into_iter().filter(|part| !part.as_os_str().is_empty());
        let first = parts.next().unwrap_or_default();
        Ok(parts.fold(first, |path, part| under(path, &part)).into())
    }

    /// The parts of a path.
    pub fn split(path: Name) -> Result<ArrayRef<Str>> {
        Ok(path.iter().map(decode).collect())
    }

    /// The path without its `.` and `..`. It does not look at the disk.
    pub fn normalize(path: Name) -> Result<Path> {
        Ok(normalize(&path).into())
    }
}

/// The root is its own parent, and so is that of the embedded files.
fn parent(path: &OsPath) -> &OsPath {
    let above = path.parent().filter(|above| embedded::encloses(above) == embedded::encloses(path));
    above.unwrap_or_else(|| or_current(path))
}

fn descend(path: PathBuf, name: &OsPath, further: &[&Value]) -> Result<Path> {
    let step = |path, name: &&Value| Ok(under(path, &Name::of(name)?));
    further.iter().try_fold(under(path, name), step).map(Path::from)
}

/// Joins a name to a path. An absolute one does not take its place.
fn under(mut path: PathBuf, name: &OsPath) -> PathBuf {
    let is_top = |part: &Component| matches!(part, Component::Prefix(_) | Component::RootDir);
    match name.components().next().as_ref().is_some_and(is_top) {
        true => path.extend(name.components().skip_while(is_top)),
        false => path.push(name),
    }
    path
}

/// The absolute path, with links followed if it exists.
fn resolve(path: &OsPath) -> PathBuf {
    store::canonical(path)
        .unwrap_or_else(|_| std::env::current_dir().unwrap_or_default().join(path))
}

/// Where a path leads even if its end does not exist, so that neither `..` nor a link can make it
/// seem to be inside a directory that it is outside of.
fn locate(path: &OsPath) -> PathBuf {
    resolve(path).components().fold(PathBuf::new(), |reached, step| {
        let next = reached.join(step);
        next.canonicalize().unwrap_or_else(|_| normalize(&next))
    })
}

/// Removes each `.`, and each `..` together with the name before it, without looking at the disk.
pub fn normalize(path: &OsPath) -> PathBuf {
    let mut kept = Vec::new();
    for component in path.components() {
        match (component, kept.last()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => kept.truncate(kept.len() - 1),
            _ => kept.push(component),
        }
    }
    kept.into_iter().collect()
}
