//! `carried/` must keep up with the crates that it mirrors.

use std::path::Path;

/// What a crate's folder may hold that building the crate does not need.
const NOT_NEEDED: [&str; 6] = ["benches", "examples", "target", "tests", "README", "LICENSE"];

#[test]
fn every_crate_is_carried_whole() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let names = |folder: &Path| {
        let entries = folder.read_dir().unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap())
    };
    for folder in names(root).filter(|name| name.ends_with("-crate")) {
        for name in names(&root.join(&folder)) {
            if name.starts_with('.') || NOT_NEEDED.iter().any(|skip| name.starts_with(skip)) {
                continue;
            }
            let suffix = if name == "Cargo.toml" { ".in" } else { "" };
            let link = format!("src/bin/zz2rs/carried/{folder}/{name}{suffix}");
            assert!(root.join(&link).exists(), "run: ln -rs {folder}/{name} {link}");
        }
    }
}
