//! Noticing that the Rust toolchain has changed, without running it.
//!
//! `rustc --version` alone would take longer than all else that a cached run does.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::digest::Digest;

/// The variables that choose a compiler or change what it makes.
const VARIABLES: [&str; 5] =
    ["RUSTUP_TOOLCHAIN", "RUSTC", "RUSTFLAGS", "CARGO_BUILD_RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS"];

/// The size and date of a file, which change when it is replaced.
#[derive(Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp(u64, SystemTime);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self(metadata.len(), metadata.modified().ok()?))
    }
}

/// A digest of all that decides which rustc cargo would run, and how. `None` if there is no rustc.
pub fn identify() -> Option<Digest> {
    let rustc = format!("rustc{}", env::consts::EXE_SUFFIX);
    let path = env::var_os("PATH")?;
    let on_path = env::split_paths(&path).find_map(|folder| Stamp::of(&folder.join(&rustc)))?;

    let mut files = Vec::new();
    if let Some(cargo) = home("CARGO_HOME", ".cargo") {
        files.push(cargo.join("config.toml"));
    }
    // Under rustup the rustc on the path is a proxy, which stays as it is through an update.
    if let Some(rustup) = home("RUSTUP_HOME", ".rustup") {
        files.push(rustup.join("settings.toml"));
        let installed = fs::read_dir(rustup.join("toolchains")).into_iter();
        let installed = installed.flatten().flatten();
        files.extend(installed.map(|toolchain| toolchain.path().join("bin").join(&rustc)));
    }
    let mut stamps: Vec<_> = files.iter().filter_map(|file| Stamp::of(file)).collect();
    stamps.sort();
    let is_of_profile = |name: &OsString| name.as_encoded_bytes().starts_with(b"CARGO_PROFILE_");
    let profile = BTreeMap::from_iter(env::vars_os().filter(|(name, _)| is_of_profile(name)));
    Some(Digest::of(&(on_path, stamps, VARIABLES.map(env::var_os), profile)))
}

fn home(variable: &str, default: &str) -> Option<PathBuf> {
    let chosen = env::var_os(variable).map(PathBuf::from);
    chosen.or_else(|| Some(env::home_dir()?.join(default)))
}
