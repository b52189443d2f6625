//! What `zz2rs::Build` writes, and what it tells cargo.

use std::fs::{self, File};
use std::process::Command;
use std::time::SystemTime;

use tempfile::TempDir;

fn crate_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// What the build script told cargo, or how it failed.
fn build(folder: &TempDir, arguments: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_build_script"))
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("OUT_DIR", folder.path().join("out"))
        .env("HOME", folder.path())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() {
        Ok(text(output.stdout))
    } else {
        Err(text(output.stderr))
    }
}

#[test]
fn every_import_is_watched_and_so_is_where_another_could_appear() {
    let folder = crate_with(&[
        ("a.zzm", "from b import x;"),
        ("lib/b.zzm", "from deep/c import x;"),
        ("lib/deep/c.zzm", "let x := 1;"),
        ("first/unrelated.txt", ""),
    ]);
    let told = build(&folder, "-I. -Imissing -Ifirst -Ilib a.zzm").unwrap();
    let watched = told.lines().filter_map(|line| line.strip_prefix("cargo::rerun-if-changed="));
    assert_eq!(Vec::from_iter(watched), ["a.zzm", "first", "lib/b.zzm", "lib/deep/c.zzm"]);
}

#[test]
fn an_unchanged_module_is_not_written_again() {
    let folder = crate_with(&[("s/a.zzm", "let a;"), ("s/2 b/tax-rules.zzs", "let b;")]);
    let outputs =
        ["a", "_2_b_tax_rules"].map(|name| folder.path().join(format!("out/zuzu/{name}.rs")));
    build(&folder, "s/").unwrap();
    for path in &outputs {
        File::options()
            .write(true)
            .open(path)
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH)
            .unwrap();
    }
    fs::write(folder.path().join("s/a.zzm"), "let changed;").unwrap();
    build(&folder, "s/").unwrap();
    let is_old =
        outputs.map(|path| path.metadata().unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH);
    assert_eq!(is_old, [false, true]);
}

#[test]
fn comments_become_rustdoc_above_a_rust_signature() {
    let script =
        "// Doubles it.\nfunction f ( Number n, String s, any ) -> Boolean { return true; }";
    let folder = crate_with(&[("a.zzm", script)]);
    build(&folder, "a.zzm").unwrap();
    let rust = fs::read_to_string(folder.path().join("out/zuzu/a.rs")).unwrap();
    let rust = rust.split_whitespace().collect::<Vec<_>>().join(" ");
    let expected = "/// Doubles it. #[inline] pub fn f<F0>(n: f64, s: &str, \
        any: impl zuzu_runtime::Argument<F0>) -> zuzu_runtime::Result<bool> {";
    assert!(rust.contains(expected), "{rust}");
}

#[test]
fn errors_and_warnings_are_the_commands() {
    let folder =
        crate_with(&[("a.zzm", "let price := 1;\nsay prise;"), ("b.zzm", "let x; x = 1;")]);
    let expected = "
error: use of undeclared identifier `prise`
 --> a.zzm:2:5
  |
2 | say prise;
  |     ^^^^^
  |
  = help: did you mean `price`?
";
    let failure = build(&folder, "a.zzm").unwrap_err();
    assert!(failure.ends_with(expected), "{failure}");
    assert!(build(&folder, "b.zzm").unwrap().contains("cargo::warning=warning: this `=` compares"));
}

#[test]
fn what_cannot_be_built_is_named() {
    let folder = crate_with(&[
        ("Cargo.toml", "[package]\n[dependencies]\nzuzu-runtime.path = \"../z/runtime-crate\""),
        ("s/a.zzm", "from std/data/json import JSON; new JSON();"),
        ("t/b-c.zzm", ""),
        ("t/b_c.zzs", ""),
    ]);
    for (arguments, complaint) in [
        ("s/", r#"zuzu-std = { path = "../z/std-crate", features = ["data-json"] }"#),
        ("t/", "t/b-c.zzm and t/b_c.zzs would both be the Rust module `b_c`"),
        ("gone.zzm", "cannot read gone.zzm"),
        ("gone/", "cannot read gone/"),
    ] {
        let failure = build(&folder, arguments).unwrap_err();
        assert!(failure.contains(complaint), "{failure}");
    }
}

#[test]
fn state_that_two_files_would_split_is_warned_of() {
    let folder = crate_with(&[
        ("a.zzm", "from count import n; from table import T;"),
        ("b.zzm", "from count import n; from table import T;"),
        ("lib/count.zzm", "const STEP := 1;\nlet n := 0;"),
        ("lib/table.zzm", "const T := [ 1, 2 ];"),
    ]);
    let told = build(&folder, "-Ilib a.zzm b.zzm").unwrap();
    let warnings = told.lines().filter_map(|line| line.strip_prefix("cargo::warning="));
    let expected = "warning: a.zzm and b.zzm each have a copy of this variable
 --> lib/count.zzm:2:5
  |
2 | let n := 0;
  |     ^
  |
  = help: to have one for both, call `share_modules` on the `Build`; \
to keep them apart, give each file a `Build` of its own";
    assert_eq!(Vec::from_iter(warnings).join("\n"), expected);
}

#[test]
fn a_file_in_a_distribution_finds_its_modules() {
    let folder = crate_with(&[
        ("rules/zuzu-distribution.json", "{}"),
        ("rules/modules/a.zzm", "from b import x;"),
        ("rules/inc/b.zzm", "const x := 1;"),
    ]);
    assert!(build(&folder, "rules/modules/a.zzm").unwrap().contains("changed=rules/inc/b.zzm"));
}
