//! Lines, as text or as bytes. A line keeps its line ending.

use std::io::{self, BufRead};

use zuzu_std_core::prelude::*;

/// Whether a call deals in Strings or in BinaryStrings.
#[derive(Clone, Copy, Default)]
pub enum Mode {
    #[default]
    Text,
    Raw,
}

/// An argument that is true for BinaryStrings.
impl Parameter<'_> for Mode {
    const TAKES: &'static str = "Data";

    fn take(raw: &Value, call: &str) -> Result<Mode> {
        if Options::of(raw).is_some() {
            let message = format!("{call} takes no options; pass true for BinaryStrings");
            return Err(Thrown::type_error(message));
        }
        Ok(if raw.is_true()? { Mode::Raw } else { Mode::Text })
    }
}

impl Mode {
    /// Some of a file's bytes, which begin at `offset` in it.
    pub fn decode(self, bytes: &[u8], offset: u64) -> io::Result<Value> {
        match self {
            Mode::Text => expect_utf8(bytes, offset).map(Value::from),
            Mode::Raw => Ok(Value::bytes(bytes)),
        }
    }

    /// The lines of a whole file.
    pub fn lines(self, bytes: &[u8]) -> io::Result<Box<dyn Iterator<Item = Value> + '_>> {
        Ok(match self {
            Mode::Text => Box::new(expect_utf8(bytes, 0)?.split_inclusive('\n').map(Value::from)),
            Mode::Raw => Box::new(bytes.split_inclusive(|&byte| byte == b'\n').map(Value::bytes)),
        })
    }
}

pub fn expect_utf8(bytes: &[u8], offset: u64) -> io::Result<&str> {
    str::from_utf8(bytes).map_err(|error| {
        let offset = offset + error.valid_up_to() as u64;
        io::Error::other(format!("the file does not contain valid UTF-8 (at byte {offset})"))
    })
}

/// Replaces `line` with the next one, and tells whether there was one.
pub fn read_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    Ok(reader.read_until(b'\n', line)? > 0)
}
