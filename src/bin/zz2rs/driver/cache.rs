//! The cache folder: where it is, who may use it, and how large it may grow.

use std::cmp::Reverse;
use std::env;
use std::fs::{self, File, Metadata};
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use crate::files;

/// All is kept in a folder of this name, so that `ZZ2RS_CACHE` may hold other things too.
/// The number changes with the layout.
const FOLDER: &str = "builds-v1";

const DEFAULT_LIMIT_MIB: u64 = 4096;

/// A program used this recently is not dropped, since another process may be about to start it.
const GRACE: Duration = Duration::from_secs(60);

pub struct Cache {
    folder: PathBuf,
    limit: u64,
}

/// The right to change the cache. The system takes it back when its holders end, however they do.
pub struct Lock(File);

impl Lock {
    /// A handle that makes a child process a holder too.
    pub fn share(&self) -> Result<File> {
        Ok(self.0.try_clone()?)
    }
}

impl Cache {
    pub fn open() -> Result<Self> {
        let root = match env::var_os("ZZ2RS_CACHE").filter(|root| !root.is_empty()) {
            Some(root) => path::absolute(root)?,
            None => dirs::cache_dir()
                .context("cannot find your cache folder; set ZZ2RS_CACHE")?
                .join("zz2rs"),
        };
        let folder = root.join(FOLDER);
        create_private(&folder).with_context(|| {
            let root = root.display();
            format!("cannot use {root} as the cache (ZZ2RS_CACHE chooses another folder)")
        })?;
        let limit_mib = match env::var("ZZ2RS_CACHE_LIMIT") {
            Ok(limit) => {
                limit.parse().context("ZZ2RS_CACHE_LIMIT must be a whole number of MiB")?
            }
            Err(_) => DEFAULT_LIMIT_MIB,
        };
        let limit = limit_mib.saturating_mul(1 << 20);
        Ok(Self { folder, limit })
    }

    pub fn programs(&self) -> PathBuf {
        self.folder.join("programs")
    }

    pub fn workspace(&self) -> PathBuf {
        self.folder.join("cargo")
    }

    pub fn tickets(&self) -> PathBuf {
        self.folder.join("tickets")
    }

    /// Waits for every other build.
    pub fn lock(&self) -> Result<Lock> {
        let path = self.folder.join("lock");
        File::create(&path)
            .and_then(|file| file.lock().map(|()| Lock(file)))
            .with_context(|| format!("cannot lock {}", path.display()))
    }

    /// Leaves the lock file, which others may be waiting on.
    pub fn clear(&self, _: &Lock) -> Result<()> {
        files::remove(&self.tickets())?;
        files::remove(&self.programs())?;
        files::remove(&self.workspace())
    }

    /// Gives a quarter of the limit to the programs used last, and the rest to cargo.
    /// Only cargo understands its own files, so they go all together.
    pub fn trim(&self, _: &Lock) -> Result<()> {
        let for_programs = self.limit / 4;
        let mut programs: Vec<_> = files_under(&self.programs()).collect();
        programs.sort_by_key(|(_, metadata)| Reverse(metadata.modified().ok()));
        let mut total = 0;
        for (path, metadata) in programs {
            total += metadata.len();
            let age = metadata.modified()?.elapsed().unwrap_or_default();
            if total > for_programs && age > GRACE {
                files::remove(&path)?;
            }
        }

        let workspace = self.workspace();
        let size: u64 = files_under(&workspace).map(|(_, file)| file.len()).sum();
        if size > self.limit - for_programs {
            files::remove(&workspace)?;
        }
        Ok(())
    }
}

fn files_under(folder: &Path) -> impl Iterator<Item = (PathBuf, Metadata)> {
    WalkDir::new(folder).into_iter().filter_map(|entry| {
        let entry = entry.ok()?;
        let metadata = entry.metadata().ok().filter(Metadata::is_file)?;
        Some((entry.into_path(), metadata))
    })
}

/// Whoever can write to the cache chooses what its user runs, and it holds the text of scripts.
#[cfg(unix)]
fn create_private(folder: &Path) -> Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

    use anyhow::ensure;

    let mut builder = fs::DirBuilder::new();
    builder.recursive(true).mode(0o700).create(folder)?;
    let metadata = folder.symlink_metadata()?;
    let shown = folder.display();
    ensure!(
        metadata.uid() == rustix::process::geteuid().as_raw(),
        "{shown} belongs to another user"
    );
    let mode = folder.metadata()?.mode();
    ensure!(mode & 0o002 == 0, "anyone can write to {shown}; remove it");
    if mode & 0o077 != 0 {
        fs::set_permissions(folder, fs::Permissions::from_mode(0o700))?;
    }
    Ok(())
}

/// The folder inherits the access rules of the user's profile.
#[cfg(not(unix))]
fn create_private(folder: &Path) -> Result<()> {
    Ok(fs::create_dir_all(folder)?)
}
