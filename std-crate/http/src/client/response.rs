//! `Response`.

use zuzu_std_core::prelude::*;

use super::exchange::Reply;
use super::text::{self, MediaType};
use super::{compression, json_codec, one_or_all};

/// The status of a request that got no reply. Its reason and content give the cause.
const NO_REPLY: u16 = 599;

/// In the order of their slots.
const FIELDS: [&str; 6] = ["status", "reason", "url", "content", "headers", "success"];
const STATUS: usize = 0;
const REASON: usize = 1;
const URL: usize = 2;
const CONTENT: usize = 3;
const HEADERS: usize = 4;
const SUCCESS: usize = 5;

/// A server's answer to a request.
#[library::class(setup = setup)]
impl Response {
    /// The status code, which is 599 if no answer came.
    pub fn status(&self) -> Value {
        self.field(STATUS).get()
    }

    /// The words for the status, or why no answer came.
    pub fn reason(&self) -> Value {
        self.field(REASON).get()
    }

    /// Where the answer came from, after any redirects.
    pub fn url(&self) -> Value {
        self.field(URL).get()
    }

    /// The body, as text or as bytes.
    pub fn content(&self) -> Value {
        self.field(CONTENT).get()
    }

    /// A Dict of the headers, by their names in lower case. One that was repeated is an Array.
    pub fn headers(&self) -> Value {
        self.field(HEADERS).get()
    }

    /// Whether the status is from 200 to 299.
    pub fn success(&self) -> Value {
        self.field(SUCCESS).get()
    }

    /// The first header of this name, whatever its case, or null.
    pub fn header(&self, name: &Str) -> Option<Value> {
        let values = self.field(HEADERS).get().as_dict()?.get(&name.to_lower())?;
        values.members().map_or(Some(values), |values| values.into_iter().next())
    }

    /// The body, decoded as JSON.
    pub fn json(&self) -> Result<Value> {
        let content = self.content();
        if !matches!(content.kind(), Kind::Bytes(_)) {
            return json_codec()?.call(name!("decode"), &[&content.render()?.into()]);
        }
        match self.header(&text!("content-encoding")) {
            Some(coding) => {
                let coding = coding.render()?;
                Err(Thrown::new(format!(
                    "Response.json cannot read a body that is encoded as {coding}"
                )))
            }
            None => json_codec()?.call(name!("decode_binarystring"), &[&content]),
        }
    }

    /// Gives the response if it is a success, and otherwise throws.
    pub fn expect_success(&self) -> Result<&Self> {
        if self.success().is_true()? {
            return Ok(self);
        }
        let (status, reason) = (self.status().render()?, self.reason().render()?);
        Err(Thrown::new(format!("HTTP request failed with status {status} ({reason})")))
    }

    /// Its fields, by name.
    pub fn to_Dict(&self) -> DictRef {
        FIELDS.into_iter().zip((0..).map(|slot| self.field(slot).get())).collect()
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    FIELDS.into_iter().map(Field::new).fold(class, ClassBuilder::field)
}

/// A header that came more than once is an Array.
pub fn from_reply(reply: Reply) -> Response {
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

pub fn from_failure(url: &str, error: &ureq::Error) -> Response {
    let (cause, headers) = (error.to_string(), Dict::from_iter([("content-type", "text/plain")]));
    response(NO_REPLY, &cause, url, cause.as_str().into(), headers)
}

fn response(status: u16, reason: &str, url: &str, content: Value, headers: Dict) -> Response {
    let is_success = (200..300).contains(&status);
    let values: [Value; FIELDS.len()] = [
        f64::from(status).into(),
        reason.into(),
        url.into(),
        content,
        headers.into(),
        is_success.into(),
    ];
    let response = Response::class().blank_instance();
    for (slot, value) in values.into_iter().enumerate() {
        response.field(slot).set(value);
    }
    response.cast()
}
