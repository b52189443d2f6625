//! The upstream library: finding it, installing it, and what a failed import says.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{Expect, Folder, assert_has, outcome};

fn at_home(folder: &Folder, args: &[&str]) -> Command {
    let mut command = folder.zz2rs(args);
    command.env("HOME", folder.path("")).env("CARGO_HOME", folder.path("cargo-home"));
    command.env_remove("XDG_DATA_HOME").env("PATH", folder.path("bin"));
    command
}

const IMPORT: [&str; 4] = ["run", "--engine=eval", "-e", "from std/web import origin; say origin;"];

#[test]
fn it_is_installed_only_when_asked_and_then_found() {
    let folder = Folder::with(&[
        ("bin/cargo", "#!/bin/sh\n[ \"$*\" = 'info zuzu-rust@0.7.1' ]"),
        (
            "cargo-home/registry/src/a/zuzu-rust-0.7.1/stdlib/modules/std/web.zzm",
            "const origin := 1;",
        ),
    ]);
    std::fs::set_permissions(folder.path("bin/cargo"), PermissionsExt::from_mode(0o755)).unwrap();
    assert_has(&at_home(&folder, &IMPORT).fails(), "`zz2rs stdlib install`");
    for _ in 0..2 {
        let (succeeded, _, note) =
            outcome(at_home(&folder, &["stdlib", "install"]).output().unwrap());
        assert!(succeeded, "{note}");
        assert_has(&note, "Artistic-1.0 OR GPL-2.0-or-later");
        assert_eq!(at_home(&folder, &IMPORT).succeeds(), "1\n");
    }
    folder.write("bin/cargo", "#!/bin/sh\nexit 1");
    assert_has(&at_home(&folder, &["stdlib", "install"]).fails(), "cargo could not fetch");
    assert_eq!(at_home(&folder, &IMPORT).succeeds(), "1\n");

    folder.write(".local/share/zuzu-rust/modules/std/web.zzm", "const origin := 2;");
    assert_eq!(at_home(&folder, &IMPORT).succeeds(), "2\n");
    folder.write("chosen/std/web.zzm", "const origin := 3;");
    assert_eq!(at_home(&folder, &IMPORT).env("ZUZU_STDLIB", "chosen").succeeds(), "3\n");
}

#[test]
fn a_failed_import_says_what_will_help() {
    for (module, help) in [
        ("std/wbe", "did you mean `std/web`?"),
        ("std/gui", "zz2rs leaves out"),
        ("perl", "zz2rs leaves out"),
        ("std/nothing/like/it", "add the folder that holds"),
    ] {
        let folder = Folder::with(&[("a.zzs", &format!("from {module} import *;"))]);
        assert_has(&at_home(&folder, &["check", "a.zzs"]).fails(), help);
    }
}
