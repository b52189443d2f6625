//! `zz2rs build` and `--project`: results that stand on their own.

use std::path::Path;
use std::process::Command;

use crate::support::{Expect, Folder};

#[test]
fn hello_world_is_one_small_executable() {
    let folder = Folder::with(&[("src/hello.zzs", "say \"hello\";")]);
    // The second time, it replaces its own work.
    for _ in 0..2 {
        folder.zz2rs(&["build", "src/hello.zzs"]).succeeds();
    }
    let hello = folder.path("hello");
    assert_eq!(Command::new(&hello).env_clear().succeeds(), "hello\n");
    assert!(hello.metadata().unwrap().len() < 1_000_000);
}

#[test]
fn a_project_builds_with_cargo_alone() {
    let script = "my \"first\" script.zzs";
    let folder = Folder::with(&[
        (script, "from words import word;\nsay word;\n"),
        ("words.zzm", "const word := \"alone\";"),
        ("Cargo.toml", "[workspace]\n"),
    ]);
    for _ in 0..2 {
        let args = [script, "-I.", "--project", "out"];
        folder.zz2rs(&args).succeeds();
    }
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("project-target");
    let printed = Command::new("cargo")
        .args(["run", "--quiet", "--offline"])
        .env("CARGO_TARGET_DIR", target)
        .current_dir(folder.path("out"))
        .succeeds();
    assert_eq!(printed, "alone\n");
}
