//! Tasks, workers and writes that the script does not wait for.

use std::fs;
use std::process::Command;

use crate::support::{Expect, Folder, assert_has, eventually, outcome};

const REPORT: &str = "uncaught exception in a task that nothing awaited: ";

const IMPORTS: &str = "from std/task import *; from std/io import Path; from std/proc import Proc;
    from std/worker import Worker;";

fn evaluating(folder: &Folder, code: &str) -> Command {
    folder.zz2rs(&["run", "--engine=eval", "-e", IMPORTS, "-e", code])
}

/// The lines of standard error, without traces. A report is cut down to its exception.
fn remarks(code: &str) -> Vec<String> {
    let (succeeded, _, stderr) = outcome(evaluating(&Folder::with(&[]), code).output().unwrap());
    assert!(succeeded, "{stderr}");
    stderr.lines().filter(|line| !line.starts_with(' ')).map(|it| it.replace(REPORT, "")).collect()
}

#[test]
fn a_failure_is_reported_once_nothing_can_await_it() {
    let code = r#"const kept := spawn { die "kept"; };
        spawn { die "dropped"; };
        await { sleep(0.01) };
        warn kept.status();"#;
    assert_eq!(remarks(code), ["Exception: dropped", "rejected", "Exception: kept"]);
    assert_eq!(remarks(&format!("{code} Proc.exit(0);")).len(), 3);
    assert_eq!(
        remarks("const orders := new Channel(); orders.close(); orders.send(1);"),
        ["ChannelClosedException: send on closed channel"]
    );
}

#[test]
fn a_worker_and_its_tasks_are_reported_too() {
    let code = r#"await { Worker.spawn( function () {
            from std/task import sleep;
            spawn { die "inside"; };
            return sleep(0.01);
        }, [] ) };
        const worker := Worker.spawn( function () { die "outside"; }, [] );
        while ( not worker.done() ) { }"#;
    assert_eq!(remarks(code), ["Exception: inside", "Exception: outside"]);
}

#[test]
fn what_is_awaited_or_cancelled_is_not_reported() {
    let code = r#"const late := spawn { die "late"; };
        const both := [ spawn { die "one"; }, spawn { die "two"; } ];
        const nap := sleep(60);
        spawn { await { nap }; };
        await { sleep(0.01) };
        nap.cancel();
        for ( let task in [ late, all(both), race( [ failed(1), failed(2) ] ) ] ) {
            try { await { task }; } catch ( Exception e ) { warn e{message}; }
        }"#;
    assert_eq!(remarks(code), ["late", "one", "1"]);
}

#[test]
fn a_test_that_passes_still_shows_the_report() {
    let script = "from std/task import failed; failed(\"unseen\"); say \"1..1\"; say \"ok\";";
    let folder = Folder::with(&[("a.zzs", script)]);
    assert_has(&folder.zz2rs(&["test", "--engine=eval", "a.zzs"]).succeeds(), "Exception: unseen");
}

/// A write to a pipe cannot finish until it is read, which is later than a cancelled job may take.
#[test]
fn a_write_is_finished_however_the_script_ends() {
    let write = r#"new Path("pipe").spew_utf8_async("whole");"#;
    let in_worker = format!(
        "const worker := Worker.spawn_handle( function ( inbox ) {{
            from std/io import Path; {write} inbox.send(1); return inbox.recv();
        }}, [] );
        await {{ worker.recv() }};"
    );
    let endings = ["", "die \"oops\";", "Proc.exit(3);"];
    let scripts = endings.iter().flat_map(|end| [write, &in_worker].map(|it| format!("{it}{end}")));
    for code in scripts {
        let folder = Folder::with(&[]);
        Command::new("mkfifo").arg(folder.path("pipe")).succeeds();
        let code = format!(
            r#"Proc.run( "sh", [ "-c", "( sleep 0.5; cat pipe > copy ) > /dev/null 2>&1 &" ] ); {code}"#
        );
        evaluating(&folder, &code).output().unwrap();
        eventually(|| fs::read(folder.path("copy")).is_ok_and(|it| it == b"whole"));
    }
}

#[test]
fn a_write_that_fails_unawaited_fails_the_program() {
    let (folder, write) =
        (Folder::with(&[]), r#"new Path("absent/a.txt").spew_utf8_async("lost")"#);
    for code in [format!("{write};"), format!("{write}; Proc.exit(0);")] {
        let report = evaluating(&folder, &code).fails();
        assert!(report.starts_with(REPORT) && report.contains("absent/a.txt"), "{report}");
    }
    evaluating(&folder, &format!("try {{ await {{ {write} }}; }} catch ( Exception e ) {{ }}"))
        .succeeds();
}

#[test]
#[cfg(target_os = "linux")]
fn a_worker_cannot_lose_its_output() {
    for command in ["say", "print"] {
        let code = format!("await {{ Worker.spawn( function () {{ {command} 1; }}, [] ) }};");
        let full = fs::File::create("/dev/full").unwrap();
        let output = evaluating(&Folder::with(&[]), &code).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_has(&outcome(output).2, "cannot write to standard output");
    }
}
