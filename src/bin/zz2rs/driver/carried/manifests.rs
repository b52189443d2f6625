//! The manifests of the carried crates, made to name only what is carried.

use anyhow::Result;
use toml::{Table, Value};
use zuzu_sources::Sources;

const ROOT: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));

/// What the crates inherit. In an archive there is none, as cargo has written it into each of them.
pub fn workspace() -> Result<String> {
    let mut root: Table = ROOT.parse()?;
    let mut workspace = take_table(&mut root, "workspace");
    workspace.retain(|key, _| key != "members" && key != "exclude");
    workspace.insert("resolver".into(), "3".into());
    workspace.insert("members".into(), vec!["std-crate"].into());
    Ok(Table::from_iter([("workspace".into(), workspace.into())]).to_string())
}

pub fn member(sources: &Sources, carried: &[&Sources]) -> Result<String> {
    let mut manifest: Table = sources.manifest.parse()?;
    manifest.retain(|section, _| section != "test" && section != "dev-dependencies");
    let mut dependencies = take_table(&mut manifest, "dependencies");
    let mut features = take_table(&mut manifest, "features");
    let declared = Vec::from_iter(features.keys().cloned());

    let up = "../".repeat(sources.folder.split('/').count());
    dependencies.retain(|name, dependency| {
        match (carried.iter().find(|it| it.name == name), dependency) {
            // In an archive, a dependency has lost its path.
            (Some(other), Value::Table(keys)) if !keys.contains_key("workspace") => {
                keys.insert("path".into(), format!("{up}{}", other.folder).into());
            }
            (None, _) if name.starts_with("zuzu-") => {
                remove_what_needs(&format!("dep:{name}"), &mut features);
                return false;
            }
            _ => {}
        }
        true
    });
    if features.len() < declared.len() {
        // The code still asks about the features that have gone.
        let check = format!("cfg(feature, values(\"{}\"))", declared.join("\", \""));
        let lints = toml::toml! { rust.unexpected_cfgs = { level = "warn", check-cfg = [check] } };
        manifest.insert("lints".into(), lints.into());
    }
    manifest.insert("dependencies".into(), dependencies.into());
    manifest.insert("features".into(), features.into());
    Ok(manifest.to_string())
}

/// Removes the features that turn `needed` on, and those that turn them on.
fn remove_what_needs(needed: &str, features: &mut Table) {
    let needs = |list: &Value| list.as_array().is_some_and(|list| list.contains(&needed.into()));
    while let Some((name, _)) = features.iter().find(|(_, list)| needs(list)) {
        let name = name.clone();
        features.remove(&name);
        remove_what_needs(&name, features);
    }
}

fn take_table(table: &mut Table, key: &str) -> Table {
    match table.remove(key) {
        Some(Value::Table(table)) => table,
        _ => Table::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_manifest_from_an_archive_gets_its_paths_back_and_loses_the_macros() {
        let manifest = r#"
            [features]
            default = ["include"]
            include = ["dep:zuzu-include"]
            other = []
            [dependencies.zuzu-include]
            version = "0.1.0"
            [dependencies.zuzu-runtime]
            version = "0.1.0"
            [[test]]
            name = "absent"
        "#;
        let expected = r#"
            features.other = []
            lints.rust.unexpected_cfgs.level = "warn"
            lints.rust.unexpected_cfgs.check-cfg = ['cfg(feature, values("default", "include", "other"))']
            dependencies.zuzu-runtime = { version = "0.1.0", path = "../../runtime-crate" }
        "#;
        let src = zuzu_eval::SOURCES.src.clone();
        let part = Sources { name: "part", folder: "std-crate/part", manifest, src, others: &[] };
        let written = member(&part, &[&zuzu_runtime::SOURCES]).unwrap();
        assert_eq!(written.parse::<Table>().unwrap(), expected.parse().unwrap());
    }
}
