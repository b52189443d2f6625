//! `zz2rs build`: an executable that stands on its own.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{Expect, Folder, assert_has, outcome};

#[test]
fn hello_world_is_one_small_executable() {
    let folder = Folder::with(&[("src/hello.zzs", "say \"hello\";")]);
    // The second time, it replaces its own work.
    for _ in 0..2 {
        folder.zz2rs(&["build", "src/hello.zzs"]).succeeds();
    }
    let hello = folder.path("hello");
    assert_eq!(Command::new(&hello).env_clear().succeeds(), "hello\n");
    assert!(hello.metadata().unwrap().len() < 1_000_000);
}

const CARDS: &str = r#"from std/data/json import JSON;
from std/template/z import ZTemplate;
const SHARE := __file__.parent.sibling("share");
function card ( name ) {
	const words := new JSON().load( SHARE.child("words.json") );
	return new ZTemplate( file: SHARE.child("card.zt") ).process( { name: name } default words );
}
"#;

const TOOL: &str = r#"from cards import card, SHARE;
from std/io import Path;
say card("Ada");
const notes := __file__.sibling("notes.txt");
say notes.next_line(), notes.lines_utf8()[1], notes.size(), " ", notes.stat(){size};
say SHARE.children().map( -> ^^.basename() ), #Path.glob("share/**/*.zt");
say notes.parent().is_dir(), " ", Path.cwd().children().map( -> ^^.basename() );
say notes.copy("copy.txt").slurp_utf8() eq notes.slurp_utf8();
for ( const attempt in [ fn () -> notes.spew_utf8("lost"), fn () -> SHARE.child(".env").slurp() ] ) {
	try { attempt(); } catch ( Exception e ) { say ( e{message} ~ /[^\/]+$/ )[0]; }
}
const own := new Path("share/words.json");
own.parent.mkdir();
own.spew_utf8("{}");
say card("Bo"), " ", own.slurp_utf8(), " ", own.absolute().slurp_utf8(), " ", #own.parent.children();
say SHARE.remove_tree(), " ", new Path(`${SHARE}`).remove_tree(), " ", own.exists();
die "the end";
"#;

#[test]
#[cfg(target_os = "linux")]
fn a_distribution_ships_as_one_static_file() {
    let test = "from test/more import *; from cards import card;
        is( card(\"Bo\"), \"Hello, Bo!\" ); done_testing();";
    let sources = Folder::with(&[
        ("zuzu-distribution.json", "{}"),
        ("modules/cards.zzm", CARDS),
        ("scripts/tool.zzs", TOOL),
        ("scripts/notes.txt", "one\ntwo\n"),
        ("share/.env", "TOKEN=private"),
        ("share/.named", ""),
        ("share/card.zt", "{{ greeting }}, {{ name }}{{> parts/end.zt }}"),
        ("share/parts/end.zt", "!"),
        ("share/words.json", r#"{ "greeting": "Hello" }"#),
        ("tests/cards.zzs", test),
    ]);
    assert_has(&sources.zz2rs(&["test"]).env_remove("ZZ2RS_ENGINE").succeeds(), "1 passed");
    let elsewhere = Folder::with(&[]);
    let mut build = sources.zz2rs(&["build", "scripts/tool.zzs", "--static", "--debug-info"]);
    build.args([
        "--embed",
        "share",
        "--embed",
        "scripts/notes.txt",
        "--embed",
        "share/.named",
        "-o",
    ]);
    build.arg(elsewhere.path("tool")).succeeds();
    sources.write("share/words.json", r#"{ "greeting": "Welcome" }"#);
    build.succeeds();
    drop(sources);

    let executable = fs::read(elsewhere.path("tool")).unwrap();
    let holds = |text: &str| executable.windows(text.len()).any(|it| it == text.as_bytes());
    assert!(!holds("/ld-linux"), "it needs a dynamic loader");
    assert!(!holds("TOKEN=private"), "it carries a hidden file");
    assert!(holds("7modules5cards"), "it has lost its symbols");

    fs::create_dir(elsewhere.path("empty")).unwrap();
    let mut tool = Command::new(elsewhere.path("tool"));
    let output = tool.env_clear().current_dir(elsewhere.path("empty")).output();
    let (_, stdout, stderr) = outcome(output.unwrap());
    insta::assert_snapshot!(stdout + &stderr);
}

#[test]
fn what_cannot_be_shipped_is_refused_before_the_wait() {
    let folder = Folder::with(&[("a.zzs", "say 1;")]);
    let refusal = |args: [&str; 2]| folder.zz2rs(&["build", "a.zzs"]).args(args).fails();
    insta::assert_snapshot!(
        [
            ["--embed", "absent"],
            ["--embed", "/dev/null"],
            ["--target", "aarch64-linux"],
            ["--target", "i686-unknown-linux-gnu"],
            ["--target", "sparc64-unknown-linux-gnu"],
        ]
        .map(refusal)
        .concat()
    );
}

/// A stand-in for rustc says that it has every target's library.
#[test]
fn a_missing_linker_is_named_with_its_package() {
    let rustc = "#!/bin/sh
        case $2 in host-tuple) echo x86_64-unknown-linux-gnu ;;
        cfg) echo 'target_pointer_width=\"64\"' ;; *) echo / ;; esac";
    let folder = Folder::with(&[("a.zzs", "say 1;"), ("bin/rustc", rustc)]);
    fs::set_permissions(folder.path("bin/rustc"), Permissions::from_mode(0o755)).unwrap();
    let refusal = |target| {
        let mut build = folder.zz2rs(&["build", "a.zzs", "--target", target]);
        build.env("PATH", folder.path("bin")).env("ZZ2RS_CACHE", folder.path("cache"));
        build.env("CARGO_HOME", folder.path("cargo")).env_remove("RUSTC").fails()
    };
    let targets = ["aarch64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "aarch64-apple-darwin"];
    insta::assert_snapshot!(targets.map(refusal).concat());
}

#[test]
fn a_build_that_names_its_file_and_embeds_nothing_is_warned() {
    let folder = Folder::with(&[("a.zzs", "say __file__.sibling(\"a.zt\"), __file__;")]);
    let mut build = folder.zz2rs(&["build", "a.zzs"]);
    let fake = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/fake:/usr/bin:/bin");
    build.env("PATH", fake).env("ZZ2RS_CACHE", folder.path("cache"));
    let (succeeded, _, warning) = outcome(build.output().unwrap());
    assert!(succeeded);
    insta::assert_snapshot!(warning);
}
