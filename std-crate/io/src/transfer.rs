//! Copying and moving.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::replace::{Contents, replace};
use super::store::{self, on_disk, writable};
use super::{own_path, path_argument, path_value};

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("copy", |this, args| transfer(this, args, "copy", copy))
        .method("move", |this, args| transfer(this, args, "move", relocate))
}

/// Gives the destination.
fn transfer(
    this: &Value,
    args: Args,
    verb: &str,
    carry: fn(&Path, &Path) -> io::Result<()>,
) -> Result<Value> {
    let [destination] = args.exactly()?;
    let (from, to) = (own_path(this), path_argument(destination)?);
    // The destination may be standard output.
    output::flush();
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
    let source = from.metadata()?;
    if !source.is_file() {
        return Err(io::Error::other("the source is not a plain file"));
    }
    expect_distinct(from, to)?;
    replace(on_disk(to)?, &Contents::Copy(&File::open(from)?, &source))
}

fn relocate(from: &Path, to: &Path) -> io::Result<()> {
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

fn expect_distinct(from: &Path, to: &Path) -> io::Result<()> {
    match identity(from).is_some_and(|it| Some(it) == identity(to)) {
        true => Err(io::Error::other("they are the same file")),
        false => Ok(()),
    }
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|it| (it.dev(), it.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<std::path::PathBuf> {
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
