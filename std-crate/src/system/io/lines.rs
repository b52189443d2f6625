//! Lines, as text or as bytes. A line keeps its line ending.

use std::io::{self, BufRead};

use zuzu_runtime::prelude::*;

/// Whether a call deals in Strings or in BinaryStrings.
#[derive(Clone, Copy)]
pub enum Mode {
    Text,
    Raw,
}

impl Mode {
    /// The mode that an optional `raw` argument asks for.
    pub fn from_argument(raw: Option<&Value>) -> Result<Mode> {
        Ok(if raw.map_or(Ok(false), Value::is_true)? { Mode::Raw } else { Mode::Text })
    }

    /// In text, bytes that are not UTF-8 become U+FFFD.
    pub fn line(self, bytes: &[u8]) -> Value {
        match self {
            Mode::Text => Value::from(&*String::from_utf8_lossy(bytes)),
            Mode::Raw => Value::bytes(bytes),
        }
    }

    pub fn lines(self, bytes: &[u8]) -> impl Iterator<Item = Value> {
        bytes.split_inclusive(|&byte| byte == b'\n').map(move |line| self.line(line))
    }
}

/// Replaces `line` with the next one, and tells whether there was one.
pub fn read_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    Ok(reader.read_until(b'\n', line)? > 0)
}
