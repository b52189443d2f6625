//! What a crate's `Cargo.toml` must say for its scripts to use standard modules.

use std::collections::BTreeSet;

/// The keys of a dependency that say where it comes from.
const SOURCE_KEYS: [&str; 8] =
    ["branch", "git", "path", "registry", "rev", "tag", "version", "workspace"];

/// A feature that a script needs. Only rustc can tell whether it is on, since any crate in the
/// build may have asked for it.
pub struct Requirement {
    /// The macro in `zuzu_std::require` that fails the build unless it is.
    pub check: String,
    pub complaint: String,
}

/// What to check for `features`, or the complaint that the crate whose `manifest` this is does not
/// depend on `zuzu-std` at all. One that cannot be read is empty.
pub fn require(features: &BTreeSet<String>, manifest: &str) -> Result<Vec<Requirement>, String> {
    if features.is_empty() {
        return Ok(Vec::new());
    }
    let line = dependency(features, manifest);
    let mut settings = manifest.lines().filter(|line| !line.trim_start().starts_with('#'));
    if !manifest.is_empty() && !settings.any(|line| line.replace('_', "-").contains("zuzu-std")) {
        return Err(format!(
            "the script imports standard modules; add this to [dependencies] in Cargo.toml:\n{line}"
        ));
    }
    let check = |feature: &String| {
        let complaint = format!(
            "the script needs the feature `{feature}` of zuzu-std; in Cargo.toml, write:\n{line}"
        );
        Requirement { check: feature.replace('-', "_"), complaint }
    };
    Ok(features.iter().map(check).collect())
}

/// The line for `zuzu-std`: from where the crate has it or else the runtime, and with the features
/// that it has already.
fn dependency(features: &BTreeSet<String>, manifest: &str) -> String {
    let (present, runtime) = (entry(manifest, "zuzu-std"), entry(manifest, "zuzu-runtime"));
    let is_source = |setting: &&str| {
        setting.split_once('=').is_some_and(|(key, _)| SOURCE_KEYS.contains(&key.trim()))
    };
    let settings = present.or(runtime).unwrap_or_default().split(['{', ',', '}']).map(str::trim);
    let mut source = settings.filter(is_source).collect::<Vec<_>>().join(", ");
    if source.is_empty() {
        source = format!("version = {:?}", env!("CARGO_PKG_VERSION"));
    }
    let listed = present.and_then(|entry| entry.split(['[', ']']).nth(1)).unwrap_or_default();
    let listed = listed.split('"').skip(1).step_by(2);
    let all: BTreeSet<&str> = listed.chain(features.iter().map(String::as_str)).collect();
    let source = source.replace("runtime-crate", "std-crate");
    format!("zuzu-std = {{ {source}, features = {:?} }}", Vec::from_iter(all))
}

/// What follows `name =` or `name.`, on its line.
fn entry<'a>(manifest: &'a str, name: &str) -> Option<&'a str> {
    manifest.lines().find_map(|line| {
        line.trim_start().strip_prefix(name)?.trim_start().strip_prefix(['=', '.'])
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_line_to_add_follows_what_the_manifest_has() {
        for (manifest, line) in [
            (
                r#"zuzu-runtime = { git = "https://example.org/z", tag = "v1", features = ["macro"] }"#,
                r#"git = "https://example.org/z", tag = "v1", features = ["io"]"#,
            ),
            (
                r#"zuzu-runtime = { path = "../z/runtime-crate" }"#,
                r#"path = "../z/std-crate", features = ["io"]"#,
            ),
            ("zuzu-runtime.workspace = true", r#"workspace = true, features = ["io"]"#),
            (
                r#"zuzu-std = { version = "0.3", features = ["time", "db"] }"#,
                r#"version = "0.3", features = ["db", "io", "time"]"#,
            ),
        ] {
            let written = super::dependency(&["io".into()].into(), manifest);
            assert_eq!(written, format!("zuzu-std = {{ {line} }}"));
        }
    }
}
