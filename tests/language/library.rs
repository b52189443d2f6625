//! That the compiler's list of the bundled modules agrees with the library.

use std::sync::Once;

use zuzu_compiler::bundled;

use crate::support::{Folder, outcome};

/// These stand on crates that are slow to compile with optimisation, so they are only evaluated.
const HEAVY: [&str; 9] = [
    "std/archive",
    "std/clib",
    "std/db",
    "std/io/socks",
    "std/tui",
    "std/net/dns",
    "std/net/http",
    "std/net/smtp",
    "std/secure",
];

/// In a script that has `eval`, `std/db` needs its drivers for servers. In this one it does not.
const SQLITE: &str = "from std/db import DB, DatabaseHandle, StatementHandle;
    say DB.temp() instanceof DatabaseHandle and StatementHandle ? \"1..0\" : \"\";";

/// A test in each sibling language. With these, their own tests find their libraries compiled.
const SIBLINGS: [(&str, &str); 4] = [
    ("a.golem", "print(\"1..0\")"),
    ("a.langur", "writeln(\"1..0\")"),
    ("a.praia", "print(\"1..0\")"),
    ("a.zaid", "print(\"1..0\")"),
];

/// Builds and runs a script that uses every export.
///
/// Modules that share a crate are compiled again for each one that is new to the cache, so a test
/// that needs more than `test/more` calls this first.
pub fn link_all() {
    static LINKED: Once = Once::new();
    LINKED.call_once(|| use_exports("--engine=native", &HEAVY));
}

fn use_exports(engine: &str, left_out: &[&str]) {
    let mut script = String::from("from test/more import pass, done_testing;\n");
    for module in bundled::modules().filter(|module| !left_out.contains(&module.name)) {
        let (module, exports) =
            (module.name, Vec::from_iter(module.exports().map(|it| it.name)).join(", "));
        script += &format!(
            "if ( true ) {{ from {module} import {exports}; pass( \"\" _ #[ {exports} ] ); }}\n"
        );
    }
    let folder = Folder::with(&SIBLINGS);
    folder.write("sqlite.zzs", SQLITE);
    folder.write("all.zzs", script + "done_testing();\n");
    let (passed, stdout, stderr) = outcome(folder.zz2rs(&["test", engine, "."]).output().unwrap());
    assert!(passed, "{stdout}{stderr}");
}

#[test]
fn every_listed_export_exists() {
    link_all();
    use_exports("--engine=eval", &[]);
}

#[test]
fn the_manual_lists_every_bundled_module() {
    let manual = include_str!("../../docs/modules.md");
    let rows: String = manual.lines().filter(|row| row.ends_with("| bundled |")).collect();
    for module in bundled::modules().map(|module| module.name) {
        assert!(rows.contains(&format!("`{module}`")), "{module}");
    }
}
