//! Which Rust toolchain there is.
//!
//! A cached run does not ask it, as `rustc --version` alone would take longer than all the rest.

use std::collections::BTreeMap;
use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use anyhow::{Result, ensure};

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
    let on_path = Stamp::of(&find("rustc")?)?;

    let mut files = Vec::from_iter(cargo_configuration());
    // Under rustup the rustc on the path is a proxy, which stays as it is through an update.
    if let Some(rustup) = home("RUSTUP_HOME", ".rustup") {
        files.push(rustup.join("settings.toml"));
    }
    files.extend(installed().map(|toolchain| toolchain.join("bin").join(&rustc)));
    let mut stamps: Vec<_> = files.iter().filter_map(|file| Stamp::of(file)).collect();
    stamps.sort();
    let is_setting = |name: &str| {
        name.starts_with("CARGO_PROFILE_")
            || name.starts_with("CARGO_TARGET_") && name.ends_with("_LINKER")
    };
    let settings = env::vars_os().filter(|(name, _)| is_setting(&name.to_string_lossy()));
    Some(Digest::of(&(on_path, stamps, VARIABLES.map(env::var_os), BTreeMap::from_iter(settings))))
}

/// Whether a build has a chance: there is a cargo, more than rustup's proxy for one, and a C compiler.
pub fn has_toolchain() -> bool {
    let is_proxy = |cargo: &Path| {
        let rustup = cargo.with_file_name(format!("rustup{}", env::consts::EXE_SUFFIX));
        Stamp::of(cargo) == Stamp::of(&rustup)
    };
    let has_cargo = find("cargo").is_some_and(|it| !is_proxy(&it) || installed().next().is_some());
    has_cargo && (cfg!(not(unix)) || env::var_os("CC").is_some() || find("cc").is_some())
}

/// What the rustc that cargo would run in `folder` prints.
pub fn rustc(folder: &Path, args: &[&str]) -> Result<String> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    let output = rustc.args(args).current_dir(folder).output()?;
    let answer = String::from_utf8(output.stdout)?;
    ensure!(output.status.success() && !answer.trim().is_empty(), "{rustc:?} failed");
    Ok(answer.trim().into())
}

/// The file of the user's own settings for cargo.
pub fn cargo_configuration() -> Option<PathBuf> {
    Some(home("CARGO_HOME", ".cargo")?.join("config.toml"))
}

pub fn find(program: &str) -> Option<PathBuf> {
    let (folders, name) = (env::var_os("PATH")?, format!("{program}{}", env::consts::EXE_SUFFIX));
    env::split_paths(&folders).map(|folder| folder.join(&name)).find(|path| path.is_file())
}

/// The folders of rustup's toolchains.
fn installed() -> impl Iterator<Item = PathBuf> {
    let folder =
        home("RUSTUP_HOME", ".rustup").and_then(|it| fs::read_dir(it.join("toolchains")).ok());
    folder.into_iter().flatten().flatten().map(|toolchain| toolchain.path())
}

fn home(variable: &str, default: &str) -> Option<PathBuf> {
    let chosen = env::var_os(variable).map(PathBuf::from);
    chosen.or_else(|| Some(env::home_dir()?.join(default)))
}
