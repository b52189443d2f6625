//! What the command makes of a `zuzu-distribution.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use serde::Deserialize;
use walkdir::{DirEntry, WalkDir};
use zuzu_compiler::bundled;
use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::files::{self, Distribution, FileLoader, MANIFEST};
use zuzu_compiler::loader::Loader;
use zuzu_compiler::source::{Source, Span};

use crate::report::Rejected;
use crate::script;

/// The part of a manifest that matters here.
#[derive(Deserialize)]
struct Manifest {
    /// The least version of each module.
    #[serde(default)]
    dependencies: BTreeMap<String, String>,
}

/// Finds the modules for a script. A faulty manifest is left for `check` to report, since the
/// script needs only to know where it is.
pub fn loader(script: &Path, include_dirs: &[PathBuf]) -> FileLoader {
    let distribution = Distribution::of(script);
    let mut loader = FileLoader::within(distribution.as_ref(), include_dirs);
    if let Some(Ok((source, manifest))) = distribution.map(|it| read(&it.manifest())) {
        for (module, version) in manifest.dependencies {
            let needed = if version == "0" { "it".into() } else { format!("version {version}") };
            let advice = format!("{} depends on {needed}: {}", source.name(), remedy(&module));
            loader.advise(module, advice);
        }
    }
    loader
}

/// The names of the modules in `include_dirs` and in the script's distribution, but for hidden ones.
pub fn own_modules(script: &Path, include_dirs: &[PathBuf]) -> BTreeSet<String> {
    let of_distribution = Distribution::of(script).into_iter().flat_map(|it| it.module_folders());
    let is_shown = |entry: &DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    let modules_in = |folder: PathBuf| {
        let walk = WalkDir::new(&folder).min_depth(1).follow_links(true).into_iter();
        let found = walk.filter_entry(is_shown).flatten().filter(|it| it.file_type().is_file());
        found.filter_map(move |file| files::module_at(file.path().strip_prefix(&folder).ok()?))
    };
    include_dirs.iter().cloned().chain(of_distribution).flat_map(modules_in).collect()
}

fn remedy(module: &str) -> &'static str {
    match bundled::upstream_modules().any(|known| known == module) {
        true => "get it with `zz2rs stdlib install`",
        false => "install it with zuzuzoo, or add its folder with -I or ZUZULIB",
    }
}

/// Changes to the root of the distribution that the current folder is in, for a command that is
/// given no path.
pub fn enter() -> Result<()> {
    let distribution = Distribution::of(Path::new(".")).with_context(|| {
        format!("name a file or a folder, since there is no {MANIFEST} here or above")
    })?;
    let root = Path::new(".").join(distribution.root());
    env::set_current_dir(&root).with_context(|| format!("cannot change to {}", root.display()))
}

/// Warns of each dependency that is not installed.
pub fn check(manifest: &Path, loader: &mut FileLoader) -> Result<Vec<Diagnostic>> {
    let (source, manifest) = read(manifest)?;
    let is_missing = |module: &&String| {
        bundled::find(module).is_none() && matches!(loader.load(module), Ok(None))
    };
    let warning = |module: &String| {
        let key = format!("{module:?}");
        let span = source.text().rfind(&key).map(|at| Span::new(at, at + key.len()));
        let message = format!("the dependency `{module}` is not installed");
        Diagnostic::warning(&source, span.unwrap_or_default(), message).with_help(remedy(module))
    };
    Ok(manifest.dependencies.keys().filter(is_missing).map(warning).collect())
}

fn read(path: &Path) -> Result<(Arc<Source>, Manifest)> {
    let source = Arc::new(script::read(path)?);
    let refuse = |error: serde_json::Error| {
        let (text, lines) = (source.text(), error.line().saturating_sub(1));
        let line_start: usize = text.split_inclusive('\n').take(lines).map(str::len).sum();
        let end = text.len().min(line_start + error.column().saturating_sub(1));
        let at = (0..=end).rfind(|&at| text.is_char_boundary(at)).unwrap_or_default();
        let message = error.to_string();
        let (reason, _place) = message.rsplit_once(" at line ").unwrap_or((&message, ""));
        Rejected(vec![Diagnostic::error(&source, Span::new(at, at), reason)])
    };
    let manifest = serde_json::from_str(source.text()).map_err(refuse)?;
    Ok((source, manifest))
}
