//! `Response`.

use ureq::http::header::CONTENT_TYPE;
use zuzu_runtime::prelude::*;

use super::exchange::Reply;
use super::{exports, json_codec};

/// The status of a request that got no reply. Its reason and content give the cause.
const NO_REPLY: u16 = 599;

/// In the order of their slots.
const FIELDS: [&str; 6] = ["status", "reason", "url", "content", "headers", "success"];
const STATUS: usize = 0;
const REASON: usize = 1;
const CONTENT: usize = 3;
const HEADERS: usize = 4;
const SUCCESS: usize = 5;

pub fn response_class() -> Value {
    let mut class = ClassBuilder::new("Response");
    for (slot, name) in FIELDS.into_iter().enumerate() {
        class = class
            .field(Field::new(name))
            .method(name, move |this, args| args.exactly().map(|[]| this.field(slot).get()));
    }
    class
        .method("header", |this, args| {
            let [name] = args.exactly()?;
            let (headers, name) = (this.field(HEADERS).get(), name.render()?.to_lower());
            Ok(headers.as_dict().and_then(|headers| headers.get(&name)).into())
        })
        .method("json", |this, args| {
            let [] = args.exactly()?;
            json_codec()?.call(name!("decode"), &[&this.field(CONTENT).get().render()?.into()])
        })
        .method("expect_success", |this, args| {
            let [] = args.exactly()?;
            if this.field(SUCCESS).get().is_true()? {
                return Ok(this.clone());
            }
            let status = this.field(STATUS).get().render()?;
            let reason = this.field(REASON).get().render()?;
            Err(Thrown::new(format!("HTTP request failed with status {status} ({reason})")))
        })
        .method("to_Dict", |this, args| {
            let [] = args.exactly()?;
            let values = (0..FIELDS.len()).map(|slot| this.field(slot).get());
            Ok(FIELDS.into_iter().zip(values).collect::<Dict>().into())
        })
        .build()
}

pub fn from_reply(reply: Reply) -> Value {
    // Indexing gives the first of several headers with one name.
    let headers = reply.headers.keys().map(|name| {
        (name.as_str(), String::from_utf8_lossy(reply.headers[name].as_bytes()).into_owned())
    });
    let ty = reply.headers.get(CONTENT_TYPE).map(|ty| String::from_utf8_lossy(ty.as_bytes()));
    let content = content(reply.body, &ty.unwrap_or_default().to_ascii_lowercase());
    let reason = reply.status.canonical_reason().unwrap_or_default();
    response(reply.status.as_u16(), reason, reply.url.as_str(), content, headers.collect())
}

/// Text that is not UTF-8, and does not claim to be, is read as Latin-1, which keeps every byte.
fn content(body: Vec<u8>, ty: &str) -> Value {
    match String::from_utf8(body).map_err(|error| error.into_bytes()) {
        Ok(text) => text.into(),
        Err(bytes) if !ty.starts_with("text/") => Value::bytes(bytes),
        Err(bytes) if ty.contains("utf-8") => Value::from(&*String::from_utf8_lossy(&bytes)),
        Err(bytes) => String::from_iter(bytes.into_iter().map(char::from)).into(),
    }
}

pub fn from_failure(url: &str, error: &ureq::Error) -> Value {
    let (cause, headers) = (error.to_string(), Dict::from_iter([("content-type", "text/plain")]));
    response(NO_REPLY, &cause, url, cause.as_str().into(), headers)
}

fn response(status: u16, reason: &str, url: &str, content: Value, headers: Dict) -> Value {
    let is_success = (200..300).contains(&status);
    let values: [Value; FIELDS.len()] = [
        f64::from(status).into(),
        reason.into(),
        url.into(),
        content,
        headers.into(),
        is_success.into(),
    ];
    let response = exports::Response.class().blank_instance();
    for (slot, value) in values.into_iter().enumerate() {
        response.field(slot).set(value);
    }
    response
}
