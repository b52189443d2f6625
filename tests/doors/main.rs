//! `build.rs` and `zuzu!`, used from real crates: the examples, and `host/`, which has the tests.
//!
//! They are one workspace, so that the compiler and the runtime are built once for all of them.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Runs cargo in that workspace.
fn try_cargo(command: &str) -> Output {
    Command::new(env!("CARGO"))
        .args(command.split(' '))
        .current_dir(Path::new(ROOT).join("examples"))
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("doors"))
        .output()
        .unwrap()
}

/// The same, for a command that must succeed. It gives the standard output.
fn cargo(command: &str) -> String {
    let output = try_cargo(command);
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

#[test]
fn refused_scripts_point_at_the_fault() {
    for name in ["refused-features", "refused-scripts", "refused-variables"] {
        let output = try_cargo(&format!("build --workspace --message-format=json --test {name}"));
        let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        let errors = lines.map(Result::unwrap).filter(|line| line["message"]["level"] == "error");
        let errors: String = errors.map(|line| describe(&line["message"])).collect();
        insta::assert_snapshot!(name, errors.replace(ROOT, "."));
    }
}

/// An error, the text that it points at, and its notes. rustc's own layout changes too often.
fn describe(error: &Value) -> String {
    let spans = error["spans"].as_array().unwrap();
    let mut span = spans.iter().find(|span| span["is_primary"] == true).unwrap();
    while !span["file_name"].as_str().unwrap().contains("refused") {
        span = &span["expansion"]["span"];
    }
    let (message, line) = (error["message"].as_str().unwrap(), &span["text"][0]);
    let [start, end] = ["highlight_start", "highlight_end"].map(|it| line[it].as_u64().unwrap());
    let marks = " ".repeat(start as usize - 1) + &"^".repeat((end - start) as usize);
    let (text, label) = (line["text"].as_str().unwrap(), span["label"].as_str().unwrap_or(""));
    let notes = error["children"].as_array().unwrap().iter().filter(|it| it["level"] == "note");
    let notes: String =
        notes.map(|it| format!("note: {}\n", it["message"].as_str().unwrap())).collect();
    format!("{message}\n{text}\n{}\n{notes}\n", format!("{marks} {label}").trim_end())
}
