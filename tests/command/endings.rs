//! How a built program ends when something other than its script ends it.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::{Expect, Folder, Running, assert_has, eventually, limited, outcome};

/// The command that runs `script`, which is already built.
fn built(folder: &Folder, script: &str) -> Command {
    folder.zz2rs(&["run", script, "build"]).succeeds();
    folder.zz2rs(&["run", script])
}

fn main_doing(body: &str) -> String {
    format!("function __main__ ( argv ) {{ return if argv[0]; {body} }}")
}

#[test]
fn a_signal_loses_no_output() {
    // Opening the pipe tells the test that the line has been printed, and flushes nothing.
    let body = r#"print "prin"; say "ted"; new Path("ready").next_line(); while ( true ) {}"#;
    let script = format!("from std/io import Path;\n{}", main_doing(body));
    let folder = Folder::with(&[("a.zzs", &script)]);
    Command::new("mkfifo").arg(folder.path("ready")).succeeds();
    let cases = [("native", "-TERM", 15), ("native", "-HUP", 1), ("eval", "-TERM", 15)];
    for (engine, name, number) in cases {
        let mut run = built(&folder, "a.zzs");
        let child = run.env("ZZ2RS_ENGINE", engine).stdout(Stdio::piped()).spawn().unwrap();
        folder.write("ready", "go\n");
        Command::new("sh").args(["-c", &format!("kill {name} {}", child.id())]).succeeds();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.signal(), &*output.stdout), (Some(number), &b"printed\n"[..]));
    }
}

#[test]
fn lines_are_written_while_the_script_computes() {
    let (folder, code) = (Folder::with(&[]), "say 1; say 2; say 3; while ( true ) { }");
    let mut run = folder.zz2rs(&["run", "--engine=eval", "-e", code]);
    let _running = Running(run.stdout(File::create(folder.path("log")).unwrap()).spawn().unwrap());
    eventually(|| folder.read("log") == "1\n2\n3\n");
}

#[test]
fn running_out_of_memory_says_so_after_the_output() {
    let script = main_doing(
        r#"say "printed"; let chain; while ( true ) { chain := [ chain, 1, 2, 3, 4, 5, 6, 7 ]; }"#,
    );
    let folder = Folder::with(&[("a.zzs", &script)]);
    let output = limited("-v 800000", &built(&folder, "a.zzs")).output().unwrap();
    let (succeeded, stdout, stderr) = outcome(output);
    assert_eq!((succeeded, &*stdout), (false, "printed\n"));
    assert_has(&stderr, "out of memory");
}

#[test]
fn running_out_of_room_for_stacks_says_so() {
    let script = "from std/task import all, sleep;
        async function __main__ ( argv ) {
            return if argv[0];
            const tasks := [];
            tasks.push( spawn { await { sleep(5) }; } ) for [ 1 ... 5000 ];
            await { all(tasks) };
        }";
    let folder = Folder::with(&[("a.zzs", script)]);
    assert_has(&limited("-v 3000000", &built(&folder, "a.zzs")).fails(), "no address space");
}

#[test]
fn a_closed_standard_error_ends_the_script() {
    let folder = Folder::with(&[("a.zzs", "while ( true ) { warn \"again\"; }")]);
    let mut child = folder.zz2rs(&["run", "a.zzs"]).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "again");
    assert_eq!(child.wait().unwrap().code(), Some(141));
}

#[test]
fn praia_runs_what_is_deferred_on_the_way_out() {
    let exits = "func work() {\n  defer print(\"inner\")\n  try { sys.exit(3) } catch (e) { print(\"caught\") }\n}\ndefer print(\"outer\")\nwork()\n";
    let throws = "func work() {\n  defer print(\"tidy\")\n  throw \"oops\"\n}\nwork()\n";
    let folder = Folder::with(&[("exits.praia", exits), ("throws.praia", throws)]);
    let output = folder.zz2rs(&["run", "exits.praia"]).output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(3), &b"inner\nouter\n"[..]));
    let (_, stdout, stderr) = outcome(folder.zz2rs(&["run", "throws.praia"]).output().unwrap());
    assert_eq!(stdout, "tidy\n");
    assert_has(&stderr, "throws.praia:3");
}
