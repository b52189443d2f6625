//! The sources that generated programs depend on, carried inside the command.
//!
//! `cargo package` leaves out every folder that holds a `Cargo.toml`, but it follows links. So
//! `carried/` mirrors the workspace with links, in which cargo's own files end in `.in`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use include_dir::{Dir, DirEntry, include_dir};
use toml::{Table, Value};
use walkdir::WalkDir;

use super::digest::Digest;
use crate::files;

static CARRIED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/carried");

/// The folder that they are written to, beside a generated `Cargo.toml`.
pub const FOLDER: &str = "zuzu";

/// A copy of the workspace, cut down to its libraries.
pub struct Carried {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Carried {
    pub fn unpack() -> Result<Self> {
        let mut files = BTreeMap::new();
        let mut entries: Vec<_> = CARRIED.entries().iter().collect();
        while let Some(entry) = entries.pop() {
            let path = entry.path();
            match entry {
                _ if path == Path::new("src/bin") || path.ends_with("snapshots") => {}
                DirEntry::Dir(folder) => entries.extend(folder.entries()),
                DirEntry::File(_) if path.ends_with("Cargo.lock.in") => {}
                DirEntry::File(file) if path.ends_with("Cargo.toml.in") => {
                    let manifest = library_only(str::from_utf8(file.contents())?)?;
                    files.insert(path.with_extension(""), manifest.into_bytes());
                }
                DirEntry::File(file) => drop(files.insert(path.into(), file.contents().into())),
            }
        }
        Ok(Self { files })
    }

    /// The workspace's lock file. Cargo keeps the versions in it, and prunes what is not needed.
    pub fn lock_file() -> &'static [u8] {
        let file = CARRIED.get_file("Cargo.lock.in");
        file.expect("carried/ links to the lock file").contents()
    }

    /// Changes whenever the runtime or the standard library does.
    pub fn libraries_digest(&self) -> Digest {
        let libraries = self.files.iter();
        let libraries = libraries
            .filter(|(path, _)| path.starts_with("runtime-crate") || path.starts_with("std-crate"));
        Digest::of(&libraries.collect::<Vec<_>>())
    }

    /// Touches only the files that differ, so that cargo recompiles only the crates that do.
    pub fn write(&self, project: &Path) -> Result<()> {
        let folder = project.join(FOLDER);
        self.files
            .iter()
            .try_for_each(|(path, contents)| files::update(&folder.join(path), contents))
    }

    /// Removes the files that another version of zz2rs left, which could shadow these.
    pub fn remove_strays(&self, project: &Path) -> Result<()> {
        let folder = project.join(FOLDER);
        for entry in WalkDir::new(&folder).into_iter().flatten() {
            let is_carried = self.files.contains_key(entry.path().strip_prefix(&folder)?);
            if !is_carried && !entry.file_type().is_dir() {
                files::remove(entry.path())?;
            }
        }
        Ok(())
    }
}

/// Drops the parts of a manifest that name files which are not carried.
fn library_only(manifest: &str) -> Result<String> {
    let mut manifest: Table = manifest.parse()?;
    for section in ["bin", "test", "bench", "example", "dev-dependencies"] {
        manifest.remove(section);
    }
    if let Some(Value::Table(workspace)) = manifest.get_mut("workspace") {
        workspace.remove("members");
        workspace.remove("default-members");
    }
    Ok(manifest.to_string())
}
