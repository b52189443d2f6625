//! Files and directories that last as long as the `Path` that owns them.

use std::any::Any;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::Builder;
use zuzu_runtime::prelude::*;

use super::{Resources, failure_at, path_argument, path_value};
use crate::system::arguments::Options;

/// Deletes an entry when it is dropped.
type Guard = Box<dyn Any>;

thread_local! {
    /// The guards are kept here and not in their owners, because the end of a thread drops these,
    /// while an owner that is in a global or a cycle is never dropped.
    static GUARDS: RefCell<BTreeMap<PathBuf, Guard>> = RefCell::default();
}

/// The ownership of a temporary entry.
pub struct Temporary(PathBuf);

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = GUARDS.try_with(|guards| guards.borrow_mut().remove(&self.0));
    }
}

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .static_method("tempfile", |_, args| create(args, ".tmp", file))
        .static_method("tempdir", |_, args| create(args, ".d", directory))
        .method("__demolish__", |this, args| {
            let [] = args.exactly()?;
            this.expect_native::<Resources>("Path")?.temporary.take();
            Ok(Value::NULL)
        })
}

fn file(builder: &mut Builder, parent: &Path) -> io::Result<(PathBuf, Guard)> {
    let guard = builder.tempfile_in(parent)?.into_temp_path();
    Ok((guard.to_path_buf(), Box::new(guard)))
}

fn directory(builder: &mut Builder, parent: &Path) -> io::Result<(PathBuf, Guard)> {
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let guard = builder.tempdir_in(parent)?;
    Ok((guard.path().to_owned(), Box::new(guard)))
}

fn create(
    args: Args,
    default_suffix: &str,
    make: fn(&mut Builder, &Path) -> io::Result<(PathBuf, Guard)>,
) -> Result<Value> {
    let ([], [options]) = args.with_optional()?;
    let options = Options::new(options);
    let prefix = options.text("prefix")?.unwrap_or_else(|| text!("zuzu-"));
    let suffix = options.text("suffix")?.unwrap_or_else(|| default_suffix.into());
    let parent = options.get("dir").map_or(Ok(std::env::temp_dir()), |dir| path_argument(&dir))?;

    let mut builder = Builder::new();
    builder.prefix(prefix.as_str()).suffix(suffix.as_str()).rand_bytes(12);
    let (path, guard) = make(&mut builder, &parent).map_err(failure_at(&parent))?;
    GUARDS.with_borrow_mut(|guards| guards.insert(path.clone(), guard));
    let owner = path_value(path.clone());
    owner.expect_native::<Resources>("Path")?.temporary.replace(Some(Temporary(path)));
    Ok(owner)
}
