//! `Path.glob`. The `glob` crate matches each name, but its own walk skips those that are not UTF-8.

use std::collections::BTreeSet;
use std::path::{Component, Path as OsPath, PathBuf, is_separator};

use glob::{MatchOptions, Pattern};
use zuzu_runtime::os_text;
use zuzu_std_core::prelude::*;

use super::Path;
use super::store::{self, is_dir};
use super::walk::{list_if_there, name_of};

#[library::methods(GLOB)]
impl Path {
    /// The paths that match a pattern with `*`, `?`, `[…]` and `**` in it, sorted.
    pub fn glob(
        pattern: &Data,
        #[options(&["nocase", "nocheck"])] options: Options,
    ) -> Result<ArrayRef<Path>> {
        Ok(glob(os_text::name(pattern)?, &options)?.into_iter().map(Path::from).collect())
    }
}

fn glob(text: Str, options: &Options) -> Result<Vec<PathBuf>> {
    let matching =
        MatchOptions { case_sensitive: !options.flag("nocase", false)?, ..MatchOptions::new() };
    let pattern = PathBuf::from(os_text::encode(text.as_str()));

    // Scripts join a directory to a pattern as text, so brackets in a real one's name are literal.
    let (start, rest) = match pattern.parent().zip(pattern.file_name()) {
        Some((directory, _)) if directory.as_os_str().is_empty() => (OsPath::new("."), &*pattern),
        Some((directory, leaf)) if is_dir(directory) => (directory, OsPath::new(leaf)),
        _ => (OsPath::new(""), &*pattern),
    };
    let mut paths = vec![start.to_owned()];
    let mut steps = rest.components().peekable();
    while let Some(step) = steps.next() {
        paths = follow(paths, step, steps.peek().is_none(), matching, &text)?;
    }
    let wants_directories = text.as_str().ends_with(is_separator);
    let is_there =
        |path: &OsPath| path.is_symlink() || path != OsPath::new("") && store::exists(path);
    paths.retain(|path| is_there(path) && (!wants_directories || is_dir(path)));
    paths.sort_unstable();
    paths.dedup();
    if paths.is_empty() && options.flag("nocheck", false)? {
        paths.push(pattern);
    }
    Ok(paths)
}

/// Where one part of the `whole` pattern leads from each of `paths`.
fn follow(
    paths: Vec<PathBuf>,
    step: Component,
    is_last: bool,
    matching: MatchOptions,
    whole: &Str,
) -> Result<Vec<PathBuf>> {
    let text = os_text::decode(step.as_os_str());
    if text == "**" {
        let mut found = Vec::new();
        for path in paths {
            found.extend((!is_last).then(|| path.clone()));
            add_directories(&path, &mut BTreeSet::new(), &mut found)?;
        }
        return Ok(found);
    }
    let is_plain = matching.case_sensitive && Pattern::escape(text.as_str()) == text.as_str();
    if is_plain || !matches!(step, Component::Normal(_)) {
        return Ok(paths.iter().map(|path| path.join(step)).collect());
    }
    let pattern = Pattern::new(text.as_str())
        .map_err(|error| Thrown::new(format!("invalid glob pattern '{whole}': {}", error.msg)))?;
    let mut found = Vec::new();
    for path in paths.iter().filter(|path| is_dir(path)) {
        let entries = list_if_there(path)?.into_iter();
        found.extend(entries.filter(|it| pattern.matches_with(name_of(it).as_str(), matching)));
    }
    Ok(found)
}

/// Adds the directories below `top`. A link to one of those `above` is not followed.
fn add_directories(
    top: &OsPath,
    above: &mut BTreeSet<PathBuf>,
    found: &mut Vec<PathBuf>,
) -> Result<()> {
    let Ok(real) = store::canonical(top) else { return Ok(()) };
    if above.insert(real.clone()) {
        for directory in list_if_there(top)?.into_iter().filter(|path| is_dir(path)) {
            add_directories(&directory, above, found)?;
            found.push(directory);
        }
        above.remove(&real);
    }
    Ok(())
}
