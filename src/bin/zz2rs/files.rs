//! File operations whose errors name the path.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};

#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Executable,
}

/// Writes a file whole or not at all: a kill or a full disk leaves the old one in place.
#[cfg_attr(not(unix), expect(unused_mut, unused_variables, reason = "only Unix has modes"))]
pub fn replace(path: &Path, contents: &[u8], kind: Kind) -> Result<()> {
    let write = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(match kind {
            Kind::Text => 0o666,
            Kind::Executable => 0o777,
        }));
        let mut file = builder.tempfile_in(folder)?;
        file.write_all(contents)?;
        // Closed first, because a file that is open for writing cannot be executed.
        Ok(file.into_temp_path().persist(path)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Like [`replace`], but a file that is already right keeps its date, by which cargo judges it.
pub fn update(path: &Path, contents: &[u8]) -> Result<()> {
    match fs::read(path) {
        Ok(old) if old == contents => Ok(()),
        _ => replace(path, contents, Kind::Text),
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Removes a file or a whole folder, if it is there.
pub fn remove(path: &Path) -> Result<()> {
    let removed = match path.symlink_metadata() {
        Err(_) => Ok(()),
        Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
    };
    removed.with_context(|| format!("cannot remove {}", path.display()))
}
