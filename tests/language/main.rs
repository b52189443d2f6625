//! The language, as programs show it. Whatever runs, runs typed, plain and on the evaluator.

mod evaluator;
mod examples;
mod library;
mod limits;
mod lints;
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

/// Runs TAP scripts in each of the ways.
#[track_caller]
fn assert_pass(folder: &Folder, scripts: &Path) {
    for mode in support::WAYS {
        let mut command = folder.zz2rs(&["test", "-I"]);
        command.arg(project_path("tests/modules")).arg(mode).arg(scripts);
        let (passed, stdout, stderr) = support::outcome(command.output().unwrap());
        assert!(passed, "{mode:?}\n{stdout}{stderr}");
    }
}

#[test]
fn scripts_pass() {
    library::link_all();
    assert_pass(&Folder::with(&[]), &project_path("tests/scripts"));
}
