//! The files that codecs load and dump.

use std::fmt::{self, Display};
use std::fs;
use std::io::Read;
use std::path::PathBuf;

use encoding_rs::Encoding;
use zuzu_std_core::prelude::*;
use zuzu_std_io::{self as io, store};

use super::text;

/// A file, with the method that is using it, so that a failure can name both.
pub struct File {
    path: PathBuf,
    method: String,
}

impl File {
    /// The file of the Path that was passed to `method`, such as `JSON.load`.
    pub fn named(path: &Value, method: &str) -> Result<File> {
        if program::is_denied("fs") {
            return Err(Thrown::new(format!("{method} is denied by runtime policy")));
        }
        match io::path_of(path) {
            Some(path) => Ok(File { path, method: method.to_owned() }),
            None => Err(Thrown::type_error(format!("{method} expects Path as first argument"))),
        }
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        store::read(&self.path).map_err(|error| self.failure(error))
    }

    pub fn read_text(&self, encoding: &'static Encoding) -> Result<Str> {
        text::decode(&self.read()?, encoding).map_err(|error| self.failure(error))
    }

    /// Up to `len` bytes, from `offset` on.
    pub fn read_part(&self, offset: u64, len: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        store::open(&self.path, offset)
            .and_then(|file| file.take(len).read_to_end(&mut bytes))
            .map_err(|error| self.failure(error))?;
        Ok(bytes)
    }

    /// It is 0 if the file does not exist.
    pub fn size(&self) -> u64 {
        store::size(&self.path)
    }

    /// Replaces the file whole, or not at all.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        store::write(&self.path, bytes).map_err(|error| self.failure(error))
    }

    /// Opens the file for writing. It is emptied unless the writes are to be appended.
    pub fn create(&self, append: bool) -> Result<fs::File> {
        let mut options = fs::File::options();
        options.create(true).write(true).append(append).truncate(!append);
        store::writable(&self.path)
            .and_then(|it| options.open(it))
            .map_err(|error| self.failure(error))
    }

    pub fn failure(&self, cause: impl Display) -> Thrown {
        Thrown::new(format!("{} failed: {self}: {cause}", self.method))
    }

    /// Names the file in a refusal of its contents. What a script's own code threw has a trace, and
    /// is left as it is.
    pub fn blame(&self, thrown: Thrown) -> Thrown {
        let exception = thrown.thrown_value();
        if !thrown.trace().is_empty() || !builtin::EXCEPTION.class().includes(exception) {
            return thrown;
        }
        self.failure(exception.field(exception_slot::MESSAGE).get().render_plain())
    }
}

impl Parameter<'_> for File {
    const TAKES: &'static str = "Data<Path>";

    fn take(path: &Value, call: &str) -> Result<File> {
        File::named(path, call)
    }
}

/// The file of a method that gives back the Path that it was given.
pub struct Target<'a> {
    pub file: File,
    pub given: &'a Value,
}

impl<'a> Parameter<'a> for Target<'a> {
    const TAKES: &'static str = "Value<Path>";

    fn take(given: &'a Value, call: &str) -> Result<Self> {
        Ok(Target { file: File::named(given, call)?, given })
    }
}

impl Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.display().fmt(f)
    }
}
