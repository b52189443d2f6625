//! The files that an executable carries inside it.
//!
//! They seem to be where they were when it was built: at the same absolute paths, and at the same
//! paths from the folder that it starts in.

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

/// A folder above a tree has no entry, since the one on the disk comes first.
static ENTRIES: OnceLock<BTreeMap<PathBuf, Option<Entry>>> = OnceLock::new();

/// Makes the trees readable, for the rest of the process.
pub fn install(trees: &[Tree]) {
    let mut all = BTreeMap::new();
    for Tree { roots, entries } in trees {
        for root in roots.iter().map(|root| place_of(root.as_ref())) {
            root.ancestors().for_each(|above| _ = all.entry(above.to_owned()).or_default());
            all.extend(entries.iter().map(|&(path, it)| (normalize(&root.join(path)), Some(it))));
        }
    }
    ENTRIES.get_or_init(|| all);
}

pub(super) fn place_of(path: &Path) -> PathBuf {
    normalize(&std::env::current_dir().unwrap_or_default().join(path))
}

pub(crate) fn find(path: &Path) -> Option<Entry> {
    let entry = ENTRIES.get()?.get(&place_of(path))?;
    entry.or_else(|| (!super::or_current(path).exists()).then_some(Entry::Folder))
}

/// What is carried directly inside a folder.
pub(super) fn children(folder: &Path) -> Vec<PathBuf> {
    let (Some(all), Some(Entry::Folder)) = (ENTRIES.get(), find(folder)) else { return Vec::new() };
    let place = place_of(folder);
    let below = all.range(place.clone()..).map_while(|(path, _)| path.strip_prefix(&place).ok());
    below.filter(|name| name.iter().count() == 1).map(|name| folder.join(name)).collect()
}
