//! What a host is told to write in its `Cargo.toml`, for a script that needs the feature `io`.

use zuzu_compiler::manifest::require;

/// The complaint for rustc to make if the feature is off, or else the one that is made at once.
fn complaint(manifest: &str) -> Result<String, String> {
    require(&["io".into()].into(), manifest).map(|mut checks| checks.remove(0).complaint)
}

fn package(tables: &str) -> String {
    format!("[package]\nname = \"host\"\n\n{tables}\n")
}

#[track_caller]
fn assert_present(tables: &str, line: &str) {
    let start = "the script needs the feature `io` of zuzu-std; in Cargo.toml, write:";
    assert_eq!(complaint(&package(tables)), Ok(format!("{start}\n{line}")));
}

#[track_caller]
fn assert_absent(tables: &str, table: &str, source: &str) {
    let expected = format!(
        "the script imports standard modules; add this to [{table}] in Cargo.toml:\n\
         zuzu-std = {{ {source}, features = [\"io\"] }}"
    );
    assert_eq!(complaint(&package(tables)), Err(expected));
}

const PUBLISHED: &str = concat!("version = \"", env!("CARGO_PKG_VERSION"), "\"");

#[test]
fn every_way_to_write_a_dependency_gives_the_same_line() {
    for tables in [
        r#"[dependencies]
           zuzu-std = { version = "0.3", features = ["time", "db"] }"#,
        r#"[dependencies.zuzu-std]
           version = "0.3"
           features = ["time", "db", "io"]"#,
        r#"[dependencies]
           zuzu-std.version = "0.3"
           "zuzu-std".features = ['time', 'db']"#,
        r#"[dependencies]
           zuzu-std = { version = "0.3", features = [
               "time", # not "math", nor [this]
               # "net",
               "db",
           ] } # path = "elsewhere""#,
    ] {
        assert_present(
            tables,
            r#"zuzu-std = { version = "0.3", features = ["db", "io", "time"] }"#,
        );
    }
}

#[test]
fn the_line_keeps_the_other_settings_as_they_are_written() {
    assert_present(
        "[dependencies.zuzu-std]\npath = 'C:\\a, b\\std-crate'\noptional = true",
        r#"zuzu-std = { path = 'C:\a, b\std-crate', optional = true, features = ["io"] }"#,
    );
}

#[test]
fn it_is_found_in_every_table_of_dependencies() {
    for table in [
        "dependencies",
        "dev-dependencies",
        "dev_dependencies",
        "build-dependencies",
        "target.'cfg(unix)'.dependencies",
        "target.x86_64-pc-windows-gnu.dev-dependencies",
    ] {
        let line = r#"zuzu-std = { version = "0.3", features = ["io"] }"#;
        assert_present(&format!("[{table}]\nzuzu-std = \"0.3\""), line);
    }
}

#[test]
fn the_plain_table_comes_first() {
    assert_present(
        "[target.'cfg(unix)'.dependencies]\nzuzu-std = '1'\n\
         [dev-dependencies]\nzuzu-std = '2'\n\
         [dependencies]\nzuzu-std = '3'",
        r#"zuzu-std = { version = '3', features = ["io"] }"#,
    );
}

#[test]
fn a_renamed_package_keeps_both_its_names() {
    for (name, package) in [("library", "zuzu-std"), ("zuzu_std", "zuzu-std"), ("zuzu-std", "fork")]
    {
        assert_present(
            &format!("[dependencies]\n{name} = {{ package = '{package}', version = '1' }}"),
            &format!(r#"{name} = {{ package = '{package}', version = '1', features = ["io"] }}"#),
        );
    }
}

#[test]
fn a_mention_is_not_a_dependency() {
    for tables in [
        "",
        "description = 'Does without zuzu-std'",
        "[dependencies]\n# zuzu-std = '1'\nserde = '1' # for zuzu-std",
        "[dependencies]\nzuzu-std-extras = '1'",
        "[workspace.dependencies]\nzuzu-std = '1'",
        "[patch.crates-io]\nzuzu-std.path = 'std-crate'",
    ] {
        assert_absent(tables, "dependencies", PUBLISHED);
    }
}

#[test]
fn a_missing_one_is_to_come_from_where_the_runtime_does() {
    for (runtime, source) in [
        (r#"zuzu-runtime = "0.3""#, r#"version = "0.3""#),
        ("zuzu-runtime.workspace = true", "workspace = true"),
        (
            r#"zuzu-runtime = { git = "https://example.org/z", tag = "v1", features = ["macro"] }"#,
            r#"git = "https://example.org/z", tag = "v1""#,
        ),
        (
            r#"zuzu-runtime = { path = "../runtime-crates/runtime-crate", default-features = false }"#,
            r#"path = "../runtime-crates/std-crate""#,
        ),
        (r#"runtime = { package = "zuzu-runtime", version = "0.3" }"#, r#"version = "0.3""#),
    ] {
        assert_absent(&format!("[dependencies]\n{runtime}"), "dependencies", source);
    }
}

#[test]
fn a_missing_one_is_to_go_in_the_runtimes_table() {
    for table in ["dev-dependencies", "target.'cfg(unix)'.dependencies"] {
        assert_absent(&format!("[{table}.zuzu-runtime]\nversion = '1'"), table, "version = '1'");
    }
}

#[test]
fn what_is_no_manifest_is_left_to_rustc() {
    for text in ["", "[package", "[workspace]"] {
        let line = format!("zuzu-std = {{ {PUBLISHED}, features = [\"io\"] }}");
        assert!(complaint(text).unwrap().ends_with(&line), "{text}");
    }
}

#[test]
fn a_script_without_standard_modules_needs_nothing() {
    assert!(require(&[].into(), &package("")).unwrap().is_empty());
}
