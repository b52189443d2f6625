//! Telling cargo when to run the build script again.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use zuzu_compiler::files::{FileLoader, Probe};

pub fn announce<'a>(
    given: impl Iterator<Item = &'a PathBuf>,
    loader: &'a FileLoader,
    out_dir: &Path,
) {
    let imported = loader.probes().iter().filter_map(|probe| watched(probe, loader, out_dir));
    for path in given.map(PathBuf::as_path).chain(imported).collect::<BTreeSet<_>>() {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    for variable in ["ZUZULIB", "ZUZU_STDLIB"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
}

/// The module that was found, or the folder where one could appear and take another's place.
///
/// Cargo runs the script on every build if a path is missing, or holds cargo's own output.
fn watched<'a>(probe: &'a Probe, loader: &FileLoader, out_dir: &Path) -> Option<&'a Path> {
    let is_searched = |path: &&Path| loader.folders().iter().any(|folder| path.starts_with(folder));
    let nearest = probe.path.ancestors().take_while(is_searched).find(|path| path.exists())?;
    let holds_output = out_dir.canonicalize().ok()?.starts_with(nearest.canonicalize().ok()?);
    (!holds_output).then_some(nearest)
}
