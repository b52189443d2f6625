//! The text that a method reads, and where it came from.

use zuzu_runtime::prelude::*;
use zuzu_std_codec::file::File;
use zuzu_std_codec::text;
use zuzu_std_io as io;

use super::settings::Settings;

pub struct Source {
    pub text: Str,
    pub file: Option<File>,
}

impl Source {
    pub fn string(text: &Value, _: &Settings, method: &str) -> Result<Source> {
        let text = text.as_text().cloned().ok_or_else(|| {
            Thrown::type_error(format!("{method} expects String, got {}", text.type_name()))
        })?;
        Ok(Source { text, file: None })
    }

    pub fn binary(bytes: &Value, _: &Settings, method: &str) -> Result<Source> {
        Ok(Source { text: text::of_binary(bytes, method)?, file: None })
    }

    /// A byte-order mark outranks the `encoding` option, as it does in a browser.
    pub fn file(path: &Value, settings: &Settings, method: &str) -> Result<Source> {
        let file = File::named(path, method)?;
        Ok(Source { text: file.read_text(settings.encoding)?, file: Some(file) })
    }

    pub fn string_or_file(source: &Value, settings: &Settings, method: &str) -> Result<Source> {
        let read = if io::path_of(source).is_some() { Source::file } else { Source::string };
        read(source, settings, method)
    }
}
