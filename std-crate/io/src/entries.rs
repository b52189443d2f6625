//! Making, inspecting and removing files and directories.
//!
//! Scripts test the results of `mkdir`, `remove`, `remove_tree` and `chmod`, so these do not throw.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

use zuzu_runtime::prelude::*;

use super::embedded::{self, Entry};
use super::store::{self, on_disk, writable};
use super::{action, failure_at, modes, or_current, own_path, query, replace};

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("exists", query(store::exists))
        .method("is_file", query(store::is_file))
        .method("is_dir", query(store::is_dir))
        .method("size", action(|path| store::length(path).map(|bytes| bytes as f64)))
        .method("size_human", action(|path| store::length(path).map(describe_size)))
        .method("stat", action(|path| status(path, Path::metadata)))
        .method("lstat", action(|path| status(path, Path::symlink_metadata)))
        .method("mkdir", query(|path| on_disk(path).and_then(fs::create_dir_all).is_ok()))
        .method("mkdir_exclusive", action(make_directory_exclusively))
        .method("remove", query(|path| remove(path).is_ok()))
        .method("remove_tree", query(|path| writable(path).and_then(fs::remove_dir_all).is_ok()))
        .method("touch", |this, args| {
            let ([], path) = (args.exactly()?, own_path(this));
            touch(&path).map(|()| this.clone()).map_err(failure_at(&path))
        })
        .method("touchpath", action(touch_with_parents))
        .method("chmod", modes::chmod)
}

fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(writable(path)?).or_else(|_| fs::remove_dir(path))
}

fn describe_size(bytes: u64) -> String {
    let units = [(40, "TiB"), (30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|(bits, _)| bytes >> bits > 0) {
        Some((bits, unit)) => format!("{:.1}{unit}", bytes as f64 / f64::from(bits).exp2()),
        None => format!("{bytes}B"),
    }
}

fn status(path: &Path, look: fn(&Path) -> io::Result<Metadata>) -> io::Result<Dict> {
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
    Ok(status)
}

fn make_directory_exclusively(path: &Path) -> io::Result<bool> {
    match fs::create_dir(on_disk(path)?) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

fn touch(path: &Path) -> io::Result<()> {
    let path = or_current(writable(path)?);
    if path.exists() { set_to_now(path) } else { replace::append(path, b"") }
}

/// Unlike setting a given time, this is allowed to all who may write to the file.
#[cfg(unix)]
fn set_to_now(path: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, Timespec, Timestamps, UTIME_NOW, utimensat};

    let now = Timespec { tv_sec: 0, tv_nsec: UTIME_NOW };
    let times = Timestamps { last_access: now, last_modification: now };
    Ok(utimensat(CWD, path, &times, AtFlags::empty())?)
}

#[cfg(not(unix))]
fn set_to_now(path: &Path) -> io::Result<()> {
    let now = std::time::SystemTime::now();
    let times = fs::FileTimes::new().set_accessed(now).set_modified(now);
    fs::File::options().append(true).open(path)?.set_times(times)
}

fn touch_with_parents(path: &Path) -> io::Result<()> {
    writable(path)?.parent().map_or(Ok(()), fs::create_dir_all)?;
    touch(path)
}
