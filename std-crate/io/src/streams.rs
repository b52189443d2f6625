//! `STDIN`, `STDOUT` and `STDERR`.

use std::cell::Cell;
use std::io::{self, BufRead};
use std::path::Path;

use zuzu_runtime::output;
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;

use super::failure_at;
use super::lines::{Mode, read_line};

#[library::functions]
pub mod functions {
    use super::*;

    /// Standard input.
    #[constant]
    pub fn STDIN() -> StandardInputStream {
        StandardInputStream::class().blank_instance().cast()
    }

    /// Standard output.
    #[constant]
    pub fn STDOUT() -> StandardOutputStream {
        StandardOutputStream::class().blank_instance().cast()
    }

    /// Standard error.
    #[constant]
    pub fn STDERR() -> StandardErrorStream {
        StandardErrorStream::class().blank_instance().cast()
    }
}

/// The class of `STDIN`.
#[library::class]
impl StandardInputStream {
    /// `self.next_line()`
    #[shortcut]
    pub fn next_line(&self) -> Result<Option<Str>> {
        Ok(next_line(Mode::Text)?.map(Boxed::cast))
    }

    /// The next line as text, or if `raw` as bytes. At the end it gives null.
    #[name("next_line")]
    pub fn next_line_as(&self, raw: Option<Mode>) -> Result<Option<Either<Str, BytesRef>>> {
        next_line(raw.unwrap_or_default())
    }

    /// `self.each_line( callback )`
    #[shortcut]
    pub fn each_line(&self, callback: Callback<Str>) -> Result<&Self> {
        while let Some(line) = self.next_line()? {
            callback.call(line)?;
        }
        Ok(self)
    }

    /// Calls `callback` with each line as text, or if `raw` as bytes.
    #[name("each_line")]
    pub fn each_line_as(
        &self,
        callback: Callback<Either<Str, BytesRef>>,
        raw: Option<Mode>,
    ) -> Result<&Self> {
        while let Some(line) = next_line(raw.unwrap_or_default())? {
            callback.call(line)?;
        }
        Ok(self)
    }
}

thread_local! {
    /// Whether standard input's buffer is known to hold a whole line.
    static LINE_IS_WAITING: Cell<bool> = const { Cell::new(false) };
    /// How many bytes of it have been read.
    static OFFSET: Cell<u64> = const { Cell::new(0) };
}

/// Output is flushed only before a read that may wait, so a filter does not write line by line.
fn next_line(mode: Mode) -> Result<Option<Value>> {
    if !LINE_IS_WAITING.get() {
        output::flush();
    }
    let failure = failure_at(Path::new("STDIN"));
    let mut input = io::stdin().lock();
    let buffered = input.fill_buf().map_err(&failure)?;
    LINE_IS_WAITING.set(buffered.iter().filter(|&&byte| byte == b'\n').nth(1).is_some());
    let mut line = Vec::new();
    let found = !buffered.is_empty() && read_line(&mut input, &mut line).map_err(&failure)?;
    let offset = OFFSET.replace(OFFSET.get() + line.len() as u64);
    found.then(|| mode.decode(&line, offset)).transpose().map_err(failure)
}

macro_rules! writers {
    ($($(#[doc = $doc:literal])* $class:ident: $write:path;)*) => {$(
        $(#[doc = $doc])*
        #[library::class]
        impl $class {
            /// Writes the text of each value, and the bytes of a BinaryString.
            pub fn print(&self, values: &[&Data]) -> Result<()> {
                joined(values, "").map(|bytes| $write(&bytes))
            }

            /// The same as `print`, and then a line ending.
            pub fn say(&self, values: &[&Data]) -> Result<()> {
                joined(values, "\n").map(|bytes| $write(&bytes))
            }
        }
    )*};
}

writers! {
    /// The class of `STDOUT`.
    StandardOutputStream: output::write;
    /// The class of `STDERR`.
    StandardErrorStream: output::write_error;
}

fn joined(values: &[&Value], ending: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for value in values {
        bytes.extend_from_slice(&bytes_of(value)?);
    }
    bytes.extend_from_slice(ending.as_bytes());
    Ok(bytes)
}
