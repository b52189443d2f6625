//! `Response`.

use zuzu_runtime::prelude::*;

use super::exchange::Reply;
use super::text::{self, MediaType};
use super::{compression, exports, json_codec, one_or_all};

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
            Ok(header(this, &name.render()?.to_lower()).into())
        })
        .method("json", |this, args| args.exactly().and_then(|[]| json(this)))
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

/// The first of its name.
fn header(response: &Value, name: &Str) -> Option<Value> {
    let values = response.field(HEADERS).get().as_dict()?.get(name)?;
    values.members().map_or(Some(values), |values| values.into_iter().next())
}

fn json(response: &Value) -> Result<Value> {
    let content = response.field(CONTENT).get();
    if !matches!(content.kind(), Kind::Bytes(_)) {
        return json_codec()?.call(name!("decode"), &[&content.render()?.into()]);
    }
    match header(response, &text!("content-encoding")) {
        Some(coding) => {
            let coding = coding.render()?;
            Err(Thrown::new(format!(
                "Response.json cannot read a body that is encoded as {coding}"
            )))
        }
        None => json_codec()?.call(name!("decode_binarystring"), &[&content]),
    }
}

/// A header that came more than once is an Array.
pub fn from_reply(reply: Reply) -> Value {
    let headers = reply.headers.keys().map(|name| {
        let values = reply.headers.get_all(name).iter();
        (
            name.as_str(),
            one_or_all(values.map(|it| text::of_header(it.as_bytes()).into()).collect()),
        )
    });
    let content = match reply.body.is_empty() || compression::codings(&reply.headers).is_empty() {
        true => MediaType::of(&reply.headers).decode(reply.body),
        false => Value::bytes(reply.body),
    };
    let reason = reply.status.canonical_reason().unwrap_or_default();
    response(reply.status.as_u16(), reason, reply.url.as_str(), content, headers.collect())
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
