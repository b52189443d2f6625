//! Reading and writing files.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::lines::{Mode, read_line};
use super::{Resources, failure_at, own_path, store};
use crate::system::arguments::bytes_of;

/// Makes a value of a whole file.
type Decode = fn(Vec<u8>) -> io::Result<Value>;

const READERS: [(&str, Decode); 4] = [
    ("slurp", |bytes| Ok(Value::bytes(bytes))),
    ("slurp_utf8", decode_text),
    ("lines", |bytes| Ok(Mode::Raw.lines(&bytes).collect::<Array>().into())),
    ("lines_utf8", |bytes| Ok(Mode::Text.lines(&bytes).collect::<Array>().into())),
];

type Writer = fn(&Path, &[u8]) -> io::Result<()>;

const WRITERS: [(&str, Mode, Writer); 4] = [
    ("spew", Mode::Raw, store::write),
    ("spew_utf8", Mode::Text, store::write),
    ("append", Mode::Raw, append),
    ("append_utf8", Mode::Text, append),
];

pub fn methods(mut class: ClassBuilder) -> ClassBuilder {
    for (name, decode) in READERS {
        class = class
            .method(name, move |this, args| {
                let ([], path) = (args.exactly()?, own_path(this));
                store::read(&path).and_then(decode).map_err(failure_at(&path))
            })
            .method(&format!("{name}_async"), move |this, args| {
                args.exactly().map(|[]| in_background(own_path(this), store::read, decode))
            });
    }
    for (name, mode, write) in WRITERS {
        class = class
            .method(name, move |this, args| {
                let (path, bytes) = (own_path(this), payload(name, mode, args)?);
                // The path may be that of standard output itself.
                output::flush();
                write(&path, bytes).map(Value::from).map_err(failure_at(&path))
            })
            .method(&format!("{name}_async"), move |this, args| {
                let bytes = payload(name, mode, args)?.to_vec();
                Ok(in_background(
                    own_path(this),
                    move |path| write(path, &bytes),
                    |()| Ok(Value::NULL),
                ))
            });
    }
    class
        .method("each_line", each_line)
        .method("next_line", next_line)
        .method("edit_lines", |this, args| edit_lines(this, args, Mode::Raw))
        .method("edit_lines_utf8", |this, args| edit_lines(this, args, Mode::Text))
}

/// A task that does `work` on another thread.
fn in_background<T: Send + 'static>(
    path: PathBuf,
    work: impl FnOnce(&Path) -> io::Result<T> + Send + 'static,
    finish: fn(T) -> io::Result<Value>,
) -> Value {
    task::blocking(
        move |_| (work(&path), path),
        move |(outcome, path)| outcome.and_then(finish).map_err(failure_at(&path)),
    )
}

fn decode_text(bytes: Vec<u8>) -> io::Result<Value> {
    expect_utf8(&bytes).map(Value::from)
}

fn expect_utf8(bytes: &[u8]) -> io::Result<&str> {
    str::from_utf8(bytes).map_err(|error| {
        let offset = error.valid_up_to();
        io::Error::other(format!("the file does not contain valid UTF-8 (at byte {offset})"))
    })
}

/// The argument of a method that writes, which is never converted between text and bytes.
fn payload<'a>(method: &str, mode: Mode, args: Args<'a>) -> Result<&'a [u8]> {
    let [data] = args.exactly()?;
    let (bytes, expected) = match mode {
        Mode::Text => (data.as_str().map(str::as_bytes), "String"),
        Mode::Raw => (data.as_bytes(), "BinaryString"),
    };
    bytes.ok_or_else(|| {
        Thrown::type_error(format!("Path.{method} expects {expected}, got {}", data.type_name()))
    })
}

fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    File::options().create(true).append(true).open(store::writable(path)?)?.write_all(bytes)
}

/// The callback can rely on a line ending: a last line that lacks one is given one.
fn each_line(this: &Value, args: Args) -> Result<Value> {
    let ([callback], [raw]) = args.with_optional()?;
    let (path, mode) = (own_path(this), Mode::from_argument(raw)?);
    let mut reader = store::open(&path, 0).map_err(failure_at(&path))?;
    let mut line = Vec::new();
    while read_line(&mut reader, &mut line).map_err(failure_at(&path))? {
        if !line.ends_with(b"\n") {
            line.push(b'\n');
        }
        callback.invoke(&[&mode.line(&line)])?;
    }
    Ok(this.clone())
}

/// Replaces each line with what the callback makes of it. If that throws, the file is untouched.
fn edit_lines(this: &Value, args: Args, mode: Mode) -> Result<Value> {
    let [callback] = args.exactly()?;
    let path = own_path(this);
    let original = store::read(&path).map_err(failure_at(&path))?;
    if let Mode::Text = mode {
        expect_utf8(&original).map_err(failure_at(&path))?;
    }
    let mut edited = Vec::with_capacity(original.len());
    for line in mode.lines(&original) {
        edited.extend_from_slice(&bytes_of(&callback.invoke(&[&line])?)?);
    }
    store::write(&path, &edited).map_err(failure_at(&path))?;
    Ok(this.clone())
}

/// How far `next_line` has got, in each [`Mode`].
#[derive(Default)]
pub struct Cursors([RefCell<Cursor>; 2]);

/// The file is closed at its end, and opened again by a call that looks for more.
#[derive(Default)]
struct Cursor {
    reader: Option<Box<dyn BufRead>>,
    offset: u64,
}

impl Cursor {
    fn advance(&mut self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        let mut reader = self.reader.take().map_or_else(|| store::open(path, self.offset), Ok)?;
        let mut line = Vec::new();
        if !read_line(&mut reader, &mut line)? {
            return Ok(None);
        }
        self.reader = Some(reader);
        self.offset += line.len() as u64;
        Ok(Some(line))
    }
}

fn next_line(this: &Value, args: Args) -> Result<Value> {
    let ([], [raw]) = args.with_optional()?;
    let (path, mode) = (own_path(this), Mode::from_argument(raw)?);
    let cursor = &this.expect_native::<Resources>("Path")?.cursors.0[mode as usize];
    let line = cursor.borrow_mut().advance(&path).map_err(failure_at(&path))?;
    Ok(line.map(|line| mode.line(&line)).into())
}
