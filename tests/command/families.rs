//! What the command stops, it stops with all that that has started.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::cache;
use crate::pty::Terminal;
use crate::support::{Expect, Folder, Running, assert_has, eventually, outcome};

/// The fields of a live process's status that follow its name.
pub fn status(process: &str) -> Option<Vec<String>> {
    let status = fs::read_to_string(Path::new("/proc").join(process).join("stat")).ok()?;
    let fields = Vec::from_iter(status.rsplit(") ").next()?.split(' ').map(String::from));
    (fields[0] != "Z").then_some(fields)
}

/// Starts an orphan, and then waits for a child that has no environment.
const PARENT: &str = r#"from std/proc import Proc;
Proc.run( "sh", [ "-c", "sleep 600 > /dev/null 2>&1 & echo $! >> pids" ] );
Proc.run( "env", [ "-i", "/bin/sh", "-c", "echo $$ >> pids; exec sleep 600" ] );
"#;

/// Waits until a file lists so many processes, and gives them.
fn listed(folder: &Folder, file: &str, count: usize) -> Vec<String> {
    let read = || fs::read_to_string(folder.path(file)).unwrap_or_default();
    eventually(|| read().lines().count() == count);
    read().lines().map(String::from).collect()
}

fn have_ended(processes: &[String]) -> bool {
    processes.iter().all(|process| status(process).is_none())
}

fn signal(name: &str, process: &Running) {
    Command::new("sh").args(["-c", &format!("kill -{name} {}", process.0.id())]).succeeds();
}

#[test]
fn a_watched_script_reads_the_terminal_and_leaves_nothing_behind() {
    let script = format!("from std/io import STDIN;\nsay uc STDIN.next_line();\n{PARENT}");
    let folder = Folder::with(&[("a.zzs", &script)]);
    let mut terminal =
        Terminal::running(folder.zz2rs(&["run", "--watch", "--engine=eval", "a.zzs"]));
    terminal.press("typed\r");
    terminal.shows("TYPED\n");
    let first = listed(&folder, "pids", 2);
    folder.write("a.zzs", PARENT);
    let all = listed(&folder, "pids", 4);
    assert!(have_ended(&first));
    terminal.press("\x03");
    terminal.closes();
    eventually(|| have_ended(&all));
}

#[test]
fn a_test_that_runs_out_of_time_leaves_nothing_behind() {
    let sharing = |body: &str| format!("from shared import plan;\nsay plan;\n{body}");
    let folder = Folder::with(&[
        ("lib/shared.zzm", "const plan := \"1..1\";"),
        ("t/alone.zzs", PARENT),
        ("t/b.zzs", &sharing(PARENT)),
        ("t/c.zzs", &sharing("say \"ok\";")),
        ("t/d.zzs", &sharing("say \"ok\";")),
    ]);
    let mut test = folder.zz2rs(&["test", "--engine=eval", "-j2", "--timeout=5", "-Ilib", "t"]);
    assert_has(&outcome(test.output().unwrap()).1, "2 passed, 2 failed");
    assert!(have_ended(&listed(&folder, "pids", 4)));
}

#[test]
fn a_signal_ends_the_tests_that_are_running() {
    let folder = Folder::with(&[("a.zzs", PARENT)]);
    let test = Running(folder.zz2rs(&["test", "--engine=eval", "a.zzs"]).spawn().unwrap());
    let started = listed(&folder, "pids", 2);
    signal("TERM", &test);
    eventually(|| have_ended(&started));
}

#[test]
fn a_signal_ends_the_build() {
    for name in ["TERM", "KILL"] {
        let folder = Folder::with(&[("a.zzs", "say 1;")]);
        let mut build = cache::zz2rs(&folder, &["build", "a.zzs"]);
        let build = Running(build.env("FAKE_CARGO", "stuck").spawn().unwrap());
        let cargo = listed(&folder, "cache/stuck", 1);
        signal(name, &build);
        eventually(|| have_ended(&cargo));
    }
}
