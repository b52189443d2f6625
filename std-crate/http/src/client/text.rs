//! Text in headers and bodies, by the charset that is declared for it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use ureq::http::HeaderMap;
use ureq::http::header::CONTENT_TYPE;
use zuzu_runtime::prelude::*;

/// How the names of textual types end, besides those under `text/`. Some servers declare a charset
/// for everything, so one does not show that a body is text.
const TEXTUAL: [&str; 8] = ["json", "/xml", "+xml", "script", "urlencoded", "yaml", "csv", "sql"];

/// How far into a page its own declaration may be, as in HTML.
const PROLOGUE: usize = 1024;

/// A header's value is UTF-8 or else, as HTTP first had it, Latin-1.
pub fn of_header(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

/// A `Content-Type`, in lower case.
pub struct MediaType(String);

impl MediaType {
    pub fn of(headers: &HeaderMap) -> Self {
        let header = headers.get(CONTENT_TYPE).map(|value| of_header(value.as_bytes()));
        Self(header.unwrap_or_default().to_ascii_lowercase())
    }

    pub fn name(&self) -> &str {
        self.0.split(';').next().unwrap_or_default().trim()
    }

    /// Gives a String if the body is text that can be read without loss, and else a BinaryString.
    pub fn decode(&self, body: Vec<u8>) -> Value {
        let name = self.name();
        if !name.starts_with("text/") && !TEXTUAL.iter().any(|end| name.ends_with(end)) {
            return String::from_utf8(body)
                .map_or_else(|it| Value::bytes(it.into_bytes()), Value::from);
        }
        let (encoding, start) = Encoding::for_bom(&body).unwrap_or_else(|| {
            (self.charset().or_else(|| self.declared_in(&body)).unwrap_or(UTF_8), 0)
        });
        match encoding.decode_without_bom_handling_and_without_replacement(&body[start..]) {
            Some(text) => Value::from(&*text),
            None => Value::bytes(body),
        }
    }

    pub fn encode<'a>(&self, text: &'a str) -> Result<Cow<'a, [u8]>> {
        let encoding = self.charset().unwrap_or(UTF_8);
        match encoding.encode(text) {
            (bytes, used, false) if used == encoding => Ok(bytes),
            _ => Err(Thrown::new(format!(
                "HTTP request body cannot be written as '{}'; pass a BinaryString, or declare UTF-8",
                self.0
            ))),
        }
    }

    fn charset(&self) -> Option<&'static Encoding> {
        labelled(&self.0, "charset")
    }

    /// What a page or an XML document that is not UTF-8 says of itself.
    fn declared_in(&self, body: &[u8]) -> Option<&'static Encoding> {
        let is_markup = self.name().ends_with("html") || self.name().ends_with("xml");
        if !is_markup || str::from_utf8(body).is_ok() {
            return None;
        }
        let start = String::from_utf8_lossy(&body[..body.len().min(PROLOGUE)]).to_ascii_lowercase();
        let declared =
            start.split('<').find_map(|tag| match tag.split_once(char::is_whitespace)? {
                ("?xml", attributes) => labelled(attributes, "encoding"),
                ("meta", attributes) => labelled(attributes, "charset"),
                _ => None,
            });
        declared.map(Encoding::output_encoding)
    }
}

/// The encoding that follows `key=` in some text.
fn labelled(text: &str, key: &str) -> Option<&'static Encoding> {
    let value = text.split(key).skip(1).find_map(|rest| rest.trim_start().strip_prefix('='))?;
    match value.split(['"', '\'', ';', ',', ' ', '/', '>']).find(|word| !word.is_empty())? {
        // Browsers take these for Windows-1252, which would make a guess of any other byte.
        "ascii" | "us-ascii" => Some(UTF_8),
        label => Encoding::for_label(label.as_bytes()),
    }
}
