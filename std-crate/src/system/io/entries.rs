//! Making, inspecting, moving and removing files and directories.
//!
//! Scripts test the results of `mkdir`, `remove`, `remove_tree` and `chmod`, and expect `size` and
//! `touch` to be safe anywhere, so these do not throw.

use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::SystemTime;

use zuzu_runtime::prelude::*;

use super::embedded::{self, Entry};
use super::store::{self, size, writable};
use super::{action, or_current, own_path, path_argument, path_value, query};

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("exists", query(store::exists))
        .method("is_file", query(store::is_file))
        .method("is_dir", query(store::is_dir))
        .method("size", query(|path| size(path) as f64))
        .method("size_human", query(|path| describe_size(size(path))))
        .method("stat", action(|path| status(path, Path::metadata)))
        .method("lstat", action(|path| status(path, Path::symlink_metadata)))
        .method("mkdir", query(|path| fs::create_dir_all(path).is_ok()))
        .method("mkdir_exclusive", action(make_directory_exclusively))
        .method("remove", query(|path| remove(path).is_ok()))
        .method("remove_tree", query(|path| fs::remove_dir_all(path).is_ok()))
        .method("copy", |this, args| transfer(this, args, "copy", copy))
        .method("move", |this, args| transfer(this, args, "move", relocate))
        .method("touch", |this, args| {
            let [] = args.exactly()?;
            let _ = touch(&own_path(this));
            Ok(this.clone())
        })
        .method("touchpath", query(|path| drop(touch_with_parents(path))))
        .method("chmod", |this, args| {
            let [mode] = args.exactly()?;
            let changed = change_mode(or_current(&own_path(this)), mode.to_num()? as u32);
            Ok(f64::from(changed.is_ok()).into())
        })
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
    let on_disk = carried.is_none().then(|| look(or_current(path))).transpose()?;
    macro_rules! unix_fields {
        ($($field:ident)*) => {[$((stringify!($field), match &on_disk {
            #[cfg(unix)]
            Some(metadata) => std::os::unix::fs::MetadataExt::$field(metadata) as f64,
            _ => 0.0,
        })),*]};
    }
    let status = Dict::from_iter(
        unix_fields!(dev ino mode nlink uid gid rdev atime mtime ctime blksize blocks),
    );
    status.insert("size", on_disk.map_or_else(|| size(path), |metadata| metadata.len()) as f64);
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
    match fs::create_dir(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

fn touch(path: &Path) -> io::Result<()> {
    let now = SystemTime::now();
    let file = File::options().create(true).append(true).open(writable(path)?)?;
    file.set_times(FileTimes::new().set_accessed(now).set_modified(now))
}

fn touch_with_parents(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    touch(path)
}

#[cfg(unix)]
fn change_mode(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(writable(path)?, std::os::unix::fs::PermissionsExt::from_mode(mode))
}

#[cfg(not(unix))]
fn change_mode(_: &Path, _: u32) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

/// Copies or moves, and gives the destination.
fn transfer(
    this: &Value,
    args: Args,
    verb: &str,
    carry: fn(&Path, &Path) -> io::Result<()>,
) -> Result<Value> {
    let [destination] = args.exactly()?;
    let (from, to) = (own_path(this), path_argument(destination)?);
    carry(&from, &to).map_err(|error| {
        Thrown::new(format!(
            "IOError: cannot {verb} {} to {}: {error}",
            from.display(),
            to.display()
        ))
    })?;
    Ok(path_value(to))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if let Some(bytes) = store::carried(from)? {
        return store::write(to, bytes);
    }
    // Copying starts by emptying the destination.
    if Some(from.canonicalize()?) == to.canonicalize().ok() {
        return Err(io::Error::other("they are the same file"));
    }
    fs::copy(from, writable(to)?).map(drop)
}

fn relocate(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(writable(from)?, writable(to)?) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices && from.is_file() => {
            copy(from, to).and_then(|()| fs::remove_file(from))
        }
        outcome => outcome,
    }
}
