//! The files that `build --embed` puts inside an executable.

use std::collections::BTreeSet;
use std::env;
use std::fmt::Write;
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use anyhow::{Context, Result, anyhow, ensure};
use walkdir::{DirEntry, WalkDir};
use zuzu_compiler::options::Surroundings;

use crate::files;

/// rustc holds them all in memory, several times over.
const MAX_BYTES: u64 = 512 << 20;

#[derive(Clone, Default, Hash)]
pub struct Embedded {
    /// Each `Tree` of zuzu-std, as Rust.
    trees: String,
    /// What those include, by the position that [`Self::file_name`] names.
    pub(super) contents: Vec<Vec<u8>>,
}

impl Embedded {
    /// Reads files and folders, following links. A folder does not bring what is hidden in it,
    /// or `output`.
    pub fn read(paths: &[PathBuf], output: &Path) -> Result<Self> {
        let (mut embedded, mut bytes_left) = (Self::default(), MAX_BYTES);
        let output = output.canonicalize().ok();
        let is_wanted = |entry: &DirEntry| {
            entry.depth() == 0
                || !entry.file_name().as_encoded_bytes().starts_with(b".")
                    && entry.path().canonicalize().ok() != output
        };
        for root in paths {
            let walk = WalkDir::new(root).follow_links(true).sort_by_file_name();
            let entries = walk.into_iter().filter_entry(is_wanted).map(|entry| {
                let entry = entry.map_err(plain)?;
                let path = text_of(entry.path().strip_prefix(root)?)?;
                Ok(format!("({path:?}, {}),", embedded.entry(&entry, &mut bytes_left)?))
            });
            let tree = entries.collect::<Result<String>>().and_then(|it| Ok((names(root)?, it)));
            let (roots, entries) =
                tree.with_context(|| format!("cannot embed {}", root.display()))?;
            writeln!(embedded.trees, "Tree {{ roots: &{roots:?}, entries: &[{entries}] }},")?;
        }
        Ok(embedded)
    }

    fn entry(&mut self, entry: &DirEntry, bytes_left: &mut u64) -> Result<String> {
        let (path, metadata) = (entry.path(), entry.metadata()?);
        if metadata.is_dir() {
            return Ok("Entry::Folder".into());
        }
        ensure!(metadata.is_file(), "{} is neither a file nor a folder", path.display());
        *bytes_left = (bytes_left.checked_sub(metadata.len()))
            .with_context(|| format!("an executable can carry at most {} MiB", MAX_BYTES >> 20))?;
        let modified = metadata.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default();
        let name = Self::file_name(self.contents.len());
        self.contents.push(files::read(path)?);
        Ok(format!("Entry::File(include_bytes!({name:?}), {})", modified.as_secs()))
    }

    pub fn is_empty(&self) -> bool {
        self.trees.is_empty()
    }

    pub fn surroundings(&self) -> Result<Surroundings> {
        Ok(match self.is_empty() {
            true => Surroundings::LeftBehind,
            false => Surroundings::Embedded(env::current_dir()?),
        })
    }

    /// Where one of the contents goes, from `main.rs`.
    pub(super) fn file_name(position: usize) -> String {
        format!("embedded/{position}")
    }

    /// The statements that make the files readable.
    pub(super) fn installation(&self) -> String {
        if self.is_empty() {
            return String::new();
        }
        format!(
            "    use zuzu_std::embedded::{{Entry, Tree, install}};
    static TREES: &[Tree] = &[\n{}];
    install({:?}, TREES);\n",
            self.trees,
            Surroundings::EMBEDDED_ROOT
        )
    }
}

/// walkdir would say its cause twice.
fn plain(error: walkdir::Error) -> anyhow::Error {
    match (error.io_error(), error.path()) {
        (Some(cause), Some(path)) if error.depth() > 0 => anyhow!("{}: {cause}", path.display()),
        (Some(cause), _) => anyhow!("{cause}"),
        _ => error.into(),
    }
}

/// The paths by which a script could come to `root`: as it was given and as it really is, each
/// from the current folder, from the top, and from `__file__`.
fn names(root: &Path) -> Result<Vec<String>> {
    let here = env::current_dir()?;
    let absolute = [here.join(root), root.canonicalize()?];
    let relative = absolute.iter().map(|path| from(&here, path));
    let names = BTreeSet::from_iter(relative.chain(absolute.clone()));
    let inside = absolute.iter().map(|path| Ok(Surroundings::embedded_name(path)));
    names.iter().map(|path| text_of(path)).chain(inside).collect()
}

fn from(folder: &Path, path: &Path) -> PathBuf {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

/// With `/` between its parts, which every target understands.
fn text_of(path: &Path) -> Result<String> {
    let text = path.to_str().with_context(|| format!("the name {path:?} is not UTF-8"))?;
    Ok(text.replace(std::path::MAIN_SEPARATOR, "/"))
}
