//! What becomes of a file that a script replaces, when the system gets in the way.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Expect, Folder, assert_has, limited};

const NOBODY: u32 = 65534;

fn run(folder: &Folder, code: &str) -> Command {
    let imports = "from std/io import Path, STDIN; from std/data/json import JSON;";
    folder.zz2rs(&["run", "--engine=eval", "-e", &format!("{imports} {code}")])
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

fn is_root(folder: &Folder) -> bool {
    folder.path("").metadata().unwrap().uid() == 0
}

/// The same as [`run`], by a user whom modes bind.
fn run_unprivileged(folder: &Folder, code: &str) -> Command {
    let command = run(folder, code);
    if !is_root(folder) {
        return command;
    }
    // The folders that the command was built in may be closed to others.
    let program = folder.path("zz2rs");
    Command::new("cp").arg(command.get_program()).arg(&program).succeeds();
    set_mode(folder, "", 0o755);
    let mut other = Command::new(program);
    other.args(command.get_args()).current_dir(folder.path("")).env_clear();
    other.env("ZZ2RS_CACHE", folder.path("cache")).uid(NOBODY).gid(NOBODY);
    other
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let (short, long, new) = ("old\n".repeat(10), "old\n".repeat(50_000), "new\n".repeat(20_000));
    let folder = Folder::with(&[("new", &new)]);
    let names = ["short", "long", "short-linked", "long-linked", "empty"];
    let olds = [&*short, &long, &short, &long, ""];
    names.iter().zip(olds).for_each(|(name, old)| folder.write(name, old));
    for name in ["short-linked", "long-linked"] {
        fs::hard_link(folder.path(name), folder.path(&format!("{name}.2"))).unwrap();
    }
    symlink("long", folder.path("pointer")).unwrap();
    let code = format!(
        r#"const source := new Path("new");
        const text := source.slurp_utf8();
        let failures := 0;
        for ( const name in {names:?}.push("pointer").push("absent") ) {{
            const file := new Path(name);
            const ways := [
                fn () -> file.spew_utf8(text),
                fn () -> file.spew_utf8_async(text),
                fn () -> source.copy(file),
                fn () -> new JSON().dump( file, [ text ] ),
            ];
            for ( const way in ways ) {{
                try {{ const task := way(); await {{ task }}; }}
                catch ( Exception e ) {{ failures++ if e{{message}} ~ /too large/; }}
            }}
        }}
        try {{ new Path("short").edit_lines_utf8( fn line -> text ); }}
        catch ( Exception e ) {{ failures++; }}
        say failures;"#
    );
    assert_eq!(limited("-f 8", &run(&folder, &code)).succeeds(), "29\n");
    names.iter().zip(olds).for_each(|(name, old)| assert!(folder.read(name) == old, "{name}"));
    assert_eq!(folder.path("").read_dir().unwrap().count(), 9);
}

#[test]
fn a_replaced_file_keeps_its_mode_owner_and_links() {
    let folder = Folder::with(&[("plain", "old"), ("real/target", "old"), ("linked", "old text")]);
    if is_root(&folder) {
        chown(folder.path("plain"), Some(NOBODY), Some(NOBODY)).unwrap();
    }
    set_mode(&folder, "plain", 0o750);
    symlink("target", folder.path("real/pointer")).unwrap();
    symlink("real/made", folder.path("dangling")).unwrap();
    fs::hard_link(folder.path("linked"), folder.path("other")).unwrap();
    let details = || folder.path("plain").metadata().map(|it| (it.mode(), it.uid(), it.gid()));
    let before = details().unwrap();

    let code =
        r#"new Path(^^).spew_utf8("new") for [ "plain", "real/pointer", "dangling", "linked" ];"#;
    run(&folder, code).succeeds();
    assert_eq!(details().unwrap(), before);
    assert!(folder.path("real/pointer").is_symlink() && folder.path("dangling").is_symlink());
    for name in ["plain", "real/target", "real/made", "other"] {
        assert_eq!(folder.read(name), "new", "{name}");
    }
}

#[test]
fn the_mode_of_the_file_decides_and_not_that_of_its_folder() {
    let names = ["shut/open", "open/shut", "open/shared"];
    let folder = Folder::with(&names.map(|name| (name, "old text")));
    fs::create_dir(folder.path("open/private")).unwrap();
    let modes = [("shut/open", 0o666), ("open/shut", 0o444), ("open/shared", 0o666)];
    let folders = [("shut", 0o555), ("open", 0o777), ("open/private", 0)];
    modes.into_iter().chain(folders).for_each(|(name, mode)| set_mode(&folder, name, mode));
    let owner = || folder.path("open/shared").metadata().unwrap().uid();
    let before = owner();

    let code = r#"const attempts := [
            fn () -> new Path("shut/open").spew_utf8("new"),
            fn () -> new Path("shut/open").copy("open/shared").touch(),
            fn () -> new Path("open/shut").spew_utf8("new"),
            fn () -> new Path("shut/new").touch(),
            fn () -> new Path("open/private").children(),
            fn () -> Path.glob("open/**/*.txt"),
            function () { for ( const path in new Path("open").iterator( { recurse: true } ) ) { } },
        ];
        for ( const attempt in attempts ) {
            try { attempt(); } catch ( Exception e ) { say e{message}; }
        }"#;
    let refusals = run_unprivileged(&folder, code).succeeds();
    folders.into_iter().for_each(|(name, _)| set_mode(&folder, name, 0o755));
    let refused = ["open/shut", "shut/new", "open/private", "open/private", "open/private"];
    let refused = refused.map(|name| format!("IOError: {name}: Permission denied (os error 13)\n"));
    assert_eq!(refusals, refused.concat());
    assert_eq!(names.map(|name| folder.read(name)), ["new", "old text", "new"]);
    assert_eq!(owner(), before);
}

