//! The text of generated `Cargo.toml` files.

use std::collections::BTreeSet;
use std::iter::once;

use super::carried;
use crate::output::MARK;

/// What makes an executable small and quick to start. Script errors are values, not panics.
pub const RELEASE: &str = "panic = \"abort\"\nstrip = true\n";

/// What makes it fast. Optimising at link time is left out: it would take seconds on every build,
/// where this takes under one.
pub const OPTIMISED: &str = "codegen-units = 1\n";

/// Code longer than this is mostly cold, and is quicker to compile for size.
const MAX_BYTES_FOR_SPEED: usize = 100_000;

/// The settings that shorten the wait for a `run`, for a package with this much Rust.
pub fn for_run(package: &str, bytes: usize) -> String {
    let level = if bytes > MAX_BYTES_FOR_SPEED { "\"s\"" } else { "3" };
    format!("\n[profile.release.package.{package}]\nopt-level = {level}\n{OPTIMISED}")
}

/// A program's manifest. It ends inside `[dependencies]`, for the caller to add to.
///
/// It is the root of its own workspace, so that cargo looks for none in the folders above.
pub fn program(name: &str, features: &BTreeSet<String>) -> String {
    root(name, features, None)
}

/// The same for a project, whose copies of the crates document what its code uses.
pub fn project(name: &str, features: &BTreeSet<String>) -> String {
    root(name, features, Some("project"))
}

/// `shared` is a feature to turn on in both crates.
fn root(name: &str, features: &BTreeSet<String>, shared: Option<&str>) -> String {
    let zuzu = carried::FOLDER;
    let runtime_features = toml::Value::from(Vec::from_iter(once("allocator").chain(shared)));
    let mut text = format!(
        r#"# {MARK}

[workspace]
exclude = ["{zuzu}"]

{package}
[dependencies]
zuzu-runtime = {{ path = "{zuzu}/runtime-crate", default-features = false, features = {runtime_features} }}
"#,
        package = package(name)
    );
    if !features.is_empty() {
        let features = features.iter().map(String::as_str).chain(shared);
        let features = toml::Value::from(Vec::from_iter(features));
        text += &format!("zuzu-std = {{ path = \"{zuzu}/std-crate\", features = {features} }}\n");
    }
    text
}

/// The manifest of a program's imported modules, two folders below the program's own.
/// It names no features: the program's are in force for both.
pub fn modules(uses_std: bool) -> String {
    let zuzu = carried::FOLDER;
    let mut text = package("modules") + "\n[dependencies]\n";
    text += &format!(
        "zuzu-runtime = {{ path = \"../../{zuzu}/runtime-crate\", default-features = false }}\n"
    );
    if uses_std {
        text += &format!("zuzu-std = {{ path = \"../../{zuzu}/std-crate\" }}\n");
    }
    text
}

fn package(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n")
}
