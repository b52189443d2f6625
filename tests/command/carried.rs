//! The command must carry all that its crates are built from.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use crate::support::{Expect, Folder};

/// No executable is built with these.
const LEFT_OUT: [&str; 3] = ["allocator-crate", "include-crate", "macro-crate"];

#[test]
fn every_crate_is_carried_whole() {
    let folder = Folder::with(&[("a.zzs", "say 1;")]);
    folder.zz2rs(&["a.zzs", "--project", "out"]).succeeds();

    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let names = root.read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let crates = names.map(|name| name.into_string().unwrap()).filter(|name| {
        name == "grammar" || name.ends_with("-crate") && !LEFT_OUT.contains(&&**name)
    });
    let mut count = 0;
    for entry in crates.flat_map(|name| WalkDir::new(root.join(name))).map(Result::unwrap) {
        let path = entry.path().strip_prefix(root).unwrap();
        let is_needed = path.iter().any(|part| part == "src")
            || path.extension().is_some_and(|extension| extension == "pest");
        if is_needed && entry.file_type().is_file() {
            let copy = fs::read(folder.path("out/zuzu").join(path)).ok();
            assert!(copy == fs::read(entry.path()).ok(), "{} is not carried", path.display());
            count += 1;
        }
    }
    assert!(count > 0);
}
