//! When the cache builds and when it does not. Each test has its own cache, and a fake cargo.

use std::env;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;

use crate::support::{Expect, Folder, assert_has, limited};

const SCRIPT: &str = "from words import word;\nsay word;\n";
const RUN: &[&str] = &["run", "-Ifirst", "-Isecond", "a.zzs"];

pub fn zz2rs(folder: &Folder, args: &[&str]) -> Command {
    let fake = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/fake");
    let mut command = folder.zz2rs(args);
    command
        .env("PATH", format!("{fake}:{}", env::var("PATH").unwrap()))
        .env("ZZ2RS_CACHE", folder.path("cache"));
    command
}

/// A folder whose script has been built once.
fn warm() -> Folder {
    let module = "const word := \"hi\";";
    let folder = Folder::with(&[("a.zzs", SCRIPT), ("second/words.zzm", module)]);
    assert_eq!(zz2rs(&folder, RUN).succeeds(), "build 1\n");
    folder
}

fn programs(folder: &Folder) -> Vec<PathBuf> {
    let entries = folder.path("cache/builds-v1/programs").read_dir().unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn an_unchanged_script_needs_no_cargo() {
    let folder = warm();
    folder.write("a.zzs", SCRIPT);
    assert_eq!(zz2rs(&folder, RUN).succeeds(), "build 1\n");
    assert_eq!(zz2rs(&folder, RUN).env("PATH", "").succeeds(), "build 1\n");
}

#[test]
fn every_input_counts() {
    let folder = warm();
    let mut builds = 2..;
    let mut assert_rebuilds = |command: &mut Command| {
        let expected = format!("build {}\n", builds.next().unwrap());
        assert_eq!(command.succeeds(), expected, "{command:?}");
        assert_eq!(command.succeeds(), expected, "{command:?}");
    };
    for (file, text) in [
        ("a.zzs", "from words import word;\n"),
        ("second/words.zzm", "const word := \"edited\";"),
        ("first/words.zzm", "const word := \"shadowing\";"),
    ] {
        folder.write(file, text);
        assert_rebuilds(&mut zz2rs(&folder, RUN));
    }
    for flag in ["-d", "-d2", "-d=3", "--no-infer", "--deny=net", "--denymodule=std/io", "-Ithird"]
    {
        assert_rebuilds(zz2rs(&folder, &["run", flag]).args(&RUN[1..]));
    }
    for variable in ["ZUZULIB", "RUSTUP_TOOLCHAIN", "RUSTFLAGS"] {
        assert_rebuilds(zz2rs(&folder, RUN).env(variable, "other"));
    }
}

#[test]
fn a_damaged_program_or_receipt_is_built_again() {
    let folder = warm();
    for (is_receipt, expected) in [(false, "build 2\n"), (true, "build 3\n")] {
        for file in programs(&folder) {
            if file.extension().is_some() == is_receipt {
                fs::write(file, "#!/bin/sh\n").unwrap();
            }
        }
        assert_eq!(zz2rs(&folder, RUN).succeeds(), expected);
    }
}

#[test]
fn damaged_libraries_are_built_again() {
    let folder = warm();
    folder.write("a.zzs", "say \"edited\";");
    let printed = zz2rs(&folder, RUN).env("FAKE_CARGO", "damaged").succeeds();
    assert_eq!(printed, "build 2\n");
}

#[test]
fn a_failed_or_killed_build_never_runs_the_old_program() {
    let folder = warm();
    folder.write("second/words.zzm", "const word := \"edited\";");
    let errors = zz2rs(&folder, RUN).env("FAKE_CARGO", "offline").fails();
    assert_has(&errors, "failed to download");
    zz2rs(&folder, RUN).env("FAKE_CARGO", "killed").fails();
    assert_eq!(zz2rs(&folder, RUN).succeeds(), "build 2\n");
}

#[test]
fn a_full_disk_never_runs_the_old_program() {
    let folder = warm();
    folder.write("a.zzs", "say 1;");
    assert_has(&limited("-f 0", &zz2rs(&folder, RUN)).fails(), "cannot write");
    assert_eq!(zz2rs(&folder, RUN).succeeds(), "build 2\n");
}

#[test]
fn the_cache_is_private() {
    let folder = warm();
    let builds = folder.path("cache/builds-v1");
    for path in [&folder.path("cache"), &builds] {
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o700);
    }
    fs::set_permissions(builds, Permissions::from_mode(0o777)).unwrap();
    assert_has(&zz2rs(&folder, RUN).fails(), "anyone can write");
}

#[test]
fn old_builds_make_way_for_new_ones() {
    let folder = warm();
    let old = programs(&folder);
    for path in &old {
        let file = File::open(path).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    folder.write("a.zzs", "say \"edited\";");
    let printed = zz2rs(&folder, RUN).env("ZZ2RS_CACHE_LIMIT", "0").succeeds();
    assert_eq!(printed, "build 2\n");
    assert!(!old.iter().any(|path| path.exists()));
    assert!(!folder.path("cache/builds-v1/cargo").exists());
}

#[test]
fn clean_removes_the_builds_and_nothing_else() {
    let folder = warm();
    folder.write("cache/notes.txt", "mine");
    zz2rs(&folder, &["clean"]).succeeds();
    assert_eq!(folder.read("cache/notes.txt"), "mine");
    assert_eq!(zz2rs(&folder, RUN).succeeds(), "build 2\n");
}

#[test]
fn running_out_of_memory_is_not_taken_for_damage() {
    let folder = warm();
    folder.write("a.zzs", "say \"edited\";");
    assert_has(&zz2rs(&folder, RUN).env("FAKE_CARGO", "starved").fails(), "ran out of memory");
    assert!(folder.path("cache/builds-v1/cargo/target").exists());
}

#[test]
fn modules_keep_their_libraries_whatever_ran_in_between() {
    let folder = warm();
    let libraries_for = |script: &str| {
        folder.write("a.zzs", script);
        zz2rs(&folder, RUN).succeeds();
        let manifest = folder.read("cache/builds-v1/cargo/Cargo.toml");
        manifest.lines().find(|line| line.starts_with("zuzu-std")).unwrap().to_owned()
    };
    let script = format!("{SCRIPT}from std/math import Math;\nsay Math;");
    let first = libraries_for(&script);
    assert_has(&libraries_for("from std/time import Time;\nsay Time;"), r#"["math", "time"]"#);
    assert_eq!(libraries_for(&format!("{script} // edited")), first);
}
