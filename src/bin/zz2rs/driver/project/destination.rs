//! The folder that a project goes into: what may be written there, and what is left over.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::sources::{MODULE_FOLDER, MODULE_LIST, SourceFile};
use crate::driver::carried;
use crate::files::{self, Kind};
use crate::output::{self, Output};

pub struct Destination<'a> {
    folder: &'a Path,
    script: &'a Path,
}

impl<'a> Destination<'a> {
    pub fn new(folder: &'a Path, script: &'a Path) -> Self {
        Self { folder, script }
    }

    /// Claims a file that holds the mark, by its path from the folder.
    pub fn claim(&self, path: impl AsRef<Path>) -> Result<Output> {
        let path = self.folder.join(path);
        ensure_room(&path)?;
        Output::claim(&path, Kind::Text, self.script)
    }

    pub fn claim_source(&self, source: &SourceFile) -> Result<Output> {
        if let Some(rival) = source.rival.as_ref().map(|rival| self.folder.join(rival)) {
            ensure!(
                !rival.exists(),
                "cannot write {}: {} would be the same module",
                self.folder.join(&source.path).display(),
                rival.display()
            );
        }
        self.claim(&source.path)
    }

    /// Claims the lock file and the carried sources, which cannot hold a mark. They are ours if
    /// the manifest is.
    pub fn claim_unmarked(&self, mut paths: impl Iterator<Item = PathBuf>) -> Result<()> {
        let is_ours = is_marked(&self.folder.join("Cargo.toml"));
        for path in ["Cargo.lock", carried::FOLDER].map(|name| self.folder.join(name)) {
            ensure!(
                is_ours || !path.exists(),
                "will not overwrite {}: zz2rs did not write it; choose another folder",
                path.display()
            );
        }
        paths.try_for_each(|path| ensure_room(&path))
    }

    /// Removes the files that zz2rs wrote for modules which are no longer imported.
    pub fn remove_modules_other_than(&self, sources: &[SourceFile]) -> Result<()> {
        let modules = self.folder.join(MODULE_FOLDER);
        let entries = fs::read_dir(&modules).into_iter().flatten().flatten();
        for path in entries.map(|entry| entry.path()).chain([self.folder.join(MODULE_LIST)]) {
            let is_wanted = sources.iter().any(|source| self.folder.join(&source.path) == path);
            if !is_wanted && self.is_own_rust(&path) {
                files::remove(&path)?;
            }
        }
        // This fails if anything is left in it, as it should.
        _ = fs::remove_dir(modules);
        Ok(())
    }

    fn is_own_rust(&self, path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension == "rs")
            && !path.is_symlink()
            && path.canonicalize().ok() != self.script.canonicalize().ok()
            && is_marked(path)
    }
}

fn is_marked(path: &Path) -> bool {
    path.is_file()
        && fs::read(path).is_ok_and(|text| output::is_marked(&String::from_utf8_lossy(&text)))
}

/// Fails unless `path` is a file, or is free and has only folders above it.
fn ensure_room(path: &Path) -> Result<()> {
    if let Some(nearest) = path.ancestors().find(|place| place.symlink_metadata().is_ok()) {
        let (fits, kind) = if nearest == path {
            (nearest.is_file(), "file")
        } else {
            (nearest.is_dir(), "folder")
        };
        ensure!(fits, "cannot write {}: {} is not a {kind}", path.display(), nearest.display());
    }
    Ok(())
}
