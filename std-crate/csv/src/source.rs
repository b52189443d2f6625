//! The text that a method reads, and where it came from.

use zuzu_runtime::library::expected;
use zuzu_std_codec::file::File;
use zuzu_std_codec::text::Binary;
use zuzu_std_core::prelude::*;
use zuzu_std_io as io;

use super::settings::Settings;

pub struct Source {
    pub text: Str,
    pub file: Option<File>,
}

/// A String and nothing else. Unlike a `&str`, it can be held without a copy.
pub struct Text(Str);

impl Parameter<'_> for Text {
    const TAKES: &'static str = "Data<String>";

    fn take(text: &Value, call: &str) -> Result<Self> {
        text.as_text().cloned().map(Self).ok_or_else(|| expected(call, "String", text))
    }
}

/// A text, or the file that has it.
pub enum Input {
    Text(Str),
    File(File),
}

impl Input {
    /// A byte-order mark outranks the `encoding` option, as it does in a browser.
    pub fn read(self, settings: &Settings) -> Result<Source> {
        Ok(match self {
            Input::Text(text) => Source { text, file: None },
            Input::File(file) => {
                Source { text: file.read_text(settings.encoding)?, file: Some(file) }
            }
        })
    }
}

impl Parameter<'_> for Input {
    const TAKES: &'static str = "Data<String,Path>";

    fn take(source: &Value, call: &str) -> Result<Self> {
        match io::path_of(source) {
            Some(_) => File::take(source, call).map(Self::from),
            None => Text::take(source, call).map(Self::from),
        }
    }
}

impl From<Text> for Input {
    fn from(Text(text): Text) -> Self {
        Self::Text(text)
    }
}

impl From<Binary> for Input {
    fn from(Binary(text): Binary) -> Self {
        Self::Text(text)
    }
}

impl From<File> for Input {
    fn from(file: File) -> Self {
        Self::File(file)
    }
}
