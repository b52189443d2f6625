//! Making, inspecting and removing files and directories.
//!
//! Scripts test the results of `mkdir`, `remove`, `remove_tree` and `chmod`, so these do not throw.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path as OsPath;

use zuzu_std_core::prelude::*;

use super::embedded::{self, Entry};
use super::modes::{self, Mode};
use super::store::{self, on_disk, writable};
use super::{Path, or_current, replace};

#[library::methods(ENTRIES)]
impl Path {
    /// Whether anything has this name.
    pub fn exists(&self) -> bool {
        store::exists(&self.os())
    }

    /// Whether it is a plain file, or a link to one.
    pub fn is_file(&self) -> bool {
        store::is_file(&self.os())
    }

    /// Whether it is a folder, or a link to one.
    pub fn is_dir(&self) -> bool {
        store::is_dir(&self.os())
    }

    /// The file's length in bytes.
    pub fn size(&self) -> Result<f64> {
        self.attempt(store::length).map(|bytes| bytes as f64)
    }

    /// The file's length as text, such as `1.5KiB`.
    pub fn size_human(&self) -> Result<Str> {
        self.attempt(store::length).map(|bytes| describe_size(bytes).into())
    }

    /// The file's `size`, `mode`, `mtime` and the like.
    pub fn stat(&self) -> Result<DictRef<f64>> {
        self.attempt(|path| status(path, OsPath::metadata))
    }

    /// The same as `stat`, but of a link itself.
    pub fn lstat(&self) -> Result<DictRef<f64>> {
        self.attempt(|path| status(path, OsPath::symlink_metadata))
    }

    /// Makes the folder and those above it, and tells whether it is now there.
    pub fn mkdir(&self) -> bool {
        on_disk(&self.os()).and_then(fs::create_dir_all).is_ok()
    }

    /// Makes the folder, and gives false if it was there already.
    pub fn mkdir_exclusive(&self) -> Result<bool> {
        self.attempt(make_directory_exclusively)
    }

    /// Removes a file or an empty folder, and tells whether it could.
    pub fn remove(&self) -> bool {
        remove(&self.os()).is_ok()
    }

    /// Removes a folder with all that is in it, and tells whether it could.
    pub fn remove_tree(&self) -> bool {
        writable(&self.os()).and_then(fs::remove_dir_all).is_ok()
    }

    /// Makes the file if it is missing, and dates it now.
    pub fn touch(&self) -> Result<&Self> {
        self.attempt(touch).map(|()| self)
    }

    /// The same as `touch`, after making the folders above it.
    pub fn touchpath(&self) -> Result<()> {
        self.attempt(touch_with_parents)
    }

    /// Sets the permissions, and gives 1 if it could and otherwise 0.
    pub fn chmod(&self, mode: Mode) -> Result<f64> {
        let changed = writable(or_current(&self.os())).and_then(|path| modes::change(path, mode));
        Ok(changed.is_ok().into())
    }
}

fn remove(path: &OsPath) -> io::Result<()> {
    fs::remove_file(writable(path)?).or_else(|_| fs::remove_dir(path))
}

fn describe_size(bytes: u64) -> String {
    let units = [(40, "TiB"), (30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|(bits, _)| bytes >> bits > 0) {
        Some((bits, unit)) => format!("{:.1}{unit}", bytes as f64 / f64::from(bits).exp2()),
        None => format!("{bytes}B"),
    }
}

fn status(path: &OsPath, look: fn(&OsPath) -> io::Result<Metadata>) -> io::Result<DictRef<f64>> {
    let carried = embedded::find(path);
    let found = carried.is_none().then(|| look(or_current(path))).transpose()?;
    macro_rules! unix_fields {
        ($($field:ident)*) => {[$((stringify!($field), match &found {
            #[cfg(unix)]
            Some(metadata) => std::os::unix::fs::MetadataExt::$field(metadata) as f64,
            _ => 0.0,
        })),*]};
    }
    let status = Dict::from_iter(
        unix_fields!(dev ino mode nlink uid gid rdev atime mtime ctime blksize blocks),
    );
    status.insert("size", found.map_or_else(|| store::size(path), |it| it.len()) as f64);
    match carried {
        Some(Entry::File(_, modified)) => {
            status.insert("mode", 0o100_444);
            status.insert("mtime", modified as f64);
        }
        Some(Entry::Folder) => status.insert("mode", 0o040_555),
        None => {}
    }
    Ok(DictRef::from(status).cast())
}

fn make_directory_exclusively(path: &OsPath) -> io::Result<bool> {
    match fs::create_dir(on_disk(path)?) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

fn touch(path: &OsPath) -> io::Result<()> {
    let path = or_current(writable(path)?);
    if path.exists() { set_to_now(path) } else { replace::append(path, b"") }
}

/// Unlike setting a given time, this is allowed to all who may write to the file.
#[cfg(unix)]
fn set_to_now(path: &OsPath) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, Timespec, Timestamps, UTIME_NOW, utimensat};

    let now = Timespec { tv_sec: 0, tv_nsec: UTIME_NOW };
    let times = Timestamps { last_access: now, last_modification: now };
    Ok(utimensat(CWD, path, &times, AtFlags::empty())?)
}

#[cfg(not(unix))]
fn set_to_now(path: &OsPath) -> io::Result<()> {
    let now = std::time::SystemTime::now();
    let times = fs::FileTimes::new().set_accessed(now).set_modified(now);
    fs::File::options().append(true).open(path)?.set_times(times)
}

fn touch_with_parents(path: &OsPath) -> io::Result<()> {
    writable(path)?.parent().map_or(Ok(()), fs::create_dir_all)?;
    touch(path)
}
