//! From generated Rust to an executable, by way of cargo and the cache.
//!
//! Finding an executable takes no lock and starts no process, and trusts nothing that it has not
//! checked against a [`receipt`]. Building one holds the cache's only lock; cargo would let one
//! build at a time into the shared target folder anyway.

mod cache;
mod cargo;
mod carried;
mod digest;
mod embedded;
mod job;
mod libraries;
mod manifest;
mod platform;
pub mod project;
mod receipt;
mod ticket;
mod toolchain;
mod workspace;

use std::env;
use std::hash::Hash;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::ProgressBar;

use self::cache::Cache;
pub use self::cargo::BuildFailure;
pub use self::digest::Digest;
pub use self::embedded::Embedded;
pub use self::job::{Job, Packaging, Profile};
use self::libraries::Features;
pub use self::platform::Platform;
use self::receipt::Store;
pub use self::receipt::{Built, Origin};
use self::ticket::Ticket;
pub use self::toolchain::{Stamp, has_toolchain};
use self::workspace::Workspace;
use crate::files;

pub struct Driver {
    cache: Cache,
    store: Store,
    /// Stands for the compiler and the sources that it carries, which are too large to hash on
    /// every run.
    zz2rs: Option<Stamp>,
    toolchain: Option<Digest>,
    is_compiling_libraries: AtomicBool,
}

impl Driver {
    pub fn open() -> Result<Self> {
        let cache = Cache::open()?;
        let zz2rs = env::current_exe().context("cannot find the zz2rs executable")?;
        let toolchain = toolchain::identify();
        Ok(Self {
            store: Store::new(cache.programs(), toolchain),
            cache,
            zz2rs: Stamp::of(&zz2rs),
            toolchain,
            is_compiling_libraries: AtomicBool::new(false),
        })
    }

    /// The name in the cache of what this zz2rs builds from `request`.
    pub fn key(&self, request: &impl Hash) -> Digest {
        Digest::of(&(&self.zz2rs, request))
    }

    /// The executable that was built under `key`, if it is intact and up to date.
    pub fn find(&self, key: &Digest) -> Option<Built> {
        self.store.find(key)
    }

    /// Builds `job` and stores it under `key`, unless another process got there first.
    pub fn build(&self, key: &Digest, job: &Job, origin: Origin) -> Result<Built> {
        let progress = spinner();
        progress.set_message("Waiting for another build");
        let lock = self.cache.lock()?;
        if let Some(built) = self.find(key) {
            return Ok(built);
        }
        progress.set_message(format!("Building {}", job.name));
        let show = |step: &str| {
            progress.set_message(format!("Building {}: {step}", job.name));
            let is_own = ["compiling modules", "compiling script"].contains(&step);
            self.is_compiling_libraries.store(step.starts_with("compiling") && !is_own, Relaxed);
        };
        let executable = self.workspace().build(job, &lock, &show)?;
        let built = self.store.add(key, &files::read(&executable)?, origin)?;
        self.cache.trim(&lock)?;
        Ok(built)
    }

    /// Whether that is what a [`build`](Self::build) on another thread is doing.
    pub fn is_compiling_libraries(&self) -> bool {
        self.is_compiling_libraries.load(Relaxed)
    }

    /// Whether a script that needs these features could be run without compiling a library.
    pub fn has_libraries(&self, features: &Features) -> bool {
        self.workspace().has_libraries(features)
    }

    /// Makes `edit` the one of `script` to build in the background, unless it is being built.
    pub fn take_ticket(&self, script: &impl Hash, edit: &impl Hash) -> Result<Option<Ticket>> {
        Ticket::take(self.cache.tickets().join(Digest::of(script).to_string()), self.key(edit))
    }

    fn workspace(&self) -> Workspace {
        Workspace::new(self.cache.workspace(), self.toolchain)
    }

    pub fn clean(&self) -> Result<()> {
        self.cache.clear(&self.cache.lock()?)
    }
}

/// Draws only on a terminal, and is wiped when dropped.
fn spinner() -> ProgressBar {
    let spinner = ProgressBar::new_spinner();
    spinner.enable_steady_tick(Duration::from_millis(100));
    spinner
}
