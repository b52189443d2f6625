//! `zz2rs test`.

use crate::support::{Expect, Folder, assert_has, outcome};

#[test]
fn each_script_passes_or_fails_on_its_own() {
    let folder = Folder::with(&[
        ("t/broken.zzs", "say nope;"),
        ("t/dies.zzs", "say \"1..1\";\nsay \"ok\";\ndie \"oops\";"),
        ("t/endless.zzs", "while ( true ) { }"),
        ("t/fails.zzs", "say \"1..1\";\nsay \"not ok 1 - sums\";"),
        ("t/more/passes.zzs", "say \"1..1\";\nsay \"ok 1 - quiet\";"),
        ("t/notes.txt", "not a script"),
    ]);
    let mut test = folder.zz2rs(&["test", "--timeout", "5", "t"]);
    let (succeeded, report, _) = outcome(test.output().unwrap());
    assert!(!succeeded);
    let mut rest = report.as_str();
    for part in [
        "FAIL  t/broken.zzs: does not compile",
        "t/broken.zzs:1:5",
        "FAIL  t/dies.zzs: exit status",
        "oops",
        "FAIL  t/endless.zzs: stopped after 5 s",
        "FAIL  t/fails.zzs: 1 of 1 failed",
        "not ok 1 - sums",
        "ok    t/more/passes.zzs (1 test)\n\n1 passed, 4 failed (3 tests)",
    ] {
        assert_has(rest, part);
        rest = rest.split_once(part).unwrap().1;
    }

    let mut test = folder.zz2rs(&["test", "--verbose", "t/more/passes.zzs"]);
    assert_has(&test.succeeds(), "ok 1 - quiet");
}

#[test]
fn a_folder_without_scripts_is_not_a_pass() {
    let folder = Folder::with(&[("t/notes.txt", "")]);
    assert_has(&folder.zz2rs(&["test", "t"]).fails(), "no script");
}
