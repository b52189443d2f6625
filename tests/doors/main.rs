//! `build.rs` and `zuzu!`, used from real crates: the examples, and `host/`, which has the tests.
//!
//! They are one workspace, so that the compiler and the runtime are built once for all of them.

use std::path::Path;
use std::process::Command;

/// Runs cargo in that workspace, and gives its standard output.
fn cargo(command: &str) -> String {
    let output = Command::new(env!("CARGO"))
        .args(command.split(' '))
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"))
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("doors"))
        .output()
        .unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "cargo {command} failed:\n{stdout}\n{stderr}");
    stdout.into()
}

#[test]
fn the_tests_in_the_crates_pass() {
    let report = cargo("test --workspace --no-fail-fast");
    assert!(report.contains("test prints_the_order ... ok"), "{report}");
}

#[test]
fn generated_code_passes_clippy() {
    cargo("clippy --workspace --all-targets -- -D warnings");
}
