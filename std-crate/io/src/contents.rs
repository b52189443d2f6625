//! Reading and writing files.

use std::cell::RefCell;
use std::io::{self, BufRead};
use std::path::{Path as OsPath, PathBuf};

use zuzu_runtime::output;
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;

use super::lines::{Mode, expect_utf8, read_line};
use super::{Path, Resources, failure_at, store};

/// Makes a value of a whole file.
type Decode = fn(Vec<u8>) -> io::Result<Value>;

const BYTES: Decode = |bytes| Ok(Value::bytes(bytes));
const TEXT: Decode = |bytes| expect_utf8(&bytes, 0).map(Value::from);
const RAW_LINES: Decode = |bytes| Ok(Mode::Raw.lines(&bytes)?.collect::<Array>().into());
const LINES: Decode = |bytes| Ok(Mode::Text.lines(&bytes)?.collect::<Array>().into());

type Writer = fn(&OsPath, &[u8]) -> io::Result<()>;

#[library::methods(CONTENTS)]
impl Path {
    /// Reads the whole file as bytes.
    pub fn slurp(&self) -> Result<BytesRef> {
        self.read(BYTES)
    }

    /// Reads the whole file as text.
    pub fn slurp_utf8(&self) -> Result<Str> {
        self.read(TEXT)
    }

    /// Reads the file's lines as bytes, each with its ending.
    pub fn lines(&self) -> Result<ArrayRef<BytesRef>> {
        self.read(RAW_LINES)
    }

    /// Reads the file's lines as text, each with its ending.
    pub fn lines_utf8(&self) -> Result<ArrayRef<Str>> {
        self.read(LINES)
    }

    /// Replaces the file with `bytes`.
    pub fn spew(&self, bytes: &[u8]) -> Result<()> {
        self.write(store::write, bytes)
    }

    /// Replaces the file with `text`.
    pub fn spew_utf8(&self, text: &str) -> Result<()> {
        self.write(store::write, text.as_bytes())
    }

    /// Adds `bytes` to the end of the file.
    pub fn append(&self, bytes: &[u8]) -> Result<()> {
        self.write(store::append, bytes)
    }

    /// Adds `text` to the end of the file.
    pub fn append_utf8(&self, text: &str) -> Result<()> {
        self.write(store::append, text.as_bytes())
    }

    /// A task that does `slurp`.
    pub fn slurp_async(&self) -> Value {
        read_in_background(self.os(), BYTES)
    }

    /// A task that does `slurp_utf8`.
    pub fn slurp_utf8_async(&self) -> Value {
        read_in_background(self.os(), TEXT)
    }

    /// A task that does `lines`.
    pub fn lines_async(&self) -> Value {
        read_in_background(self.os(), RAW_LINES)
    }

    /// A task that does `lines_utf8`.
    pub fn lines_utf8_async(&self) -> Value {
        read_in_background(self.os(), LINES)
    }

    /// A task that does `spew`.
    pub fn spew_async(&self, bytes: &[u8]) -> Result<Value> {
        Ok(write_in_background(self.os(), store::write, bytes.into()))
    }

    /// A task that does `spew_utf8`.
    pub fn spew_utf8_async(&self, text: &str) -> Result<Value> {
        Ok(write_in_background(self.os(), store::write, text.into()))
    }

    /// A task that does `append`.
    pub fn append_async(&self, bytes: &[u8]) -> Result<Value> {
        Ok(write_in_background(self.os(), store::append, bytes.into()))
    }

    /// A task that does `append_utf8`.
    pub fn append_utf8_async(&self, text: &str) -> Result<Value> {
        Ok(write_in_background(self.os(), store::append, text.into()))
    }

    /// `self.each_line( callback )`
    #[shortcut]
    pub fn each_line(&self, callback: Callback<Str>) -> Result<&Self> {
        self.visit_lines(Mode::Text, &|line| callback.call(line.cast()))
    }

