//! `std/io`: paths and the standard streams.
//!
//! The methods of `Path` are in one file per topic, each of which adds its own to the class.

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
use std::path::{Path, PathBuf};

use streams::{standard_error, standard_input, standard_output};
use walk::iterator_class;
use zuzu_runtime::cycles::Resource;
use zuzu_runtime::prelude::*;
use zuzu_runtime::{Handle, os_text};
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/io");

exports! {
    Path = lazy(path_class),
    PathIterator = lazy(iterator_class),
    STDIN = lazy(standard_input),
    STDOUT = lazy(standard_output),
    STDERR = lazy(standard_error),
}

/// The slot of the field `path`.
const PATH: usize = 0;

/// What a `Path` holds besides its text.
#[derive(Default)]
struct Resources {
    cursors: contents::Cursors,
    claim: RefCell<Option<(temporary::Claim, Resource)>>,
}

fn path_class() -> Value {
    let class = ClassBuilder::new("Path")
        .field(Field::new("path").typed(Type::String).initially(""))
        .constructor(construct);
    let topics = [
        names::methods,
        entries::methods,
        transfer::methods,
        contents::methods,
        walk::methods,
        temporary::methods,
    ];
    topics.into_iter().fold(class, |class, add_methods| add_methods(class)).build()
}

/// `new Path(text)` or `new Path(path: text)`, where the text may be another `Path`.
fn construct(class: &Handle<Class>, args: Args) -> Result<Value> {
    let ([], [positional]) = args.unnamed().with_optional()?;
    let name = text!("path");
    let given = args.named(name.as_str()).or(positional);
    let text = given.map(os_text::name).transpose()?.map(Value::from);
    let mut fields = args.all_named().to_vec();
    fields.retain(|(field, _)| **field != name);
    fields.extend(text.as_ref().map(|text| (&name, text)));
    class.complete(class.wrap_plain(Resources::default()), &fields)
}

/// A `Path` object.
pub fn path_value(path: PathBuf) -> Value {
    let object = exports::Path.class().wrap_plain(Resources::default());
    object.field(PATH).set(os_text::decode(path.as_os_str()).into());
    object
}

/// The path that a `Path` object stands for. A String is not one.
pub fn path_of(value: &Value) -> Option<PathBuf> {
    value.native::<Resources>().map(|_| own_path(value))
}

/// The path of the receiver of a method.
fn own_path(this: &Value) -> PathBuf {
    os_text::encode(this.field(PATH).get().as_str().unwrap_or_default()).into()
}

/// An argument that may be a `Path`, text or bytes. Null would stand for the folder itself.
fn path_argument(value: &Value) -> Result<PathBuf> {
    if value.is_null() {
        return Err(Thrown::type_error("expected a Path or a name, got Null"));
    }
    path_of(value).map_or_else(|| Ok(os_text::encode(os_text::name(value)?.as_str()).into()), Ok)
}

/// The empty path, which is the parent of a bare file name, is the current directory.
fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

/// A method that takes no arguments and cannot fail.
fn query<T: Into<Value>>(answer: fn(&Path) -> T) -> impl Fn(&Value, Args) -> Result<Value> {
    move |this, args| args.exactly().map(|[]| answer(&own_path(this)).into())
}

/// A method that takes no arguments and can fail.
fn action<T: Into<Value>>(
    act: fn(&Path) -> io::Result<T>,
) -> impl Fn(&Value, Args) -> Result<Value> {
    move |this, args| {
        let [] = args.exactly()?;
        let path = own_path(this);
        act(&path).map(Into::into).map_err(failure_at(&path))
    }
}

/// Makes exceptions that name the file as well as the cause.
fn failure_at(path: &Path) -> impl Fn(io::Error) -> Thrown {
    move |error| Thrown::new(format!("IOError: {}: {error}", path.display()))
}
