//! The scripts in `examples/`: that their Rust builds without a warning, and what they print.

use std::fs;
use std::process::Command;

use crate::support::{Expect, Folder, WAYS, assert_has, package};
use crate::{library, project_path};

/// The names of the scripts, without their extension.
fn examples() -> Vec<String> {
    let files =
        fs::read_dir(project_path("examples")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> =
        files.filter_map(|name| Some(name.to_str()?.strip_suffix(".zzs")?.to_owned())).collect();
    names.sort();
    assert!(names.len() >= 6);
    names
}

fn zz2rs(args: &[&str]) -> Command {
    let mut command = Folder::with(&[]).zz2rs(args);
    command.current_dir(project_path("examples"));
    command
}

#[test]
fn they_print_the_same_in_every_way() {
    library::link_all();
    for name in examples() {
        let script = format!("{name}.zzs");
        let [printed, plain, evaluated] = WAYS.map(|way| zz2rs(&["run", way, &script]).succeeds());
        assert_eq!([&printed, &printed], [&plain, &evaluated]);
        insta::assert_snapshot!(format!("{name}.out"), printed);
    }
}

/// The test scripts come along, as they have far more odd corners.
#[test]
fn rustc_has_no_warning_for_them() {
    let examples = examples().into_iter().map(|name| project_path(&format!("examples/{name}.zzs")));
    let tests = fs::read_dir(project_path("tests/scripts/language"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let folder = Folder::with(&[]);
    let mut main = String::from("fn main() {}\n");
    for (number, script) in examples.chain(tests).enumerate() {
        let rust =
            folder.zz2rs(&["-I"]).arg(project_path("tests/modules")).arg(script).output().unwrap();
        assert!(rust.status.success());
        // Only the root of a crate can allow the lints on names outside ASCII.
        if String::from_utf8_lossy(&rust.stdout).contains("uncommon_codepoints") {
            folder.write(&format!("src/bin/script_{number}.rs"), rust.stdout);
            continue;
        }
        folder.write(&format!("src/script_{number}.rs"), rust.stdout);
        // Naming it makes it live for the lints, but gives LLVM nothing to do.
        main += &format!("mod script_{number};\nconst _: () = _ = script_{number}::main;\n");
    }
    folder.write("src/main.rs", main);
    package::write_manifest(&folder.path("."), "scripts");
    package::cargo(&folder.path(".")).arg("build").succeeds();
}

#[test]
fn the_sales_tool_reports_on_json_and_csv() {
    library::link_all();
    let report = |args: &[&str]| zz2rs(&["run", "sales/scripts/sales.zzs"]).args(args).succeeds();
    let heading = "Product            Sold    Takings\n";
    let (teapot, kettle) =
        ("teapot                4      72.00\n", "kettle                2      49.00\n");
    for orders in ["sales/orders.json", "sales/orders.csv"] {
        assert_eq!(report(&["--top", "2", orders]), [heading, teapot, kettle].concat());
        assert_eq!(report(&["-n", "1", "--region", "north", orders]), [heading, kettle].concat());
    }
}

#[test]
fn the_sales_tool_passes_its_own_tests_and_checks() {
    let sales = project_path("examples/sales");
    assert_has(&zz2rs(&["test", "--engine=eval"]).current_dir(&sales).succeeds(), "1 passed");
    zz2rs(&["check"]).current_dir(&sales).succeeds();
}
