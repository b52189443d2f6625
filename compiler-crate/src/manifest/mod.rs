//! What a crate's `Cargo.toml` must say for its scripts to use standard modules.

mod dependency;

use std::collections::BTreeSet;

use dependency::{Dependency, Manifest};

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
/// depend on `zuzu-std` at all. If the text is not a package's manifest, that too is left to rustc.
pub fn require(features: &BTreeSet<String>, manifest: &str) -> Result<Vec<Requirement>, String> {
    // A host always has the whole runtime.
    let features = &features.iter().filter(|it| *it != crate::ir::REGEXPS).cloned().collect();
    if BTreeSet::is_empty(features) {
        return Ok(Vec::new());
    }
    let library = match Manifest::parse(manifest) {
        Some(manifest) => manifest.dependency("zuzu-std").ok_or_else(|| {
            let library = manifest.dependency("zuzu-runtime").map_or_else(published, beside);
            let (table, line) = (&library.table, line(&library, features));
            format!(
                "the script imports standard modules; add this to [{table}] in Cargo.toml:\n{line}"
            )
        })?,
        None => published(),
    };
    let line = line(&library, features);
    let check = |feature: &String| {
        let complaint = format!(
            "the script needs the feature `{feature}` of zuzu-std; in Cargo.toml, write:\n{line}"
        );
        Requirement { check: feature.replace('-', "_"), complaint }
    };
    Ok(features.iter().map(check).collect())
}

/// `zuzu-std` from the registry, at this compiler's version.
fn published() -> Dependency {
    Dependency {
        table: "dependencies".into(),
        name: "zuzu-std".into(),
        settings: vec![("version".into(), format!("{:?}", env!("CARGO_PKG_VERSION")))],
        features: Vec::new(),
    }
}

/// `zuzu-std` from where the crate has the `runtime`, and in the same table.
fn beside(runtime: Dependency) -> Dependency {
    let Dependency { table, mut settings, .. } = runtime;
    settings.retain(|(key, _)| SOURCE_KEYS.contains(&key.as_str()));
    if let Some((_, path)) = settings.iter_mut().find(|(key, _)| key == "path")
        && let Some((before, after)) = path.rsplit_once("runtime-crate")
    {
        *path = format!("{before}std-crate{after}");
    }
    Dependency { table, settings, ..published() }
}

/// The line for `library`, with the `needed` features as well as those that it has.
fn line(library: &Dependency, needed: &BTreeSet<String>) -> String {
    let settings = library.settings.iter().map(|(key, value)| format!("{key} = {value}, "));
    let features = Vec::from_iter(BTreeSet::from_iter(library.features.iter().chain(needed)));
    format!("{} = {{ {}features = {features:?} }}", library.name, String::from_iter(settings))
}
