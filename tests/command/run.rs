//! `zz2rs run`, with the real cargo.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{Expect, Folder, assert_has, outcome};

const ECHO: &str = "function __main__ ( argv ) { for ( let word in argv ) { say word; } }";

#[test]
fn all_that_follows_the_script_is_its_own() {
    let folder = Folder::with(&[("echo.zzs", ECHO)]);
    let words = ["--help", "-d3", "--", "-I", "two words"];
    let printed = folder.zz2rs(&["run", "echo.zzs"]).args(words).succeeds();
    assert_eq!(printed.lines().collect::<Vec<_>>(), words);
}

#[test]
fn code_and_modules_can_come_from_the_command_line() {
    let folder = Folder::with(&[("lib/words.zzm", "const word := \"one\";")]);
    let mut run = folder.zz2rs(&["run", "-Ilib", "-Mwords", "-e", "say word;"]);
    assert_eq!(run.args(["-e", ECHO, "two"]).succeeds(), "one\ntwo\n");
}

#[test]
fn an_uncaught_exception_fails_after_the_earlier_output() {
    let folder = Folder::with(&[("a.zzs", "say \"before\";\ndie \"oops\";\n")]);
    let output = folder.zz2rs(&["run", "a.zzs"]).output().unwrap();
    let (succeeded, stdout, stderr) = outcome(output);
    assert!(!succeeded);
    assert_eq!(stdout, "before\n");
    assert_has(&stderr, "oops");
}

#[test]
fn an_edited_module_is_compiled_again() {
    let folder = Folder::with(&[("a.zzs", "from words import word;\nsay word;\n")]);
    for word in ["old", "new"] {
        folder.write("words.zzm", format!("const word := \"{word}\";"));
        let printed = folder.zz2rs(&["run", "-I.", "a.zzs"]).succeeds();
        assert_eq!(printed.trim(), word);
    }
}

#[test]
fn twenty_runs_at_once_all_succeed() {
    let folder = Folder::with(&[]);
    let start = |word| {
        let mut run = folder.zz2rs(&["run", "-e", &format!("say \"{word}\";")]);
        run.stdout(Stdio::piped()).stderr(Stdio::piped());
        (word, run.spawn().unwrap())
    };
    let words = ["red", "green", "blue"].into_iter().cycle().take(20);
    for (word, child) in words.map(start).collect::<Vec<_>>() {
        let expected = (true, format!("{word}\n"), String::new());
        assert_eq!(outcome(child.wait_with_output().unwrap()), expected);
    }
}

#[test]
fn a_cargo_workspace_around_the_script_is_ignored() {
    let folder = Folder::with(&[
        ("a.zzs", "say \"inside\";"),
        ("Cargo.toml", "[workspace]\nmembers = [\"gone\"]\n"),
        (".cargo/config.toml", "build.rustc = \"gone\"\n"),
        ("rust-toolchain.toml", "toolchain.path = \"/gone\"\n"),
    ]);
    let mut run = folder.zz2rs(&["run", "a.zzs"]);
    run.env("CARGO_TARGET_DIR", folder.path("target"));
    assert_eq!(run.succeeds(), "inside\n");
    assert!(!folder.path("target").exists());
}

#[test]
fn the_users_default_target_is_ignored() {
    let folder = Folder::with(&[("a.zzs", "say \"on this machine\";")]);
    let mut run = folder.zz2rs(&["run", "a.zzs"]);
    // Cargo reads this as it does `[build] target`.
    assert_eq!(run.env("CARGO_BUILD_TARGET", "no-such-target").succeeds(), "on this machine\n");
}

#[test]
fn a_missing_cargo_is_named() {
    let folder = Folder::with(&[("a.zzs", "say \"never built\";")]);
    let errors = folder.zz2rs(&["run", "a.zzs"]).env("PATH", "").fails();
    assert_has(&errors, "cargo");
    assert_has(&errors, "rustup.rs");
}

#[test]
fn a_reader_that_stops_ends_the_script_quietly() {
    let folder = Folder::with(&[("a.zzs", "while ( true ) { say \"again\"; }")]);
    let mut run = folder.zz2rs(&["run", "a.zzs"]);
    let mut child = run.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "again");
    assert_eq!(outcome(child.wait_with_output().unwrap()).2, "");
}

#[test]
fn text_comments_and_file_names_stay_text() {
    let name = "\"]) \\ {0}\n[x].zzs";
    let script =
        "//! \"#); } \r fn main() {}\n/// \u{202E} /*\nsay \"\\\"#); {0} __note!(0);\"; // */ }\n";
    let folder = Folder::with(&[(name, script)]);
    assert_eq!(folder.zz2rs(&["run", name]).succeeds(), "\"#); {0} __note!(0);\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_whose_name_is_not_text_can_be_opened() {
    use std::os::unix::ffi::OsStrExt;

    let script = r#"from std/io import Path;
        const found := [ new Path("data").children()[0].children()[0], Path.glob("d*/*/*.txt")[0], Path.glob("data/**/*.txt")[0] ];
        say found.map( fn it -> new Path( it.parent.to_String ).child( it.basename ).slurp_utf8 );"#;
    let folder = Folder::with(&[("a.zzs", script)]);
    let inner = folder.path("data").join(std::ffi::OsStr::from_bytes(b"caf\xE9"));
    std::fs::create_dir_all(&inner).unwrap();
    let name = [b"\xFF", "\u{10FE80}.txt".as_bytes()].concat();
    std::fs::write(inner.join(std::ffi::OsStr::from_bytes(&name)), "read").unwrap();
    assert_eq!(folder.zz2rs(&["run", "a.zzs"]).succeeds(), "[read, read, read]\n");
}
