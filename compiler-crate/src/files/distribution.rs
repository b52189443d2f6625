//! A project that is laid out as upstream packages one, under a `zuzu-distribution.json`.

use std::env;
use std::path::{Path, PathBuf};

pub const MANIFEST: &str = "zuzu-distribution.json";

#[derive(Clone, Debug)]
pub struct Distribution {
    /// Relative, if it is within the current folder.
    root: PathBuf,
}

impl Distribution {
    /// The nearest one above a script, or above what it is a link to. Code that is in no file
    /// belongs to the current folder.
    pub fn of(script: &Path) -> Option<Self> {
        let here = env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
        let start = script.canonicalize().unwrap_or_else(|_| here.clone());
        let root = start.ancestors().find(|folder| is_trusted(&folder.join(MANIFEST), &start))?;
        Some(Self { root: root.strip_prefix(&here).unwrap_or(root).into() })
    }

    /// It is empty if that is the current folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn manifest(&self) -> PathBuf {
        self.root.join(MANIFEST)
    }

    pub fn module_folders(&self) -> [PathBuf; 2] {
        ["modules", "inc"].map(|folder| self.root.join(folder))
    }
}

/// In a folder such as `/tmp`, anyone could leave a manifest, and modules for others to run.
#[cfg(unix)]
fn is_trusted(manifest: &Path, script: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    let owner = |path: &Path| path.symlink_metadata().map(|it| it.uid()).ok();
    let is_shared = |folder: &Path| folder.metadata().is_ok_and(|it| it.mode() & 0o002 != 0);
    manifest.is_file()
        && (!manifest.parent().is_some_and(is_shared) || owner(manifest) == owner(script))
}

#[cfg(not(unix))]
fn is_trusted(manifest: &Path, _: &Path) -> bool {
    manifest.is_file()
}
