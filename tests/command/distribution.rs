//! Projects that are laid out under a `zuzu-distribution.json`.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::{Expect, Folder, assert_has, outcome};

const TEST: &str = "from test/more import *;
from geo/words import word;
from helper import shout;
is( shout(word), \"NORTH\" );
done_testing();
";

fn project() -> Folder {
    Folder::with(&[
        ("geo/zuzu-distribution.json", "{}"),
        ("geo/modules/geo/words.zzm", "const word := \"north\";"),
        ("geo/inc/helper.zzm", "function shout ( text ) { return uc text; }"),
        (
            "geo/scripts/point.zzs",
            "#!/usr/bin/env -S zz2rs run\nfrom geo/words import word; say word;",
        ),
        ("geo/tests/words.zzs", TEST),
        ("geo/.hidden/draft.zzs", "say nope;"),
    ])
}

#[test]
fn its_modules_come_last_on_the_path() {
    let folder = project();
    let mut run = folder.zz2rs(&["run", "--engine=eval", "-Iother", "geo/scripts/point.zzs"]);
    assert_eq!(run.succeeds(), "north\n");
    folder.write("other/geo/words.zzm", "const word := \"south\";");
    assert_eq!(run.succeeds(), "south\n");
}

#[test]
fn a_link_to_a_script_runs_by_its_shebang_line() {
    let folder = project();
    let script = folder.path("geo/scripts/point.zzs");
    fs::set_permissions(&script, fs::Permissions::from_mode(0o755)).unwrap();
    symlink(script, folder.path("point")).unwrap();
    let mut point = Command::new(folder.path("point"));
    point.env("PATH", Path::new(env!("CARGO_BIN_EXE_zz2rs")).parent().unwrap());
    assert_eq!(point.env("ZZ2RS_ENGINE", "eval").succeeds(), "north\n");
}

#[test]
fn bare_commands_take_all_of_it_from_any_of_its_folders() {
    let folder = project();
    let within = |args: &[&str]| {
        let mut command = folder.zz2rs(args);
        command.current_dir(folder.path("geo/modules/geo"));
        command
    };
    assert_has(&within(&["test", "--engine=eval"]).succeeds(), "ok    tests/words.zzs (1 test)");
    within(&["check"]).succeeds();
    folder.write("geo/modules/geo/unused.zzm", "say nope;");
    assert_has(&within(&["check"]).fails(), "--> modules/geo/unused.zzm:1:5");
    assert_has(&folder.zz2rs(&["test"]).fails(), "no zuzu-distribution.json");
}

#[test]
fn tests_of_two_distributions_each_get_their_own_modules() {
    let folder = Folder::with(&[]);
    for name in ["a", "b"] {
        folder.write(&format!("{name}/zuzu-distribution.json"), "{}");
        folder.write(&format!("{name}/modules/own.zzm"), format!("const own := {name:?};"));
        for number in 1..=2 {
            let test = format!("from own import own; say \"1..1\"; say \"ok\" if own eq {name:?};");
            folder.write(&format!("{name}/tests/{number}.zzs"), test);
        }
    }
    for engine in ["--engine=eval", "--engine=native"] {
        assert_has(&folder.zz2rs(&["test", engine, "-j1", "a", "b"]).succeeds(), "4 passed");
    }
}

#[test]
fn a_missing_dependency_is_named() {
    let folder = Folder::with(&[
        ("a.zzs", "from acme/time import now;\nsay now();\n"),
        (
            "zuzu-distribution.json",
            "{\n  \"dependencies\": {\n    \"std/math\": \"0\",\n    \"acme/time\": \"0.4.2\"\n  }\n}\n",
        ),
    ]);
    insta::assert_snapshot!(folder.zz2rs(&["check"]).fails());
}

#[test]
fn a_faulty_manifest_fails_a_check_and_stops_no_script() {
    let folder = project();
    folder.write("geo/zuzu-distribution.json", "{\n  \"name\": \"géo\",,\n}\n");
    insta::assert_snapshot!(folder.zz2rs(&["check", "geo"]).fails());
    let run = folder.zz2rs(&["run", "--engine=eval", "geo/scripts/point.zzs"]).output();
    assert_eq!(outcome(run.unwrap()), (true, "north\n".into(), String::new()));
}
