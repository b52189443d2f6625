//! Cargo packages of generated code. All the tests build theirs in one folder, with the same
//! settings, so that the libraries are compiled once.

use std::fs;
use std::path::Path;
use std::process::Command;

/// All that these packages can need of `zuzu-std`.
const FEATURES: [&str; 10] = [
    "data-json",
    "eval",
    "internals",
    "io",
    "math",
    "path-zz",
    "string",
    "task",
    "test-more",
    "worker",
];

/// Where cargo puts what it builds.
pub const TARGET: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/packages");

/// Makes `folder` a package that depends on the project's runtime and library.
pub fn write_manifest(folder: &Path, name: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (runtime, std) = (root.join("runtime-crate"), root.join("std-crate"));
    let manifest = format!(
        "[workspace]
        [package]
        name = '{name}'
        edition = '2024'
        [dependencies]
        zuzu-runtime.path = {runtime:?}
        zuzu-std = {{ path = {std:?}, features = {FEATURES:?} }}"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

/// Cargo, in the package at `folder`. Its builds are not optimised, so they check for overflow.
pub fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.arg("--quiet").current_dir(folder).envs([
        ("CARGO_TARGET_DIR", TARGET),
        ("CARGO_INCREMENTAL", "0"),
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
        ("CARGO_PROFILE_DEV_PANIC", "abort"),
    ]);
    command
}
