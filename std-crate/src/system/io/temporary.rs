//! Files and directories that last as long as the `Path` that owns them.

use std::any::Any;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use tempfile::Builder;
use zuzu_runtime::prelude::*;

use super::{Resources, failure_at, path_argument, path_value};
use crate::system::arguments::Options;
use crate::system::environment;

/// Deletes an entry when it is dropped.
type Guard = Box<dyn Any>;

thread_local! {
    /// The guards are kept here and not in their owners, because the end of a thread drops these,
    /// while an owner that is in a global or a cycle is never dropped.
    static GUARDS: RefCell<BTreeMap<PathBuf, Guard>> = RefCell::default();
}

/// A temporary entry, which is deleted when nothing has a claim on it any more.
struct Entry(PathBuf);

impl Entry {
    fn delete(&self) {
        let _ = GUARDS.try_with(|guards| guards.borrow_mut().remove(&self.0));
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        self.delete();
    }
}

/// The hold that a `Path` has on a temporary entry: as its owner, or as a path inside it.
pub struct Claim {
    entry: Rc<Entry>,
    is_owner: bool,
}

impl Drop for Claim {
    /// In `Path.tempdir().child("a")` the owner goes before the directory can be used. So one that
    /// is still empty is left to the paths inside it.
    fn drop(&mut self) {
        if self.is_owner && !self.entry.0.read_dir().is_ok_and(|mut list| list.next().is_none()) {
            self.entry.delete();
        }
    }
}

/// Gives `child` a claim on the temporary directory that `parent` has one on, if there is one.
pub fn share_claim(parent: &Value, child: &Value) {
    if let Some((parent, child)) = parent.native::<Resources>().zip(child.native::<Resources>())
        && let Some(claim) = &*parent.claim.borrow()
    {
        child.claim.replace(Some(Claim { entry: Rc::clone(&claim.entry), is_owner: false }));
    }
}

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .static_method("tempfile", |_, args| create(args, ".tmp", file))
        .static_method("tempdir", |_, args| create(args, ".d", directory))
        .demolished_on_request(|this, args| {
            let [] = args.exactly()?;
            this.expect_native::<Resources>("Path")?.claim.take();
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
    let parent = match options.get("dir") {
        Some(directory) => path_argument(&directory)?,
        None => environment::get("TMPDIR").map_or_else(std::env::temp_dir, PathBuf::from),
    };

    let mut builder = Builder::new();
    builder.prefix(prefix.as_str()).suffix(suffix.as_str()).rand_bytes(12);
    let (path, guard) = make(&mut builder, &parent).map_err(failure_at(&parent))?;
    GUARDS.with_borrow_mut(|guards| guards.insert(path.clone(), guard));
    let owner = path_value(path.clone());
    let claim = Claim { entry: Rc::new(Entry(path)), is_owner: true };
    owner.expect_native::<Resources>("Path")?.claim.replace(Some(claim));
    Ok(owner)
}
