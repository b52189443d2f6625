//! The files that an executable carries inside it.
//!
//! They have a root folder of their own, which is not on the disk, and in which `__file__` lies.
//! Where the disk has nothing, they are also found as they were when it was built: at the same
//! absolute paths, and at the same paths from the folder that it starts in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::names::normalize;

/// What one `--embed` names.
pub struct Tree {
    /// Each path that leads to it.
    pub roots: &'static [&'static str],
    /// By their paths from there, which for the root itself is empty.
    pub entries: &'static [(&'static str, Entry)],
}

#[derive(Clone, Copy)]
pub enum Entry {
    /// Its contents, and when it was changed, in seconds from 1970.
    File(&'static [u8], u64),
    Folder,
}

struct Carried {
    root: &'static Path,
    entries: BTreeMap<PathBuf, Entry>,
}

static CARRIED: OnceLock<Carried> = OnceLock::new();

/// Makes the trees readable, for the rest of the process.
pub fn install(root: &'static str, trees: &[Tree]) {
    let mut all = BTreeMap::new();
    for Tree { roots, entries } in trees {
        for top in roots.iter().map(|top| place_of(top.as_ref())) {
            all.extend(top.ancestors().skip(1).map(|above| (above.to_owned(), Entry::Folder)));
            all.extend(entries.iter().map(|&(path, it)| (normalize(&top.join(path)), it)));
        }
    }
    CARRIED.get_or_init(|| Carried { root: root.as_ref(), entries: all });
}

/// Whether a path begins at the root of the embedded files, so that it cannot mean the disk.
pub(super) fn encloses(path: &Path) -> bool {
    CARRIED.get().is_some_and(|carried| path.starts_with(carried.root))
}

pub(super) fn place_of(path: &Path) -> PathBuf {
    match path.has_root() {
        true => normalize(path),
        false => normalize(&std::env::current_dir().unwrap_or_default().join(path)),
    }
}

pub fn find(path: &Path) -> Option<Entry> {
    let entry = *CARRIED.get()?.entries.get(&place_of(path))?;
    (encloses(path) || super::or_current(path).symlink_metadata().is_err()).then_some(entry)
}

/// What is carried directly inside a folder.
pub(super) fn children(folder: &Path) -> Vec<PathBuf> {
    let place = place_of(folder);
    let from_there = CARRIED.get().into_iter().flat_map(|it| it.entries.range(place.clone()..));
    let below = from_there.map_while(|(path, _)| path.strip_prefix(&place).ok());
    below.filter(|name| name.iter().count() == 1).map(|name| folder.join(name)).collect()
}