    /// Calls `callback` with each line as text, or if `raw` as bytes. In text, a last line that
    /// lacks an ending is given one.
    #[name("each_line")]
    pub fn each_line_as(
        &self,
        callback: Callback<Either<Str, BytesRef>>,
        raw: Option<Mode>,
    ) -> Result<&Self> {
        self.visit_lines(raw.unwrap_or_default(), &|line| callback.call(line))
    }

    /// `self.next_line()`
    #[shortcut]
    pub fn next_line(&self) -> Result<Option<Str>> {
        Ok(self.advance(Mode::Text)?.map(Boxed::cast))
    }

    /// The line after the last that it gave, as text or if `raw` as bytes. At the end it gives null.
    #[name("next_line")]
    pub fn next_line_as(&self, raw: Option<Mode>) -> Result<Option<Either<Str, BytesRef>>> {
        self.advance(raw.unwrap_or_default())
    }

    /// Replaces each line with what `callback` makes of its bytes. If that throws, the file is
    /// untouched.
    pub fn edit_lines(&self, callback: Callback<BytesRef>) -> Result<&Self> {
        self.edit(Mode::Raw, &|line| callback.call(line.cast()))
    }

    /// The same as `edit_lines`, with each line as text.
    pub fn edit_lines_utf8(&self, callback: Callback<Str>) -> Result<&Self> {
        self.edit(Mode::Text, &|line| callback.call(line.cast()))
    }

    fn read<T: Boxed>(&self, decode: Decode) -> Result<T> {
        self.attempt(|path| store::read(path).and_then(decode)).map(Boxed::cast)
    }

    fn write(&self, write: Writer, bytes: &[u8]) -> Result<()> {
        // The path may be that of standard output itself.
        output::flush();
        self.attempt(|path| write(path, bytes))
    }

    fn visit_lines(&self, mode: Mode, visit: &dyn Fn(Value) -> Result<Value>) -> Result<&Self> {
        let path = self.os();
        let mut reader = store::open(&path, 0).map_err(failure_at(&path))?;
        let (mut line, mut offset) = (Vec::new(), 0);
        while read_line(&mut reader, &mut line).map_err(failure_at(&path))? {
            if matches!(mode, Mode::Text) && !line.ends_with(b"\n") {
                line.push(b'\n');
            }
            visit(mode.decode(&line, offset).map_err(failure_at(&path))?)?;
            offset += line.len() as u64;
        }
        Ok(self)
    }

    fn edit(&self, mode: Mode, edit: &dyn Fn(Value) -> Result<Value>) -> Result<&Self> {
        let path = self.os();
        let original = store::read(&path).map_err(failure_at(&path))?;
        let mut edited = Vec::with_capacity(original.len());
        for line in mode.lines(&original).map_err(failure_at(&path))? {
            edited.extend_from_slice(&bytes_of(&edit(line)?)?);
        }
        store::write(&path, &edited).map_err(failure_at(&path)).map(|()| self)
    }

    fn advance(&self, mode: Mode) -> Result<Option<Value>> {
        let cursor = &self.expect_native::<Resources>("Path")?.cursors.0[mode as usize];
        self.attempt(|path| cursor.borrow_mut().advance(path, mode))
    }
}

fn read_in_background(path: PathBuf, decode: Decode) -> Value {
    task::blocking(
        move |_| (store::read(&path), path),
        move |(outcome, path)| outcome.and_then(decode).map_err(failure_at(&path)),
    )
}

fn write_in_background(path: PathBuf, write: Writer, bytes: Vec<u8>) -> Value {
    output::flush();
    task::blocking_to_the_end(
        move |_| (write(&path, &bytes), path),
        |(outcome, path)| outcome.map(Value::from).map_err(failure_at(&path)),
    )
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
    fn advance(&mut self, path: &OsPath, mode: Mode) -> io::Result<Option<Value>> {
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
