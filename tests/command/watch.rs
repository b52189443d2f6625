//! `--watch`.

use crate::pty::Terminal;
use crate::support::{Expect, Folder, assert_has};

#[test]
fn a_script_runs_again_when_it_or_a_module_changes() {
    let script = "from words import word;\nsay uc word;\n";
    let folder = Folder::with(&[("a.zzs", script)]);
    let mut terminal =
        Terminal::running(folder.zz2rs(&["run", "--watch", "--engine=eval", "-I.", "a.zzs"]));
    terminal.shows("module `words` not found");
    terminal.shows("waiting for a change");
    folder.write("words.zzm", "const word := \"one\";");
    terminal.shows("ONE\n");
    folder.write("a.zzs", format!("{script}say \"endless\";\nwhile ( true ) {{ }}"));
    terminal.shows("ONE\nendless\n");
    folder.write("words.zzm", "const word := \"three\";");
    terminal.shows("THREE\nendless\n");
    terminal.press("\x03");
    terminal.closes();
}

#[test]
fn tests_run_again_when_one_is_added() {
    let passing = "say \"1..1\";\nsay \"ok\";";
    let folder = Folder::with(&[("t/a.zzs", passing)]);
    let mut terminal = Terminal::running(folder.zz2rs(&["test", "--watch", "--engine=eval", "t"]));
    terminal.shows("1 passed");
    folder.write("t/b.zzs", passing);
    terminal.shows("2 passed");
}

#[test]
fn standard_input_cannot_be_watched() {
    assert_has(&Folder::with(&[]).zz2rs(&["run", "--watch", "-"]).fails(), "needs a file");
}
