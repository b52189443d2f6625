//! The one cargo project in the cache, which is rewritten for each build.
//!
//! ```text
//! Cargo.toml, Cargo.lock
//! src/<digest>/        the program being built
//! modules/<digest>/    each set of imported modules seen so far
//! zuzu/                the carried sources
//! libraries.json       the features that zuzu-std has been compiled with
//! target/
//! ```
//!
//! Every build shares `target/`, so a dependency is compiled once, even across versions of zz2rs.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use super::cache::Lock;
use super::cargo::{self, BuildFailure};
use super::carried::{self, Carried};
use super::digest::Digest;
use super::job::{Job, Profile};
use super::libraries::{Features, Libraries};
use super::manifest;
use crate::files;

const LIBRARIES: &str = "libraries.json";

pub struct Workspace {
    root: PathBuf,
    toolchain: Option<Digest>,
}

impl Workspace {
    pub fn new(root: PathBuf, toolchain: Option<Digest>) -> Self {
        Self { root, toolchain }
    }

    pub fn has_libraries(&self, features: &Features) -> bool {
        Carried::unpack().is_ok_and(|carried| self.libraries(&carried).have(features))
    }

    /// Builds `job`, and returns its executable, which the next build overwrites.
    pub fn build(&self, job: &Job, lock: &Lock, show: cargo::Progress<'_>) -> Result<PathBuf> {
        let was_used = self.root.join("target").exists();
        match self.attempt(job, lock, show) {
            Err(error) if was_used && error.downcast_ref().is_some_and(BuildFailure::is_damage) => {
                files::remove(&self.root)?;
                self.attempt(job, lock, show)
            }
            outcome => outcome,
        }
    }

    fn attempt(&self, job: &Job, lock: &Lock, show: cargo::Progress<'_>) -> Result<PathBuf> {
        let carried = Carried::unpack()?;
        carried.write(&self.root)?;

        // A shipped program gets its own features only, so that it carries nothing else. What is
        // compiled for another machine spares no wait on this one.
        let mut libraries = self.libraries(&carried);
        let features = match job.profile {
            Profile::Run | Profile::Test if job.platform.target.is_none() => {
                libraries.choose(&job.features, job.modules.as_ref().map(Digest::of))
            }
            _ => job.features.clone(),
        };
        self.write_package(job, &features)?;

        let executable = cargo::build(&self.root, job, lock, show)?;
        // Only after success, so that a module that cannot be built here does not stop the others.
        self.write(LIBRARIES, serde_json::to_vec(&libraries)?)?;
        Ok(executable)
    }

    fn libraries(&self, carried: &Carried) -> Libraries {
        let json = fs::read(self.root.join(LIBRARIES)).unwrap_or_default();
        Libraries::read(&json, Digest::of(&(carried.digest(), self.toolchain)))
    }

    fn write_package(&self, job: &Job, features: &Features) -> Result<()> {
        // Cargo judges by dates, which can be too coarse to tell two programs apart. It does
        // notice a new path.
        let src = format!("src/{}", Digest::of(&job.sources));
        files::remove(&self.root.join("src"))?;
        for (name, rust) in &job.sources {
            self.write(&format!("{src}/{name}"), rust)?;
        }

        let mut manifest = manifest::program("script", features);
        if let Some(rust) = &job.modules {
            let folder = format!("modules/{}", Digest::of(rust));
            let own_manifest = manifest::modules(features);
            self.write(&format!("{folder}/Cargo.toml"), own_manifest)?;
            self.write(&format!("{folder}/src/lib.rs"), rust)?;
            manifest += &format!("modules = {{ path = \"{folder}\" }}\n");
        }
        manifest += &format!("\n[[bin]]\nname = \"script\"\npath = \"{src}/main.rs\"\n");
        manifest += &manifest::release_profile(features);
        manifest += &format!("\n[profile.{}]\ninherits = \"release\"\n", cargo::PROFILE);
        manifest += &match job.profile {
            Profile::Test => "\n[profile.release.package.script]\nopt-level = 0\n".into(),
            Profile::Run => {
                let code = job.sources.iter().filter(|(name, _)| name != "main.rs");
                let script = code.map(|(_, rust)| rust.len()).sum();
                let modules =
                    job.modules.iter().map(|_| manifest::for_run("modules", &job.module_lengths));
                manifest::for_run("script", &[script]) + &String::from_iter(modules)
            }
            Profile::Ship => String::new(),
        };
        if job.platform.has_debug_info {
            manifest += "\n[profile.release.package.script]\nstrip = false\ndebug = \"limited\"\n";
        }
        self.write("Cargo.toml", manifest)?;
        self.write("Cargo.lock", carried::LOCK_FILE)
    }

    fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        files::update(&self.root.join(path), contents.as_ref())
    }
}
