//! The language, as compiled programs show it. Whatever runs, runs with and without inference.

mod constructs;
mod evaluator;
mod examples;
mod library;
mod limits;
mod messages;
#[path = "../command/support.rs"]
#[allow(dead_code)]
mod support;
mod tables;

use std::path::{Path, PathBuf};

use support::Folder;

fn project_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// Runs TAP scripts on the typed path and on the plain one.
#[track_caller]
fn assert_pass(folder: &Folder, scripts: &Path) {
    for mode in [None, Some("--no-infer")] {
        let mut command = folder.zz2rs(&["test", "-I"]);
        command.arg(project_path("tests/modules")).args(mode).arg(scripts);
        let (passed, stdout, stderr) = support::outcome(command.output().unwrap());
        assert!(passed, "{mode:?}\n{stdout}{stderr}");
    }
}

#[test]
fn scripts_pass() {
    library::link_all();
    assert_pass(&Folder::with(&[]), &project_path("tests/scripts"));
}
