//! The sources that generated programs depend on, carried inside the command.

mod manifests;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;
use zuzu_sources::Sources;
use zuzu_sources::include_dir::{Dir, DirEntry};

use super::digest::Digest;
use crate::files;

/// The folder that they are written to, beside a generated `Cargo.toml`.
pub const FOLDER: &str = "zuzu";

/// The lock file of zz2rs. Cargo keeps the versions in it, and prunes what is not needed.
pub const LOCK_FILE: &[u8] = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"));

/// A crate of macros can hand over only a macro.
static DECLARE: Sources = {
    let (&[(_, manifest)], others) = zuzu_declare::sources!().split_at(1) else { unreachable!() };
    Sources {
        name: "zuzu-declare",
        folder: "declare-crate",
        manifest,
        src: Dir::new("", &[]),
        others,
    }
};

/// Every crate that an executable can be built with, which leaves out the macros for hosts.
fn crates() -> Vec<&'static Sources> {
    let others = [
        &DECLARE,
        &zuzu_compiler::SOURCES,
        &zuzu_eval::SOURCES,
        &zuzu_grammar::SOURCES,
        &zuzu_runtime::SOURCES,
        &zuzu_runtime_core::SOURCES,
        &zuzu_sources::SOURCES,
    ];
    [&others, zuzu_std::engine::SOURCES].concat()
}

/// A copy of the workspace, cut down to those crates.
pub struct Carried {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Carried {
    pub fn unpack() -> Result<Self> {
        let crates = crates();
        let mut files = BTreeMap::from([("Cargo.toml".into(), manifests::workspace()?.into())]);
        for sources in &crates {
            let folder = Path::new(sources.folder);
            files.insert(folder.join("Cargo.toml"), manifests::member(sources, &crates)?.into());
            for &(path, text) in sources.others {
                files.insert(folder.join(path), text.into());
            }
            let mut entries = Vec::from_iter(sources.src.entries());
            while let Some(entry) = entries.pop() {
                match entry {
                    DirEntry::Dir(inner) => entries.extend(inner.entries()),
                    DirEntry::File(file) => {
                        files.insert(folder.join("src").join(file.path()), file.contents().into());
                    }
                }
            }
        }
        Ok(Self { files })
    }

    /// Changes whenever a library that a program can link does.
    pub fn digest(&self) -> Digest {
        Digest::of(&self.files)
    }

    /// Brings the copy in `project` up to date. It touches only the files that differ, so that
    /// cargo recompiles only the crates that do.
    pub fn write(&self, project: &Path) -> Result<()> {
        let folder = project.join(FOLDER);
        self.remove_other_sources(&folder)?;
        self.files
            .iter()
            .try_for_each(|(path, contents)| files::update(&folder.join(path), contents))
    }

    /// Where [`Self::write`] puts each file.
    pub fn paths(&self, project: &Path) -> impl Iterator<Item = PathBuf> {
        self.files.keys().map(move |path| project.join(FOLDER).join(path))
    }

    /// The crates' sources are replaced as a whole, since rustc could take an old file for a module.
    /// Whatever else the user keeps there is spared.
    fn remove_other_sources(&self, folder: &Path) -> Result<()> {
        for entry in WalkDir::new(folder).contents_first(true).into_iter().flatten() {
            let path = entry.path().strip_prefix(folder)?;
            let is_file = !entry.file_type().is_dir();
            if is_file && is_source_of_a_crate(path) && !self.files.contains_key(path) {
                files::remove(entry.path())?;
                // This stops at the first folder that still holds something.
                _ = entry.path().ancestors().skip(1).try_for_each(fs::remove_dir);
            }
        }
        Ok(())
    }
}

fn is_source_of_a_crate(path: &Path) -> bool {
    let top = path.iter().next().unwrap_or_default().to_string_lossy();
    let is_source = path.ends_with("Cargo.toml")
        || path.extension().is_some_and(|extension| extension == "rs" || extension == "pest");
    is_source && (top.ends_with("-crate") || top == "grammar")
}
