//! `zz2rs test`.

use crate::support::{Expect, Folder, assert_has, outcome};

const ENGINES: [&str; 2] = ["--engine=native", "--engine=eval"];

#[test]
fn each_script_passes_or_fails_on_its_own() {
    ENGINES.into_iter().for_each(assert_verdicts);
}

fn assert_verdicts(engine: &str) {
    let folder = Folder::with(&[
        ("t/broken.zzs", "say nope;"),
        ("t/dies.zzs", "say \"1..1\";\nsay \"ok\";\ndie \"oops\";"),
        ("t/endless.zzs", "while ( true ) { }"),
        ("t/fails.zzs", "say \"1..1\";\nsay \"not ok 1 - sums\";"),
        ("t/more/passes.zzs", "say \"1..1\";\nsay \"ok 1 - quiet\";"),
        ("t/skips.zzs", "say \"1..0 # SKIP no moon\";"),
        ("t/notes.txt", "not a script"),
    ]);
    let mut test = folder.zz2rs(&["test", engine, "--timeout", "5", "t"]);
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
        "ok    t/more/passes.zzs (1 test)",
        "skip  t/skips.zzs: no moon\n\n1 passed, 4 failed, 1 skipped (3 tests)",
    ] {
        assert_has(rest, part);
        rest = rest.split_once(part).unwrap().1;
    }

    let mut test = folder.zz2rs(&["test", engine, "--verbose", "t/more/passes.zzs"]);
    assert_has(&test.succeeds(), "ok 1 - quiet");
}

#[test]
fn assertions_run_unless_the_debug_level_is_zero() {
    let folder = Folder::with(&[("a.zzs", "assert 1 = 2;\nsay \"1..1\";\nsay \"ok\";")]);
    let (succeeded, report, _) =
        outcome(folder.zz2rs(&["test", "--engine=eval", "a.zzs"]).output().unwrap());
    assert!(!succeeded);
    assert_has(&report, "AssertionException");
    assert_has(&folder.zz2rs(&["test", "--engine=eval", "-d0", "a.zzs"]).succeeds(), "1 passed");
}

#[test]
fn a_folder_without_scripts_is_not_a_pass() {
    let folder = Folder::with(&[("t/notes.txt", "")]);
    assert_has(&folder.zz2rs(&["test", "t"]).fails(), "no script");
}

#[test]
fn bailing_out_stops_the_run() {
    let folder = Folder::with(&[
        ("a.zzs", "say \"1..1\";\nsay \"ok\";"),
        ("b.zzs", "say \"Bail out! no database\";"),
        ("c.zzs", "while ( true ) { }"),
        ("d.zzs", "while ( true ) { }"),
    ]);
    let mut test = folder.zz2rs(&["test", "--engine=eval", "-j3", "."]);
    let (succeeded, report, _) = outcome(test.output().unwrap());
    assert!(!succeeded);
    assert_has(&report, "FAIL  ./b.zzs: bailed out: no database");
    assert_has(&report, "1 passed, 1 failed, 2 not run (1 test)");
}

#[test]
fn scripts_that_share_modules_each_start_afresh() {
    let script = |name: &str| {
        format!(
            "from counter import bump;
            function __main__ ( argv ) {{ say bump() = 1 and #argv = 0 ? \"ok\" : \"not ok\"; say \"1..1\"; }}
            say \"# {name}\";"
        )
    };
    let folder = Folder::with(&[
        ("lib/counter.zzm", "let count := 0;\nfunction bump () { return ++count; }"),
        ("t/a.zzs", &script("first")),
        ("t/b.zzs", "from counter import bump;\nsay nope;"),
        ("t/c.zzs", &script("third")),
        ("t/d.zzs", "from counter import bump;\ndie bump();"),
    ]);
    let [native, evaluated] = ENGINES.map(|engine| {
        outcome(folder.zz2rs(&["test", engine, "-v", "-Ilib", "t"]).output().unwrap())
    });
    assert_eq!(native, evaluated);
    assert_has(&native.1, "ok    t/c.zzs (1 test)\n      # third\n");
    assert_has(&native.1, "at t/d.zzs:2\n              die bump();\n\n2 passed, 2 failed");
}

#[test]
fn a_script_can_turn_on_its_own_author_tests() {
    let script = "from test/more import *;\nfrom std/proc import Env;
        Env.set( \"AUTHOR_TESTING\", 1 );\nauthor_testing();\npass();\ndone_testing();";
    let folder = Folder::with(&[("a.zzs", script)]);
    assert_has(&folder.zz2rs(&["test", "--engine=eval", "a.zzs"]).succeeds(), "1 passed");
}

#[test]
fn evaluated_scripts_that_share_modules_have_a_process_each() {
    let script = |body: &str| format!("from counter import bump;\nsay \"1..1\";\n{body}");
    let passing = script("say bump() = 1 ? \"ok\" : \"not ok\";");
    let folder = Folder::with(&[
        ("lib/counter.zzm", "let count := 0;\nfunction bump () { return ++count; }"),
        ("t/a.zzs", &passing),
        ("t/b.zzs", &script("while ( true ) { }")),
        (
            "t/c.zzs",
            &script("from std/proc import Proc;\nsay \"ok\";\nwarn \"why\";\nProc.exit(3);"),
        ),
        ("t/d.zzs", &passing),
    ]);
    let mut test = folder.zz2rs(&["test", "--engine=eval", "-j1", "--timeout=5", "-Ilib", "t"]);
    let expected = "ok    t/a.zzs (1 test)\nFAIL  t/b.zzs: stopped after 5 s\n\
        FAIL  t/c.zzs: exit status: 3\n      why\nok    t/d.zzs (1 test)\n\n2 passed, 2 failed (3 tests)\n";
    assert_eq!(outcome(test.output().unwrap()), (false, expected.into(), String::new()));
}

#[test]
fn a_required_module_must_load() {
    let script = |module: &str, then: &str| {
        format!(
            "from test/more import *;\nrequires_module({module});\n{then}\npass();\ndone_testing();"
        )
    };
    let folder = Folder::with(&[
        ("lib/good.zzm", "const x := 1;"),
        ("lib/needy.zzm", "from absent import y;"),
        ("lib/dying.zzm", "die \"no\";"),
        ("t/absent.zzs", &script("\"absent\"", "from absent import y;")),
        ("t/computed.zzs", &script("\"dy\" _ \"ing\"", "")),
        ("t/dying.zzs", &script("\"dying\"", "")),
        ("t/good.zzs", &script("\"good\"", "from good import x;")),
        ("t/needy.zzs", &script("\"needy\"", "")),
    ]);
    let (succeeded, report, _) =
        outcome(folder.zz2rs(&["test", "--engine=eval", "-Ilib", "t"]).output().unwrap());
    assert!(succeeded, "{report}");
    assert_eq!(report.matches("is unavailable").count(), 4, "{report}");
    assert_has(&report, "ok    t/good.zzs");
}
