//! `zz2rs check`, and with it how source files are found and read.

use std::fs::{self, File};

use serde_json::{Value, json};
use zuzu_compiler::files::MAX_SOURCE_BYTES;

use crate::support::{Expect, Folder, assert_has, limited};

const IMPORTER: &str = "from my/words import word;\nsay word;\n";
const MODULE: &str = "const word := \"hi\";\n";

#[test]
fn reports_on_every_file_without_cargo() {
    let folder = Folder::with(&[("good.zzs", "say \"hi\";"), ("bad.zzs", "say nope;")]);
    let mut check = folder.zz2rs(&["check", "good.zzs"]);
    assert_eq!(check.env("PATH", "").succeeds(), "");
    let errors = check.args(["gone.zzs", "bad.zzs"]).fails();
    assert_has(&errors, "cannot read gone.zzs");
    assert_has(&errors, "bad.zzs:1:5");
    assert_has(&errors, "say nope;");
}

#[test]
fn json_has_the_same_diagnostics() {
    let folder = Folder::with(&[("bad.zzs", "\nsay nope;")]);
    let args = ["check", "--format", "json", "bad.zzs", "gone.zzs"];
    let output = folder.zz2rs(&args).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(found[0]["severity"], "error");
    assert_eq!(found[0]["file"], "bad.zzs");
    assert_eq!(
        found[0]["span"],
        json!({ "start": { "line": 2, "column": 5 }, "end": { "line": 2, "column": 9 } })
    );
    assert_eq!(found[1]["file"], "gone.zzs");
    assert_eq!(found[1]["span"], Value::Null);
}

#[test]
fn explains_which_variables_stay_dynamic() {
    let script = "from shapes import area, Box;
let count := 0;
let label := 1;
say area( 2, 3 ) + area( \"4\", 5 );
label := \"one\";
say [ 1 ].map( fn item -> item + count );
say label _ typeof Box;
";
    let module = "function area ( side, scale ) { return side * side * scale; }
class Box {
    method grow ( Number by, unit ) { return ( by + 1 ) _ unit; }
}
";
    let folder = Folder::with(&[("main.zzs", script), ("lib/shapes.zzm", module)]);
    let explained = folder.zz2rs(&["check", "--explain-types", "-Ilib", "main.zzs"]).succeeds();
    insta::assert_snapshot!(explained);
}

#[test]
fn modules_are_found_in_order_of_precedence() {
    let folder = Folder::with(&[("a.zzs", IMPORTER)]);
    let mut check = folder.zz2rs(&["check", "a.zzs", "-Iflag"]);
    check.env("ZUZULIB", "absent:listed").env("HOME", "home").env("ZUZU_STDLIB", "stdlib");
    let places = [
        "flag/my/words.zzm",
        "flag/my/words.zzs",
        "listed/my/words.zzm",
        "home/.zuzu/modules/my/words.zzm",
        "stdlib/my/words.zzm",
    ];
    for place in places {
        folder.write(place, "say nope;");
    }
    for place in places {
        assert_has(&check.fails(), &format!("{place}:1:5"));
        folder.write(place, MODULE);
        check.succeeds();
        fs::remove_file(folder.path(place)).unwrap();
    }
    assert_has(&check.fails(), "my/words");
}

#[test]
fn a_legacy_code_page_is_named_as_the_cause() {
    let folder = Folder::with(&[("a.zzs", IMPORTER)]);
    folder.write("my/words.zzm", b"\nconst word := \"caf\xE9\";\n");
    for file in ["my/words.zzm", "a.zzs"] {
        let errors = folder.zz2rs(&["check", "-I.", file]).fails();
        assert_has(&errors, "my/words.zzm:2:19");
        assert_has(&errors, "legacy code page");
    }
}

#[test]
fn a_source_past_the_size_limit_is_refused() {
    let folder = Folder::with(&[]);
    let file = File::create(folder.path("big.zzs")).unwrap();
    file.set_len(MAX_SOURCE_BYTES + 1).unwrap();
    assert_has(&folder.zz2rs(&["check", "big.zzs"]).fails(), "16 MiB");
}

#[test]
fn a_misspelt_capability_is_refused() {
    let errors = Folder::with(&[]).zz2rs(&["run", "--deny=fs,nett", "a.zzs"]).fails();
    assert_has(&errors, "nett");
}

#[test]
fn runaway_nesting_is_refused_within_two_gigabytes() {
    for name in ["deep.zzs", "deep.praia", "deep.langur", "deep.zaid", "deep.golem"] {
        let folder = Folder::with(&[(name, &"[".repeat(200_000))]);
        let message = limited("-v 2000000", &folder.zz2rs(&["check", name])).fails();
        assert_has(&message, &format!("{name}:1:"));
    }
}
