//! A shipped program that imports modules by computed names.

use zuzu_compiler::files::FileLoader;
use zuzu_compiler::lower;
use zuzu_compiler::options::Options;
use zuzu_compiler::source::Source;
use zuzu_runtime::{host, output};
use zuzu_std::engine::{self, Application};

use crate::cache::zz2rs;
use crate::support::{Expect, Folder, assert_has, outcome};

const LOADER: &str = r#"from std/internals import load_module;
function load ( name ) { return load_module( "plugin/" _ name, "word" ); }
"#;

#[test]
fn a_build_takes_the_modules_of_its_distribution_and_its_folders() {
    let folder = Folder::with(&[
        ("zuzu-distribution.json", "{}"),
        ("a.zzs", LOADER),
        ("plain.zzs", "say 1;"),
        ("modules/plugin/own.zzm", "from helper import x; // distributed"),
        ("inc/plugin/broken.zzm", "1 +* 2; // broken"),
        ("lib/plugin/more.zzs", "from std/db import DB; DB.connect(\"dbi:Pg:\"); // included"),
        ("lib/.old/plugin.zzm", "// hidden"),
        ("installed/helper.zzm", "const x := 1; // needed"),
        ("installed/other.zzm", "// unrelated"),
    ]);
    let build = |script| {
        let mut build = zz2rs(&folder, &["build", "-Ilib", script]);
        build.env("ZUZULIB", "installed");
        build
    };
    let carried = || {
        let sources = folder.path("cache/builds-v1/cargo/src").read_dir().unwrap().next().unwrap();
        let rust = std::fs::read_to_string(sources.unwrap().path().join("script.rs")).unwrap();
        let all = ["distributed", "broken", "included", "hidden", "needed", "unrelated", "new"];
        Vec::from_iter(all.into_iter().filter(|mark| rust.contains(&format!("// {mark}"))))
    };
    build("plain.zzs").succeeds();
    assert!(carried().is_empty());
    build("a.zzs").succeeds();
    assert_eq!(carried(), ["distributed", "broken", "included", "needed"]);
    assert_has(&folder.read("cache/builds-v1/cargo/Cargo.toml"), "db-postgres");

    std::fs::remove_file(folder.path("a")).unwrap();
    folder.write("lib/plugin/added.zzm", "// new");
    folder.write("lib/plugin/latin.zzm", b"// caf\xe9");
    let (succeeded, _, warning) = outcome(build("a.zzs").output().unwrap());
    assert!(succeeded && carried().contains(&"new"));
    assert_has(&warning, "built without the module `plugin/latin`");
}

#[test]
fn carried_modules_load_without_their_files() {
    let folder = Folder::with(&[
        ("plugin/roman.zzm", "from helper import year; const word := year();"),
        ("plugin/broken.zzm", "const word := nope;"),
        ("helper.zzm", "from std/math/roman import roman; function year () { return roman(14); }"),
    ]);
    let script = format!(
        r#"{LOADER} say load("roman");
        try {{ load("broken"); }} catch ( Exception e ) {{ say e{{message}}; }}"#
    );
    let carried_modules = ["plugin/roman", "plugin/broken"].map(String::from).into();
    let options = Options { carried_modules, ..Options::default() };
    let (script, mut loader) =
        (Source::new("a.zzs", script), FileLoader::new(vec![folder.path("")]));
    // This links its bundled modules, as the start of an executable does.
    lower::program(script.clone(), &mut loader, &options, |it, _| drop(engine::prepare(it)))
        .unwrap();
    let program =
        lower::program(script, &mut loader, &options, |it, _| Application::new(it)).unwrap();
    drop(folder);

    let (ended, written) = output::capture(|| host::with_room(|| program.run()));
    ended.unwrap();
    let stdout = String::from_utf8(written.stdout).unwrap();
    assert_has(&stdout, "XIV\n");
    assert_has(&stdout, "undeclared identifier `nope`");
}
