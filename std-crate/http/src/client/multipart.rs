//! Bodies of the type `multipart/form-data`.

use std::hash::{BuildHasher, RandomState};

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;
use zuzu_std_io::path_of;

use super::draft::content_of;
use super::each_of;

const DETAILS: &[&str] = &["content", "content_type", "filename", "name", "value"];

/// Gives the content type and the body. A part is its content, or a Dict of `content` (or `value`) and
/// optionally `filename` and `content_type`. A list of parts repeats their name.
pub fn encode(parts: &Value) -> Result<(String, Vec<u8>)> {
    let random = || RandomState::new().hash_one(());
    let boundary = format!("zuzu-{:016x}{:016x}", random(), random());
    let mut body = Vec::new();
    for (name, parts) in named(parts)? {
        for part in each_of(&parts) {
            let (head, content) = head_and_content(&name, part)?;
            let head = format!("--{boundary}\r\n{head}\r\n\r\n");
            for piece in [head.as_bytes(), &content, b"\r\n"] {
                body.extend_from_slice(piece);
            }
        }
    }
    body.extend_from_slice(format!("--{boundary}--\r\n").as_bytes());
    Ok((format!("multipart/form-data; boundary={boundary}"), body))
}

/// A Path gives its file's name, and a name suggests a type (RFC 7578, section 4.4).
fn head_and_content(name: &Str, part: Value) -> Result<(String, Vec<u8>)> {
    let details = Options::new(Some(&part));
    details.expect("A part of Request.multipart", DETAILS)?;
    let content = match details.get("content").or_else(|| details.get("value")) {
        Some(content) => content,
        None if Options::of(&part).is_none() => part,
        None => return Err(Thrown::new(format!("multipart part '{name}' has no content"))),
    };
    let own_name =
        path_of(&content).and_then(|path| Some(Str::new(&path.file_name()?.to_string_lossy())));
    let filename = details.text("filename")?.or(own_name);
    let guess = |name: &Str| {
        Str::new(mime_guess::from_path(name.as_str()).first_or_octet_stream().as_ref())
    };
    let mut head = format!("Content-Disposition: form-data; name=\"{}\"", on_one_line(name));
    if let Some(filename) = &filename {
        head += &format!("; filename=\"{}\"", on_one_line(filename));
    }
    if let Some(ty) = details.text("content_type")?.or_else(|| filename.as_ref().map(guess)) {
        if ty.as_str().contains(['\r', '\n']) {
            return Err(Thrown::new(format!("invalid content_type for multipart part '{name}'")));
        }
        head += &format!("\r\nContent-Type: {ty}");
    }
    Ok((head, content_of(&content, "multipart")?))
}

/// The parts come by name, or as an Array of Pairs and of Dicts that each have a `name`.
fn named(parts: &Value) -> Result<Vec<(Str, Value)>> {
    let refusal = || {
        Thrown::type_error(
            "multipart expects a Dict of parts, or an Array of Pairs or of Dicts with a name",
        )
    };
    let name = |part: Value| match part.as_pair() {
        Some(pair) => Ok((pair.key.clone(), pair.value.clone())),
        None => Ok((Options::new(Some(&part)).text("name")?.ok_or_else(refusal)?, part)),
    };
    match parts.unwrapped().kind() {
        Kind::Array(parts) => parts.iter().map(name).collect(),
        Kind::Dict(_) | Kind::PairList(_) | Kind::Null => Ok(Options::new(Some(parts)).entries()),
        _ => Err(refusal()),
    }
}

/// Escapes what could end a quoted name or a header, as browsers do.
fn on_one_line(text: &Str) -> String {
    text.as_str().replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A")
}
