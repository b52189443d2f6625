//! `zz2rs run` at a terminal, with the fake cargo.

use std::fs;
use std::process::Command;

use crate::cache::zz2rs;
use crate::families::status;
use crate::pty::Terminal;
use crate::support::{Expect, Folder, eventually};

const NOTE: &str = "note: running on the evaluator, while a native build is made for next time\n";

/// What a script that says `word` shows, once nothing has the terminal open.
fn run(folder: &Folder, word: &str, cargo: &str) -> String {
    folder.write("a.zzs", format!("say \"{word}\";"));
    let mut run = zz2rs(folder, &["run", "--engine=auto", "a.zzs"]);
    run.env("FAKE_CARGO", cargo);
    Terminal::running(run).closes()
}

/// The processes of the cargos that have got stuck so far.
fn stuck(folder: &Folder) -> Vec<String> {
    let list = fs::read_to_string(folder.path("cache/stuck")).unwrap_or_default();
    list.lines().map(String::from).collect()
}

#[test]
fn the_first_run_is_evaluated_and_a_later_one_is_native() {
    let folder = Folder::with(&[]);
    assert_eq!(run(&folder, "first", ""), format!("{NOTE}first\n"));
    eventually(|| {
        folder.path("cache/builds-v1/tickets").read_dir().is_ok_and(|it| it.count() == 0)
            && folder.path("cache/builds").exists()
    });
    assert_eq!(run(&folder, "first", "offline"), "build 1\n");
    assert_eq!(run(&folder, "edited", "offline"), format!("{NOTE}edited\n"));
}

#[test]
fn a_newer_edit_replaces_the_build() {
    const GROUP: usize = 2;
    const TERMINAL: usize = 4;
    const NICENESS: usize = 16;

    let folder = Folder::with(&[]);
    assert_eq!(run(&folder, "old", "stuck"), format!("{NOTE}old\n"));
    eventually(|| stuck(&folder).len() == 1);
    let old = status(&stuck(&folder)[0]).unwrap();
    assert_eq!([&old[TERMINAL], &old[NICENESS]], ["0", "19"]);

    assert_eq!(run(&folder, "new", "stuck"), format!("{NOTE}new\n"));
    eventually(|| stuck(&folder).len() == 2);
    assert_eq!(status(&stuck(&folder)[0]), None);

    let group = &status(&stuck(&folder)[1]).unwrap()[GROUP];
    Command::new("sh").args(["-c", &format!("kill -KILL -{group}")]).succeeds();
    assert_eq!(zz2rs(&folder, &["run", "--engine=auto", "a.zzs"]).succeeds(), "build 1\n");
}
