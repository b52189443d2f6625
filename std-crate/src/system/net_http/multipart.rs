//! Bodies of the type `multipart/form-data`.

use std::hash::{BuildHasher, RandomState};

use zuzu_runtime::prelude::*;

use crate::system::arguments::{Options, bytes_of};

const DETAILS: &[&str] = &["content", "content_type", "filename", "name", "value"];

/// Gives the content type and the body. A part is its content, or a Dict of `content` (or `value`) and
/// optionally `filename` and `content_type`.
pub fn encode(parts: &Value) -> Result<(String, Vec<u8>)> {
    let random = || RandomState::new().hash_one(());
    let boundary = format!("zuzu-{:016x}{:016x}", random(), random());
    let mut body = Vec::new();
    for (name, part) in named(parts)? {
        let details = Options::new(Some(&part));
        details.expect("A part of Request.multipart", DETAILS)?;
        let name = on_one_line(&name);
        let mut head = format!("--{boundary}\r\nContent-Disposition: form-data; name=\"{name}\"");
        if let Some(filename) = details.text("filename")? {
            head += &format!("; filename=\"{}\"", on_one_line(&filename));
        }
        if let Some(content_type) = details.text("content_type")? {
            head += &format!("\r\nContent-Type: {}", on_one_line(&content_type));
        }
        let content = details.get("content").or_else(|| details.get("value")).unwrap_or(part);
        for piece in [head.as_bytes(), b"\r\n\r\n", &bytes_of(&content)?, b"\r\n"] {
            body.extend_from_slice(piece);
        }
    }
    body.extend_from_slice(format!("--{boundary}--\r\n").as_bytes());
    Ok((format!("multipart/form-data; boundary={boundary}"), body))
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
