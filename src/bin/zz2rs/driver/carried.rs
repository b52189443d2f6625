//! The sources that generated programs depend on, carried inside the command.
//!
//! `cargo package` leaves out every folder that holds a `Cargo.toml`, but it follows links. So
//! `carried/` mirrors the workspace with links, in which cargo's own files end in `.in`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use include_dir::{Dir, DirEntry, include_dir};
use toml::Table;
use walkdir::WalkDir;

use super::digest::Digest;
use crate::files;

static CARRIED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/bin/zz2rs/carried");

/// The folder that they are written to, beside a generated `Cargo.toml`.
pub const FOLDER: &str = "zuzu";

/// The crates that no executable is built with.
const MACROS: [&str; 2] = ["include-crate", "macro-crate"];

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
                DirEntry::Dir(folder) => entries.extend(folder.entries()),
                DirEntry::File(_) if path.ends_with("Cargo.lock.in") => {}
                DirEntry::File(file) if path.ends_with("Cargo.toml.in") => {
                    let manifest = libraries_only(str::from_utf8(file.contents())?)?;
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

    /// Changes whenever a library that a program can link does.
    pub fn libraries_digest(&self) -> Digest {
        let libraries = self.files.iter();
        let libraries = libraries.filter(|(path, _)| !MACROS.iter().any(|it| path.starts_with(it)));
        Digest::of(&libraries.collect::<Vec<_>>())
    }

    /// Touches only the files that differ, so that cargo recompiles only the crates that do.
    pub fn write(&self, project: &Path) -> Result<()> {
        let folder = project.join(FOLDER);
        self.files
            .iter()
            .try_for_each(|(path, contents)| files::update(&folder.join(path), contents))
    }

    /// Where [`Self::write`] puts each file.
    pub fn paths(&self, project: &Path) -> impl Iterator<Item = PathBuf> {
        self.files.keys().map(move |path| project.join(FOLDER).join(path))
    }

    /// Removes each `a.rs` that has become `a/mod.rs`, and the reverse, since rustc refuses to
    /// choose. Unlike [`Self::remove_strays`], it spares whatever else the user keeps there.
    pub fn remove_shadows(&self, project: &Path) -> Result<()> {
        let shadows = self.files.keys().filter_map(|path| other_module_file(path));
        shadows
            .filter(|path| !self.files.contains_key(path))
            .map(|path| project.join(FOLDER).join(path))
            .filter(|path| path.is_file())
            .try_for_each(|path| files::remove(&path))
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

/// The other place where rustc would look for the module in the file at `path`.
fn other_module_file(path: &Path) -> Option<PathBuf> {
    if path.ends_with("mod.rs") {
        Some(path.parent()?.with_extension("rs"))
    } else {
        (path.extension()? == "rs").then(|| path.with_extension("").join("mod.rs"))
    }
}

/// Drops the parts of a manifest that name files which are not carried.
fn libraries_only(manifest: &str) -> Result<String> {
    let mut manifest: Table = manifest.parse()?;
    let is_root = manifest.contains_key("workspace");
    manifest.retain(|section, _| match section {
        "test" | "dev-dependencies" => false,
        _ => !is_root || section == "workspace",
    });
    Ok(manifest.to_string())
}
