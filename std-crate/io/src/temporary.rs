//! Files and directories that last as long as the `Path` that owns them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path as OsPath, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tempfile::Builder;
use zuzu_runtime::cycles::Resource;
use zuzu_runtime::os_text;
use zuzu_std_core::environment;
use zuzu_std_core::prelude::*;

use super::{Name, Path, Resources, failure_at};

/// Deletes an entry when it is dropped.
type Guard = Box<dyn Send>;

/// The entries of a thread, and of the workers that descend from it.
///
/// The guards are kept here and not in their owners, because the end of that thread drops these,
/// while an owner that is in a global, or in a message that nothing reads, is never dropped.
#[derive(Clone, Default)]
pub struct Temporaries(Arc<Mutex<BTreeMap<PathBuf, Guard>>>);

struct Membership {
    temporaries: Temporaries,
    is_founder: bool,
}

thread_local! {
    static MEMBERSHIP: OnceCell<Membership> = const { OnceCell::new() };
}

impl Drop for Membership {
    fn drop(&mut self) {
        if self.is_founder {
            self.temporaries.guards().clear();
        }
    }
}

impl Temporaries {
    pub fn of_thread() -> Self {
        let found = || Membership { temporaries: Self::default(), is_founder: true };
        MEMBERSHIP.with(|membership| membership.get_or_init(found).temporaries.clone())
    }

    /// Makes them those of this thread too, which is a new worker's.
    pub fn share(self) {
        MEMBERSHIP.with(|it| _ = it.set(Membership { temporaries: self, is_founder: false }));
    }

    fn guards(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Guard>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A temporary entry, which is deleted when nothing has a claim on it any more.
struct Entry {
    path: PathBuf,
    among: Temporaries,
}

impl Entry {
    fn delete(&self) {
        let guard = self.among.guards().remove(&self.path);
        drop(guard);
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        self.delete();
    }
}

/// What the `Path` of a temporary entry shares with its copies on other threads.
struct Ownership(Arc<Entry>);

impl Drop for Ownership {
    /// In `Path.tempdir().child("a")` the owner goes before the directory can be used. So one that
    /// is still empty is left to the paths inside it.
    fn drop(&mut self) {
        if !self.0.path.read_dir().is_ok_and(|mut list| list.next().is_none()) {
            self.0.delete();
        }
    }
}

/// The hold that a `Path` has on a temporary entry: as its owner, or as a path inside it.
#[derive(Clone)]
pub struct Claim {
    entry: Arc<Entry>,
    _ownership: Option<Arc<Ownership>>,
}

impl Claim {
    /// One like that of `path`, if it is a `Path` and has one.
    pub fn of(path: &Value) -> Option<Claim> {
        path.native::<Resources>()?.claim.borrow().as_ref().map(|(claim, _)| claim.clone())
    }

    pub fn give_to(self, path: &Value) {
        if let Some(resources) = path.native::<Resources>() {
            resources.claim.replace(Some((self, Resource::open())));
        }
    }
}

/// Gives `child` a claim on the temporary directory that `parent` has one on, if there is one.
pub fn share_claim(parent: &Value, child: &Value) {
    if let Some(Claim { entry, .. }) = Claim::of(parent) {
        Claim { entry, _ownership: None }.give_to(child);
    }
}

const OPTIONS: &[&str] = &["dir", "prefix", "suffix"];

#[library::methods(TEMPORARY)]
impl Path {
    /// A new file, which is deleted when this Path is released.
    #[holds_resource]
    pub fn tempfile(#[options(OPTIONS)] options: Options) -> Result<Path> {
        create(&options, ".tmp", file)
    }

    /// A new folder, which is deleted with all that is in it when this Path is released.
    #[holds_resource]
    pub fn tempdir(#[options(OPTIONS)] options: Options) -> Result<Path> {
        create(&options, ".d", directory)
    }
}

/// `__demolish__`
pub(crate) fn release(path: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    path.expect_native::<Resources>("Path")?.claim.take();
    Ok(Value::NULL)
}

fn file(builder: &mut Builder, parent: &OsPath) -> io::Result<(PathBuf, Guard)> {
    let guard = builder.tempfile_in(parent)?.into_temp_path();
    Ok((guard.to_path_buf(), Box::new(guard)))
}

fn directory(builder: &mut Builder, parent: &OsPath) -> io::Result<(PathBuf, Guard)> {
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let guard = builder.tempdir_in(parent)?;
    Ok((guard.path().to_owned(), Box::new(guard)))
}

fn create(
    options: &Options,
    default_suffix: &str,
    make: fn(&mut Builder, &OsPath) -> io::Result<(PathBuf, Guard)>,
) -> Result<Path> {
    let prefix = options.text("prefix")?.unwrap_or_else(|| text!("zuzu-"));
    let suffix = options.text("suffix")?.unwrap_or_else(|| default_suffix.into());
    let parent = match options.get("dir") {
        Some(directory) => Name::of(&directory)?,
        None => environment::get("TMPDIR")
            .map_or_else(std::env::temp_dir, |it| os_text::encode(&it).into()),
    };

    let mut builder = Builder::new();
    builder.prefix(prefix.as_str()).suffix(suffix.as_str()).rand_bytes(12);
    let (path, guard) = make(&mut builder, &parent).map_err(failure_at(&parent))?;
    let (owner, among) = (Path::from(path.clone()), Temporaries::of_thread());
    among.guards().insert(path.clone(), guard);
    let entry = Arc::new(Entry { path, among });
    Claim { _ownership: Some(Arc::new(Ownership(Arc::clone(&entry)))), entry }.give_to(&owner);
    Ok(owner)
}
