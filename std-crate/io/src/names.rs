//! Taking paths apart and putting them together.

use std::path::{Component, MAIN_SEPARATOR_STR, Path, PathBuf};

use zuzu_runtime::prelude::*;

use super::temporary::share_claim;
use super::{
    PATH, embedded, failure_at, or_current, own_path, path_argument, path_value, query, store,
};

pub fn methods(class: ClassBuilder) -> ClassBuilder {
    class
        .method("to_String", |this, args| args.exactly().map(|[]| this.field(PATH).get()))
        .method("basename", query(|path| text_of(path.file_name().unwrap_or_default())))
        .method("volume", query(volume))
        .method("parent", query(|path| path_value(parent(path).to_owned())))
        .method("child", |this, args| {
            descend(own_path(this), args).inspect(|child| share_claim(this, child))
        })
        .method("sibling", |this, args| descend(parent(&own_path(this)).to_owned(), args))
        .method("absolute", query(|path| path_value(resolve(path))))
        .method("canonpath", query(|path| path_value(resolve(path))))
        .method("realpath", query(|path| path_value(resolve(path))))
        .method("is_absolute", query(Path::is_absolute))
        .method("is_relative", query(Path::is_relative))
        .method("is_rootdir", query(|path| path.has_root() && path.parent().is_none()))
        .method("subsumes", |this, args| {
            let [other] = args.exactly()?;
            Ok(locate(&path_argument(other)?).starts_with(locate(&own_path(this))).into())
        })
        .static_method("cwd", |_, args| {
            let [] = args.exactly()?;
            std::env::current_dir().map(path_value).map_err(failure_at(Path::new(".")))
        })
        .static_method("rootdir", |_, args| {
            args.exactly().map(|[]| path_value(resolve(Path::new(MAIN_SEPARATOR_STR))))
        })
        .static_method("join", |_, args| {
            let [parts] = args.exactly()?;
            let parts = parts.members().unwrap_or_else(|| vec![parts.clone()]);
            let parts = parts.iter().map(path_argument).collect::<Result<Vec<_>>>()?;
            let mut parts = parts.into_iter().filter(|part| !part.as_os_str().is_empty());
            let first = parts.next().unwrap_or_default();
            Ok(path_value(parts.fold(first, |path, part| under(path, &part))))
        })
        .static_method("split", |_, args| {
            let [path] = args.exactly()?;
            Ok(path_argument(path)?.iter().map(text_of).collect::<Array>().into())
        })
        .static_method("normalize", |_, args| {
            let [path] = args.exactly()?;
            Ok(path_value(normalize(&path_argument(path)?)))
        })
}

fn text_of(name: &std::ffi::OsStr) -> Value {
    zuzu_runtime::os_text::decode(name).into()
}

fn volume(path: &Path) -> Value {
    match path.components().next() {
        Some(Component::Prefix(prefix)) => text_of(prefix.as_os_str()),
        _ => "".into(),
    }
}

/// The root is its own parent, and so is that of the embedded files.
fn parent(path: &Path) -> &Path {
    let above = path.parent().filter(|above| embedded::encloses(above) == embedded::encloses(path));
    above.unwrap_or_else(|| or_current(path))
}

fn descend(path: PathBuf, names: Args) -> Result<Value> {
    names.expect(1, usize::MAX)?;
    let mut names = names.positional().iter();
    names.try_fold(path, |path, name| Ok(under(path, &path_argument(name)?))).map(path_value)
}

/// Joins a name to a path. An absolute one does not take its place.
fn under(mut path: PathBuf, name: &Path) -> PathBuf {
    let is_top = |part: &Component| matches!(part, Component::Prefix(_) | Component::RootDir);
    match name.components().next().as_ref().is_some_and(is_top) {
        true => path.extend(name.components().skip_while(is_top)),
        false => path.push(name),
    }
    path
}

/// The absolute path, with links followed if it exists.
fn resolve(path: &Path) -> PathBuf {
    store::canonical(path)
        .unwrap_or_else(|_| std::env::current_dir().unwrap_or_default().join(path))
}

/// Where a path leads even if its end does not exist, so that neither `..` nor a link can make it
/// seem to be inside a directory that it is outside of.
fn locate(path: &Path) -> PathBuf {
    resolve(path).components().fold(PathBuf::new(), |reached, step| {
        let next = reached.join(step);
        next.canonicalize().unwrap_or_else(|_| normalize(&next))
    })
}

/// Removes each `.`, and each `..` together with the name before it, without looking at the disk.
pub fn normalize(path: &Path) -> PathBuf {
    let mut kept = Vec::new();
    for component in path.components() {
        match (component, kept.last()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => kept.truncate(kept.len() - 1),
            _ => kept.push(component),
        }
    }
    kept.into_iter().collect()
}
