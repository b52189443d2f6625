//! A cargo project for the user to keep, which builds without zz2rs.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use zz2rs::compile::Program;

use super::carried::{self, Carried};
use super::manifest::{self, RELEASE, WHOLE_PROGRAM};
use crate::files::{self, Kind};
use crate::output::{self, Output};

/// Names that cargo keeps for its own folders, or that a carried crate has.
const RESERVED: [&str; 5] = ["build", "deps", "examples", "incremental", "zz2rs"];

/// Writes the project into `folder`. If anything there is in the way, nothing is written.
pub fn write(folder: &Path, script: &Path, program: &Program) -> Result<()> {
    let manifest_path = folder.join("Cargo.toml");
    let manifest_file = Output::claim(&manifest_path, Kind::Text, script)?;
    let main_file = Output::claim(&folder.join("src/main.rs"), Kind::Text, script)?;
    // These cannot hold a mark. They are ours if the manifest is.
    let is_ours = fs::metadata(&manifest_path).is_ok_and(|manifest| manifest.len() > 0);
    for path in ["Cargo.lock", carried::FOLDER].map(|name| folder.join(name)) {
        ensure!(
            is_ours || !path.exists(),
            "will not overwrite {}: zz2rs did not write it; choose another folder",
            path.display()
        );
    }

    let manifest = manifest::program(&package_name(script), &program.features)
        + &format!("\n[profile.release]\n{RELEASE}{WHOLE_PROGRAM}");
    manifest_file.write(manifest.as_bytes())?;
    main_file.write(output::marked_rust(&program.to_rust()).as_bytes())?;
    files::update(&folder.join("Cargo.lock"), Carried::lock_file())?;
    Carried::unpack()?.write(folder)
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
