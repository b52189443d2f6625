//! `zz2rs repl`.

use std::fs::File;

use crate::pty::Terminal;
use crate::support::{Folder, assert_has, outcome};

const PROMPT: &str = "zz> ";
const CONTROL_C: &str = "\x03";
const CONTROL_D: &str = "\x04";
const UP: &str = "\x1b[A";

fn open(folder: &Folder) -> Terminal {
    let mut repl = folder.zz2rs(&["repl"]);
    repl.env("HOME", folder.path("home")).env_remove("XDG_STATE_HOME");
    let mut terminal = Terminal::running(repl);
    terminal.shows(PROMPT);
    terminal
}

#[track_caller]
fn answers(terminal: &mut Terminal, keys: &str, answer: &str) {
    terminal.press(keys);
    terminal.shows(answer);
    terminal.shows(PROMPT);
}

/// Standard output and standard error, for input from a file.
fn piped(input: &str) -> (String, String) {
    let folder = Folder::with(&[
        ("input", input),
        ("tally.zzm", "let n := 1;\nfunction get () { return n; }"),
    ]);
    let mut repl = folder.zz2rs(&["repl", "-I.", "-Mstd/string"]);
    let (succeeded, stdout, stderr) =
        outcome(repl.stdin(File::open(folder.path("input")).unwrap()).output().unwrap());
    assert!(succeeded, "{stderr}");
    (stdout, stderr)
}

#[test]
fn variables_classes_and_imports_last() {
    let (stdout, stderr) = piped(
        r#"let total := 40
        function add ( n ) {
            total += n;
        }
        add(2)
        class Point { let x := 1; method double () { return 2 × x; } }
        class Pixel extends Point { let label := """a
b"""; }
        new Pixel( x: total )
        new Pixel( x: total ).double()
        from tally import n, get
        n := 7; get()
        from std/eval import eval
        eval("total++"); total
        let total := trim(" again "); [ total, null, /a+/i, 'b', add, Point ]
        "#,
    );
    let expected = r#"42
new Pixel(label: "a\nb", x: 42)
84
7
43
["again", null, /a+/i, 'b', <Function>, Point]
"#;
    assert_eq!((&*stdout, &*stderr), (expected, ""));
}

#[test]
fn a_brace_opens_a_dict_or_else_a_block() {
    let (stdout, stderr) = piped("{ a: 1 }\n{ a: [\n2 ],\nb: 3 }{b};\n{\nsay 4; }\n");
    assert_eq!((&*stdout, &*stderr), ("{\"a\": 1}\n3\n4\n", ""));
}

#[test]
fn else_and_catch_may_begin_a_line() {
    let (stdout, stderr) = piped(
        r#"if ( false ) { say "no"; }
        else if ( true ) {
            say "second";
        }

        // Neither this nor
        /* this
           ends it. */
        else {
            say "no";
        }
        try { die "thrown"; }
        catch ( TypeException e ) { say "no"; }
        catch ( Exception e ) { e{message}; }
        for ( let n in [] ) { say "no"; }
        else { say "empty"; }
        let elsewhere := 1; if ( true ) { elsewhere++; }
        elsewhere
        if ( true ) { say "last"; }"#,
    );
    assert_eq!((&*stdout, &*stderr), ("second\n\"thrown\"\nempty\n2\nlast\n", ""));
}

#[test]
fn at_a_terminal_an_empty_line_ends_what_could_go_on() {
    let mut terminal = open(&Folder::with(&[]));
    terminal.press("if ( false ) { say uc \"no\"; }\r");
    terminal.shows("... ");
    answers(&mut terminal, "else { say uc \"yes\"; }\r", "YES\n");
    terminal.press("if ( true ) { say uc \"alone\"; }\r");
    terminal.shows("... ");
    answers(&mut terminal, "\r", "ALONE\n");
}

#[test]
fn no_part_of_a_faulty_block_runs() {
    let (stdout, stderr) =
        piped("if ( 1 +* 2 ) {\nsay 1;\n} else {\nsay 2;\n}\nelse {\nsay 3;\n}\nsay 4;\n");
    assert_eq!((&*stdout, stderr.matches("error").count()), ("4\n", 2), "{stderr}");
}

#[test]
fn an_error_keeps_what_came_before_it() {
    let (stdout, stderr) = piped(
        "let a := 1\nlet b := 2; die \"oops\"; let a := 3; let c := 4\n[ a, b ]\nc\n1 +* 2\na\n",
    );
    assert_eq!(stdout, "[1, 2]\n1\n");
    for part in ["Exception: oops\n    at <repl>:1", "undeclared identifier `c`", "<repl>:1:4"] {
        assert_has(&stderr, part);
    }
}

#[test]
fn it_shows_the_rust_of_the_last_input() {
    let (stdout, stderr) = piped(
        "let unrelated := 1\nlet side := 2\nlet side := side + 1\n\
         function area ( n ) { return n × n / 2; }\nsay area(side)\n:rust\n",
    );
    assert_has(&stdout, "fn area(");
    assert_has(&stdout, "say(");
    assert!(!stdout.contains("unrelated") && stderr.is_empty(), "{stdout}{stderr}");
}

#[test]
fn it_completes_names_and_remembers_inputs() {
    let folder = Folder::with(&[]);
    let mut terminal = open(&folder);
    answers(&mut terminal, "from std/math/ro\t import ro\t; roman(14)\r", "\"XIV\"\n");
    terminal.press("const turnover := [\r");
    terminal.shows("... ");
    answers(&mut terminal, "6 * 7 ]; 1 + 1\r", "2\n");
    answers(&mut terminal, "turn\t\r", "[42]\n");
    answers(&mut terminal, "111 * 9\r", "999\n");
    terminal.press(CONTROL_D);
    terminal.closes();

    answers(&mut open(&folder), &format!("{UP}\r"), "999\n");
}

#[test]
fn an_interrupt_keeps_the_state() {
    let mut terminal = open(&Folder::with(&[]));
    answers(
        &mut terminal,
        "from std/proc import sleep; from std/task import sleep as nap; let kept := 5 * 5; kept\r",
        "25\n",
    );
    for endless in [
        "while ( true ) { try { while ( true ) {} } catch ( Any e ) {} }",
        "function f ( n ) { return n < 1 ? 0 : f( n - 1 ) + f( n - 1 ); } f(99)",
        "sleep(9999)",
        "await { nap(9999) }",
    ] {
        terminal.press(&format!("say uc \"started\"; {endless}\r"));
        terminal.shows("STARTED\n");
        answers(&mut terminal, CONTROL_C, "interrupted\n");
    }
    terminal.press("kept := [\r");
    terminal.shows("... ");
    answers(&mut terminal, CONTROL_C, "\n");
    answers(&mut terminal, "kept + 1\r", "26\n");
}
