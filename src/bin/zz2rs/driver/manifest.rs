//! The text of generated `Cargo.toml` files.

use std::collections::BTreeSet;

use zuzu_compiler::ir::REGEXPS;

use super::carried;
use crate::output::MARK;

/// What makes an executable small and fast. Script errors are values, not panics. Optimising at link
/// time is left out: it would take seconds on every build, where this takes under one.
const SETTINGS: &str = "panic = \"abort\"\nstrip = true\ncodegen-units = 1\n";

/// The profile of an executable and of its libraries.
pub fn release_profile(features: &BTreeSet<String>) -> String {
    let mut text = format!("\n[profile.release]\n{SETTINGS}");
    // SQLite is slow to compile at level 3, and slow to run at level "s".
    if features.contains("db") {
        text += "\n[profile.release.package.libsqlite3-sys]\nopt-level = 2\n";
    }
    text
}

/// Code longer than this is mostly cold, and is quicker to compile for size.
const MAX_BYTES_FOR_SPEED: usize = 100_000;

/// A module with more Rust than this repays being compiled beside the others.
const MIN_BYTES_FOR_UNIT: usize = 20_000;

/// The settings that shorten the wait for a `run`, for a package whose Rust modules are so long.
pub fn for_run(package: &str, lengths: &[usize]) -> String {
    let level = if lengths.iter().sum::<usize>() > MAX_BYTES_FOR_SPEED { "\"s\"" } else { "3" };
    let units = lengths.iter().filter(|&&bytes| bytes > MIN_BYTES_FOR_UNIT).count().max(1);
    format!("\n[profile.release.package.{package}]\nopt-level = {level}\ncodegen-units = {units}\n")
}

/// A program's manifest. It ends inside `[dependencies]`, for the caller to add to.
///
/// It is the root of its own workspace, so that cargo looks for none in the folders above.
pub fn program(name: &str, features: &BTreeSet<String>) -> String {
    root(name, features, None)
}

/// The same for a project, which has the whole runtime, and whose copies of the crates document
/// what its code uses.
pub fn project(name: &str, features: &BTreeSet<String>) -> String {
    let features = features | &BTreeSet::from([REGEXPS.into()]);
    root(name, &features, Some("project")) + &release_profile(&features)
}

/// `shared` is a feature to turn on in both crates.
fn root(name: &str, features: &BTreeSet<String>, shared: Option<&str>) -> String {
    let zuzu = carried::FOLDER;
    let shared = Vec::from_iter(shared);
    let of_runtime = [&["allocator"], &*shared].concat();
    let of_std = [Vec::from_iter(std_features(features)), shared].concat();
    format!(
        "# {MARK}\n\n[workspace]\nexclude = [\"{zuzu}\"]\n\n{}\n{}",
        package(name),
        dependencies(zuzu, features, of_runtime, of_std)
    )
}

/// The manifest of a program's imported modules, two folders below the program's own.
/// It names no features: the program's are in force for both.
pub fn modules(features: &BTreeSet<String>) -> String {
    let zuzu = format!("../../{}", carried::FOLDER);
    package("modules") + "\n" + &dependencies(&zuzu, features, Vec::new(), Vec::new())
}

/// The crates in the folder `zuzu` that a program with `features` needs.
fn dependencies(
    zuzu: &str,
    features: &BTreeSet<String>,
    of_runtime: Vec<&str>,
    of_std: Vec<&str>,
) -> String {
    let is_core_enough = features.is_empty();
    let source = match is_core_enough {
        true => format!("package = \"zuzu-runtime-core\", path = \"{zuzu}/runtime-crate/core\""),
        false => format!("path = \"{zuzu}/runtime-crate\", default-features = false"),
    };
    let [of_runtime, of_std] = [of_runtime, of_std].map(toml::Value::from);
    let mut text =
        format!("[dependencies]\nzuzu-runtime = {{ {source}, features = {of_runtime} }}\n");
    if std_features(features).next().is_some() {
        text += &format!("zuzu-std = {{ path = \"{zuzu}/std-crate\", features = {of_std} }}\n");
    }
    text
}

fn std_features(features: &BTreeSet<String>) -> impl Iterator<Item = &str> {
    features.iter().map(String::as_str).filter(|&feature| feature != REGEXPS)
}

fn package(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n")
}
