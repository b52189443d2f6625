//! Copying and moving.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path as OsPath, PathBuf};

use zuzu_runtime::output;
use zuzu_std_core::prelude::*;

use super::replace::{Contents, replace};
use super::store::{self, on_disk, writable};
use super::{Name, Path};

#[library::methods(TRANSFER)]
impl Path {
    /// Copies the file, and gives the path of the copy.
    pub fn copy(&self, destination: Name) -> Result<Path> {
        transfer(self.os(), destination.0, "copy", copy)
    }

    /// Moves the file or the folder, and gives its new path.
    #[name("move")]
    pub fn move_to(&self, destination: Name) -> Result<Path> {
        transfer(self.os(), destination.0, "move", relocate)
    }
}

fn transfer(
    from: PathBuf,
    to: PathBuf,
    verb: &str,
    carry: fn(&OsPath, &OsPath) -> io::Result<()>,
) -> Result<Path> {
    // The destination may be standard output.
    output::flush();
    carry(&from, &to).map_err(|error| {
        Thrown::new(format!(
            "IOError: cannot {verb} {} to {}: {error}",
            from.display(),
            to.display()
        ))
    })?;
    Ok(to.into())
}

fn copy(from: &OsPath, to: &OsPath) -> io::Result<()> {
    if let Some(bytes) = store::carried(from)? {
        return store::write(to, bytes);
    }
    let source = from.metadata()?;
    if !source.is_file() {
        return Err(io::Error::other("the source is not a plain file"));
    }
    expect_distinct(from, to)?;
    replace(on_disk(to)?, &Contents::Copy(&File::open(from)?, &source))
}

fn relocate(from: &OsPath, to: &OsPath) -> io::Result<()> {
    let source = writable(from)?.symlink_metadata()?;
    // A rename would put a link in the place of its own target, and do nothing to two hard links.
    if from != to && !to.is_symlink() && (source.is_symlink() || has_other_names(&source)) {
        expect_distinct(from, to)?;
    }
    match fs::rename(from, on_disk(to)?) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices && from.is_file() => {
            copy(from, to)?;
            if to.is_file() {
                // Only its owner can date a file.
                let _ = File::open(to).and_then(|it| it.set_modified(source.modified()?));
            }
            fs::remove_file(from)
        }
        outcome => outcome,
    }
}

fn expect_distinct(from: &OsPath, to: &OsPath) -> io::Result<()> {
    match identity(from).is_some_and(|it| Some(it) == identity(to)) {
        true => Err(io::Error::other("they are the same file")),
        false => Ok(()),
    }
}

#[cfg(unix)]
fn identity(path: &OsPath) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|it| (it.dev(), it.ino()))
}

#[cfg(not(unix))]
fn identity(path: &OsPath) -> Option<PathBuf> {
    path.canonicalize().ok()
}

#[cfg(unix)]
fn has_other_names(entry: &Metadata) -> bool {
    entry.is_file() && std::os::unix::fs::MetadataExt::nlink(entry) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}
