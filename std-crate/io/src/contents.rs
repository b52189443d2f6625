//! Reading and writing files.

use std::cell::RefCell;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::bytes_of;

use super::lines::{Mode, read_line};
use super::{Resources, failure_at, own_path, store};

/// Makes a value of a whole file.
type Decode = fn(Vec<u8>) -> io::Result<Value>;

const READERS: [(&str, Decode); 4] = [
    ("slurp", |bytes| Ok(Value::bytes(bytes))),
    ("slurp_utf8", |bytes| Mode::Text.decode(&bytes, 0)),
    ("lines", |bytes| Ok(Mode::Raw.lines(&bytes)?.collect::<Array>().into())),
    ("lines_utf8", |bytes| Ok(Mode::Text.lines(&bytes)?.collect::<Array>().into())),
];

type Writer = fn(&Path, &[u8]) -> io::Result<()>;

const WRITERS: [(&str, Mode, Writer); 4] = [
    ("spew", Mode::Raw, store::write),
    ("spew_utf8", Mode::Text, store::write),
    ("append", Mode::Raw, store::append),
    ("append_utf8", Mode::Text, store::append),
];

pub fn methods(mut class: ClassBuilder) -> ClassBuilder {
    for (name, decode) in READERS {
        class = class
            .method(name, move |this, args| {
                let ([], path) = (args.exactly()?, own_path(this));
                store::read(&path).and_then(decode).map_err(failure_at(&path))
            })
            .method(&format!("{name}_async"), move |this, args| {
                args.exactly().map(|[]| read_in_background(own_path(this), decode))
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
                output::flush();
                Ok(write_in_background(own_path(this), write, bytes))
            });
    }
    class
        .method("each_line", each_line)
        .method("next_line", next_line)
        .method("edit_lines", |this, args| edit_lines(this, args, Mode::Raw))
        .method("edit_lines_utf8", |this, args| edit_lines(this, args, Mode::Text))
}

fn read_in_background(path: PathBuf, decode: Decode) -> Value {
    task::blocking(
        move |_| (store::read(&path), path),
        move |(outcome, path)| outcome.and_then(decode).map_err(failure_at(&path)),
    )
}

fn write_in_background(path: PathBuf, write: Writer, bytes: Vec<u8>) -> Value {
    task::blocking_to_the_end(
        move |_| (write(&path, &bytes), path),
        |(outcome, path)| outcome.map(Value::from).map_err(failure_at(&path)),
    )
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

/// The callback can rely on a line ending in text: a last line that lacks one is given one.
fn each_line(this: &Value, args: Args) -> Result<Value> {
    let ([callback], [raw]) = args.with_optional()?;
    let (path, mode) = (own_path(this), Mode::from_argument("Path.each_line", raw)?);
    let mut reader = store::open(&path, 0).map_err(failure_at(&path))?;
    let (mut line, mut offset) = (Vec::new(), 0);
    while read_line(&mut reader, &mut line).map_err(failure_at(&path))? {
        if matches!(mode, Mode::Text) && !line.ends_with(b"\n") {
            line.push(b'\n');
        }
        callback.invoke(&[&mode.decode(&line, offset).map_err(failure_at(&path))?])?;
        offset += line.len() as u64;
    }
    Ok(this.clone())
}

/// Replaces each line with what the callback makes of it. If that throws, the file is untouched.
fn edit_lines(this: &Value, args: Args, mode: Mode) -> Result<Value> {
    let [callback] = args.exactly()?;
    let path = own_path(this);
    let original = store::read(&path).map_err(failure_at(&path))?;
    let mut edited = Vec::with_capacity(original.len());
    for line in mode.lines(&original).map_err(failure_at(&path))? {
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
    fn advance(&mut self, path: &Path, mode: Mode) -> io::Result<Option<Value>> {
        let mut reader = self.reader.take().map_or_else(|| store::open(path, self.offset), Ok)?;
        let mut line = Vec::new();
        if !read_line(&mut reader, &mut line)? {
            return Ok(None);
        }
        self.reader = Some(reader);
        let start = self.offset;
        self.offset += line.len() as u64;
        mode.decode(&line, start).map(Some)
    }
}

fn next_line(this: &Value, args: Args) -> Result<Value> {
    let ([], [raw]) = args.with_optional()?;
    let (path, mode) = (own_path(this), Mode::from_argument("Path.next_line", raw)?);
    let cursor = &this.expect_native::<Resources>("Path")?.cursors.0[mode as usize];
    cursor.borrow_mut().advance(&path, mode).map(Value::from).map_err(failure_at(&path))
}
