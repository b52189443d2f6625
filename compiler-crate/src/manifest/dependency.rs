//! Finding a dependency in a `Cargo.toml`, however it is written there.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The tables that list dependencies. Code with a script in it can be built under any of them.
const KINDS: [&str; 3] = ["dependencies", "dev-dependencies", "build-dependencies"];

pub struct Dependency {
    /// The header of the table that lists it, without brackets.
    pub table: String,
    /// What the crate calls it, which is its package's name unless it is renamed.
    pub name: String,
    /// Each key but `features`, in order, with its value as it is written.
    pub settings: Vec<(String, String)>,
    pub features: Vec<String>,
}

/// A `Cargo.toml` that has a `[package]`.
pub struct Manifest<'a> {
    text: &'a str,
    root: DeTable<'a>,
}

impl<'a> Manifest<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let root = DeTable::parse(text).ok()?.into_inner();
        root.contains_key("package").then_some(Self { text, root })
    }

    /// The dependency that has the name or the package `wanted`. One for every target comes first.
    pub fn dependency(&self, wanted: &str) -> Option<Dependency> {
        self.tables().find_map(|(header, table)| {
            let (name, entry) = table.iter().find(|(name, entry)| {
                let package = entry.get_ref().get("package").and_then(|it| it.get_ref().as_str());
                name.get_ref().replace('_', "-") == wanted || package == Some(wanted)
            })?;
            Some(Dependency {
                table: header,
                name: name.get_ref().to_string(),
                settings: self.settings(entry),
                features: features(entry.get_ref()),
            })
        })
    }

    /// Each table of dependencies, with its header.
    fn tables(&self) -> impl Iterator<Item = (String, &DeTable<'a>)> {
        let targets = subtable(&self.root, "target").into_iter().flatten();
        let targets = targets.filter_map(|(name, table)| {
            Some((format!("target.{}.", self.written(name)), table.get_ref().as_table()?))
        });
        [(String::new(), &self.root)].into_iter().chain(targets).flat_map(|(prefix, owner)| {
            KINDS.into_iter().filter_map(move |kind| {
                // Editions before 2024 also take `dev_dependencies` and `build_dependencies`.
                let underscored = || subtable(owner, &kind.replace('-', "_"));
                Some((format!("{prefix}{kind}"), subtable(owner, kind).or_else(underscored)?))
            })
        })
    }

    fn settings(&self, entry: &Spanned<DeValue>) -> Vec<(String, String)> {
        let Some(table) = entry.get_ref().as_table() else {
            return vec![("version".into(), self.written(entry).into())];
        };
        let mut settings =
            Vec::from_iter(table.iter().filter(|(key, _)| key.get_ref() != "features"));
        settings.sort_by_key(|(key, _)| key.span().start);
        let settings = settings.into_iter();
        settings
            .map(|(key, value)| (key.get_ref().to_string(), self.written(value).into()))
            .collect()
    }

    fn written<T>(&self, item: &Spanned<T>) -> &'a str {
        &self.text[item.span()]
    }
}

fn subtable<'t, 'a>(table: &'t DeTable<'a>, key: &str) -> Option<&'t DeTable<'a>> {
    table.get(key)?.get_ref().as_table()
}

fn features(entry: &DeValue) -> Vec<String> {
    let listed = entry.get("features").and_then(|features| features.get_ref().as_array());
    listed.into_iter().flatten().filter_map(|it| it.get_ref().as_str().map(Into::into)).collect()
}
