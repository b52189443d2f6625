//! `std/io`: paths and the standard streams.
//!
//! The methods of `Path` are in one file per topic.

#![forbid(unsafe_code)]

mod contents;
pub mod embedded;
mod entries;
mod glob;
mod lines;
mod modes;
mod names;
mod replace;
pub mod store;
mod streams;
pub mod temporary;
mod transfer;
#[cfg(unix)]
mod twin;
mod walk;

use std::cell::RefCell;
use std::io;
use std::ops::Deref;
use std::path::{Path as OsPath, PathBuf};

use zuzu_runtime::cycles::Resource;
use zuzu_runtime::os_text;
use zuzu_std_core::arguments;
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/io");

module! {
    /// Files, folders and the standard streams.
    functions: streams::functions;
    classes: Path, walk::PathIterator;
    hidden: streams::StandardInputStream, streams::StandardOutputStream, streams::StandardErrorStream;
}

/// The slot of the field `path`.
const PATH: usize = 0;

/// What a `Path` holds besides its text.
#[derive(Default)]
struct Resources {
    cursors: contents::Cursors,
    claim: RefCell<Option<(temporary::Claim, Resource)>>,
}

/// The name of a file or a folder, which need not exist.
#[library::class(parts(NAMES, ENTRIES, TRANSFER, CONTENTS, WALKING, GLOB, TEMPORARY), setup = setup)]
impl Path {
    /// `new Path( text )` or `new Path( path: text )`, where the text may be another Path.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        path: Option<&Data>,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let name = text!("path");
        let given = arguments::named(named, name.as_str()).or(path);
        let text = given.map(os_text::name).transpose()?.map(Value::from);
        let mut fields = named.to_vec();
        fields.retain(|(field, _)| **field != name);
        fields.extend(text.as_ref().map(|text| (&name, text)));
        class.complete(class.wrap_plain(Resources::default()), &fields)
    }

    /// The path, as the system takes it.
    fn os(&self) -> PathBuf {
        os_text::encode(self.field(PATH).get().as_str().unwrap_or_default()).into()
    }

    /// What `act` gives for the path, or else an exception that names it.
    fn attempt<T>(&self, act: impl FnOnce(&OsPath) -> io::Result<T>) -> Result<T> {
        let path = self.os();
        act(&path).map_err(failure_at(&path))
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    class
        .field(Field::new("path").typed(Type::String).initially(""))
        .demolished_on_request(temporary::release)
}

impl From<PathBuf> for Path {
    fn from(path: PathBuf) -> Self {
        let object = Path::class().wrap_plain(Resources::default());
        object.field(PATH).set(os_text::decode(path.as_os_str()).into());
        object.cast()
    }
}

/// A `Path` object.
pub fn path_value(path: PathBuf) -> Value {
    Path::from(path).into()
}

/// The path that a `Path` object stands for. A String is not one.
pub fn path_of(value: &Value) -> Option<PathBuf> {
    value.native::<Resources>().map(|_| value.view::<Path>().os())
}

/// An argument that may be a `Path`, text or bytes. Null would stand for the folder itself.
struct Name(PathBuf);

impl Name {
    fn of(value: &Value) -> Result<PathBuf> {
        if value.is_null() {
            return Err(Thrown::type_error("expected a Path or a name, got Null"));
        }
        path_of(value)
            .map_or_else(|| Ok(os_text::encode(os_text::name(value)?.as_str()).into()), Ok)
    }
}

impl Parameter<'_> for Name {
    const TAKES: &'static str = "Data";

    fn take(value: &Value, _: &str) -> Result<Self> {
        Self::of(value).map(Self)
    }
}

impl Deref for Name {
    type Target = OsPath;

    fn deref(&self) -> &OsPath {
        &self.0
    }
}

/// The empty path, which is the parent of a bare file name, is the current directory.
fn or_current(path: &OsPath) -> &OsPath {
    if path.as_os_str().is_empty() { OsPath::new(".") } else { path }
}

/// Makes exceptions that name the file as well as the cause.
fn failure_at(path: &OsPath) -> impl Fn(io::Error) -> Thrown {
    move |error| Thrown::new(format!("IOError: {}: {error}", path.display()))
}
