//! Which engine runs a script, and that the script cannot tell.

use crate::cache::zz2rs;
use crate::support::{Expect, Folder, WAYS, assert_has, outcome};

#[test]
fn the_option_comes_before_the_variable() {
    let folder = Folder::with(&[("a.zzs", "say \"evaluated\";")]);
    let run = |engine, args: &[&str]| {
        let mut run = zz2rs(&folder, &["run"]);
        run.env("ZZ2RS_ENGINE", engine).args(args);
        run
    };
    assert_eq!(run("eval", &["a.zzs"]).succeeds(), "evaluated\n");
    assert_eq!(run("", &["a.zzs"]).env("PATH", "").succeeds(), "evaluated\n");
    assert_eq!(run("", &["-e", "say 1;"]).succeeds(), "1\n");
    assert_eq!(run("", &["a.zzs"]).succeeds(), "build 1\n");
    assert_eq!(run("native", &["--engine=eval", "a.zzs"]).succeeds(), "evaluated\n");
    assert_has(&run("fast", &["a.zzs"]).fails(), "ZZ2RS_ENGINE must be native, eval or auto");
}

#[test]
fn tests_need_no_toolchain() {
    let script = "from test/more import *;\nok( true );\ndone_testing();";
    let folder = Folder::with(&[("a.zzs", script)]);
    let mut test = folder.zz2rs(&["test", "a.zzs"]);
    assert_has(&test.env_remove("ZZ2RS_ENGINE").env("PATH", "").succeeds(), "1 passed");
}

#[test]
fn a_script_sees_the_same_in_every_way() {
    let script = r#"
        from std/io try import Path;
        function __main__ ( argv ) {
            say argv, " ", word, " ", DEBUG, " ", Path, " ", __system__{deny_fs}, " ", later();
            debug 2, "shown";
            word = 1;
            [ 1 ].map( fn n -> fail(n) );
        }
        function early () { return later(); }
        say early();
        function later () { return "later"; }
    "#;
    let module = "const word := 7;\nfunction fail ( String text ) { }";
    let folder = Folder::with(&[("a.zzs", script), ("words.zzm", module)]);
    let [native, plain, evaluated] = WAYS.map(|engine| {
        let mut run = folder.zz2rs(&["run", engine, "-I.", "-Mwords", "-d2", "--deny=fs", "a.zzs"]);
        outcome(run.args(["-x", "--child-task"]).output().unwrap())
    });
    assert_eq!([&native, &native], [&plain, &evaluated]);
    assert_eq!(native.1, "later\n[-x, --child-task] 7 2  true later\n");
    for part in ["warning: this `=` compares", "shown\n", "called from a.zzs:7"] {
        assert_has(&native.2, part);
    }
}
