//! A cargo project for the user to keep, which builds without zz2rs.

mod destination;
mod file_names;
mod rustfmt;
mod sources;

use std::path::Path;

use anyhow::Result;
use zuzu_compiler::rust::Program;

use self::destination::Destination;
use self::rustfmt::Rustfmt;
pub use self::sources::Docs;
use self::sources::SourceFile;
use super::carried::{self, Carried};
use super::manifest;
use crate::output::MARK;
use crate::{files, report};

/// Names that cargo keeps for its own folders, or that a carried crate has.
const RESERVED: [&str; 5] = ["build", "deps", "examples", "incremental", "zz2rs"];

/// Writes the project into `folder`. If anything there is in the way, nothing is written.
pub fn write(folder: &Path, script: &Path, program: &Program, docs: &Docs) -> Result<()> {
    let (mut sources, carried) = (sources::of(program, docs), Carried::unpack()?);
    let lock_file = folder.join("Cargo.lock");

    let destination = Destination::new(folder, script);
    let manifest_file = destination.claim("Cargo.toml")?;
    let source_files = sources.iter().map(|source| destination.claim_source(source));
    let source_files = source_files.collect::<Result<Vec<_>>>()?;
    destination.claim_unmarked(carried.paths(folder).chain([lock_file.clone()]))?;

    offer_settings(&destination, "", rustfmt::SETTINGS)?;
    format(&mut sources, folder);

    let manifest = manifest::project(&package_name(script), &program.features);
    manifest_file.write(manifest.as_bytes())?;
    // First, because where case is ignored an old file can have the name of a new one.
    destination.remove_modules_other_than(&sources)?;
    for (file, source) in source_files.iter().zip(&sources) {
        file.write(source.rust.as_bytes())?;
    }
    files::update(&lock_file, carried::LOCK_FILE)?;
    carried.write(folder)?;
    offer_settings(&destination, carried::FOLDER, rustfmt::LEAVE_ALONE)
}

/// Gives a folder of the project settings for rustfmt, unless the user has put their own there.
fn offer_settings(destination: &Destination, folder: &str, settings: &str) -> Result<()> {
    match destination.claim(Path::new(folder).join("rustfmt.toml")) {
        Ok(file) => file.write(format!("# {MARK}\n\n{settings}").as_bytes()),
        Err(_) => Ok(()),
    }
}

/// A file that rustfmt cannot format is still good Rust, so that is only a warning.
fn format(sources: &mut [SourceFile], folder: &Path) {
    let Some(rustfmt) = Rustfmt::find(folder) else { return };
    for source in sources {
        match rustfmt.format(&source.rust) {
            Ok(rust) => source.rust = rust,
            Err(error) => {
                let path = folder.join(&source.path);
                report::warn(&format!("{} is not formatted: {error}", path.display()));
            }
        }
    }
}

/// The script's name, reduced to what cargo accepts and what needs no quoting.
fn package_name(script: &Path) -> String {
    let stem = script.file_stem().unwrap_or_default().to_string_lossy();
    let stem = stem.to_ascii_lowercase();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let is_usable = match words[..] {
        [] | ["zuzu", _, ..] => false,
        [name] if RESERVED.contains(&name) => false,
        [first, ..] => first.starts_with(char::is_alphabetic),
    };
    if !is_usable {
        words.insert(0, "script");
    }
    words.join("-")
}

#[cfg(test)]
mod tests {
    #[test]
    fn package_names_are_ones_that_cargo_accepts() {
        for (script, name) in [
            ("tools/word_count.zzs", "word_count"),
            ("my \"best\"\n[one].zzs", "my-best-one"),
            ("99-bottles.zzs", "script-99-bottles"),
            ("Build.zzs", "script-build"),
            ("zuzu-std.zzs", "script-zuzu-std"),
            ("日本.zzs", "script"),
            ("-", "script"),
        ] {
            assert_eq!(super::package_name(script.as_ref()), name);
        }
    }
}