#[test]
fn standard_output_is_written_in_order_wherever_it_goes() {
    let folder = Folder::with(&[("three", "3\n")]);
    let code = r#"const out := new Path("/dev/stdout");
        say 1; out.spew_utf8("2\n"); new Path("three").copy(out); out.append_utf8("4\n");
        new Path("/dev/null").spew_utf8("gone"); say 5;"#;
    assert_eq!(run(&folder, code).succeeds(), "1\n2\n3\n4\n5\n");
    run(&folder, code).stdout(File::create(folder.path("log")).unwrap()).succeeds();
    assert_eq!(folder.read("log"), "1\n2\n3\n4\n5\n");
}

#[test]
fn input_that_is_not_text_is_refused_at_its_place() {
    let folder = Folder::with(&[]);
    folder.write("input", b"tea\ncaf\xE9\n");
    let mut command = run(&folder, "STDIN.each_line( fn line -> line );");
    let refusal = command.stdin(File::open(folder.path("input")).unwrap()).fails();
    assert_has(&refusal, "STDIN: the file does not contain valid UTF-8 (at byte 7)");
}

#[test]
fn bytes_are_printed_as_they_are() {
    let folder = Folder::with(&[]);
    folder.write("in", b"\xFF\0");
    let code = r#"const bytes := new Path("in").slurp(); print bytes; say bytes; print 1;"#;
    assert_eq!(run(&folder, code).output().unwrap().stdout, b"\xFF\0\xFF\0\n1");
}

#[test]
fn cycles_of_temporary_files_and_databases_do_not_use_up_the_open_files() {
    let folder = Folder::with(&[]);
    let code = r#"
        from std/db import DB;
        for ( const n in [ 1 ... 400 ] ) {
            const knot := [ Path.tempfile( { dir: "." } ) ];
            knot.push( knot, DB.connect(`dbi:SQLite:dbname=${ knot[0] }`) );
        }
        say new Path(".").children().length() < 50;
    "#;
    assert_eq!(limited("-n 100", &run(&folder, code)).succeeds(), "true\n");
}

#[test]
fn a_log_line_begins_with_the_time() {
    let folder = Folder::with(&[]);
    let output = run(&folder, "from std/log import Log; Log.info(1);").output();
    let line = String::from_utf8(output.unwrap().stdout).unwrap();
    assert_eq!(line.replace(char::is_numeric, "0"), "0000-00-00T00:00:00.000Z INFO 0\n");
}
