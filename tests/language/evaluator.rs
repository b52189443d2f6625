//! The evaluator behind `std/eval`.

use std::fs;

use crate::support::{Folder, outcome};
use crate::{library, project_path};

#[test]
fn it_passes_the_tests_of_the_language() {
    library::link_all();
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(project_path("tests/scripts/language")).unwrap() {
        let entry = entry.unwrap();
        // Evaluated code has no file.
        let source = fs::read_to_string(entry.path()).unwrap();
        let source = source.replace("__file__.to_String", &format!("{:?}", entry.file_name()));
        let literal = source.replace('\\', r"\\").replace('"', r#"\""#).replace('\n', r"\n");
        let script = format!("from std/eval import eval;\neval(\"{literal}\");\n");
        folder.write(&format!("evaluated/{}", entry.file_name().display()), script);
    }
    let mut command = folder.zz2rs(&["test", "evaluated", "-I"]);
    let (passed, stdout, stderr) =
        outcome(command.arg(project_path("tests/modules")).output().unwrap());
    assert!(passed, "{stdout}{stderr}");
}

#[test]
fn its_subclasses_keep_the_types_of_compiled_fields() {
    library::link_all();
    let script = r#"
        from test/more import *;
        from std/eval import eval;
        class Counter { let Number n := 1; method twice () { return n * 2; } }
        function subclass ( members ) { return eval(`class Sub extends Counter { ${members} } Sub;`); }
        const Loose := subclass("let n := 4; method put ( value ) { n := value; }");
        is( new Loose().twice(), 8 );
        is( new Loose( n: null ).twice(), 0 );
        like( exception( fn () -> new Loose( n: "a" ) ), /'n' must be Number/ );
        like( exception( fn () -> new Loose().put("a") ), /'n' must be Number/ );
        const Wrong := subclass("let n := \"a\";");
        like( exception( fn () -> new Wrong() ), /'n' must be Number/ );
        done_testing();
    "#;
    let folder = Folder::with(&[("fields.zzs", script)]);
    let (passed, stdout, stderr) = outcome(folder.zz2rs(&["test", "fields.zzs"]).output().unwrap());
    assert!(passed, "{stdout}{stderr}");
}

#[test]
fn the_denials_of_the_command_hold_in_it() {
    library::link_all();
    let script = r#"
        from test/more import *;
        from std/eval import eval;
        function importing ( module ) {
            return exception( fn () -> eval( `from ${module} import *;`, deny_proc: false ) );
        }
        like( importing("std/proc"), /denied/ );
        like( importing("std/math"), /denied/ );
        is( importing("std/math/roman"), null );
        done_testing();
    "#;
    let folder = Folder::with(&[("denied.zzs", script)]);
    let mut command = folder.zz2rs(&["test", "--deny=proc", "--denymodule=std/math", "denied.zzs"]);
    let (passed, stdout, stderr) = outcome(command.output().unwrap());
    assert!(passed, "{stdout}{stderr}");
}

#[test]
#[cfg(target_os = "linux")]
fn workers_work_or_throw_under_a_cap_on_address_space() {
    let script = r#"
        from std/task import sleep;
        from std/worker import Worker;
        async function nap () { await { sleep(0.2) }; }
        let sound := 0;
        const workers := [];
        for ( const n in [ 1 ... 200 ] ) {
            try { workers.push( Worker.spawn(nap) ); }
            catch ( e ) { sound++ if e{message} ~ /no address space/; }
        }
        for ( const worker in workers ) {
            try { await { worker }; sound++; }
            catch ( e ) { sound++ if e{message} ~ /no address space/; }
        }
        say sound;
    "#;
    let folder = Folder::with(&[("many.zzs", script)]);
    let command = folder.zz2rs(&["run", "--engine=eval", "many.zzs"]);
    let (_, stdout, stderr) =
        outcome(crate::support::limited("-v 4000000", &command).output().unwrap());
    assert_eq!((&*stdout, &*stderr), ("200\n", ""));
}
