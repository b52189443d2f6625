//! `std/net/http`: an HTTP client.
//!
//! A `Request` and a `UserAgent` together make an [`Exchange`](exchange::Exchange), which is plain
//! data that any thread can perform. Its reply becomes a `Response`.

mod agent;
mod compression;
mod cookies;
mod date;
mod draft;
mod exchange;
mod forwarding;
mod handshake;
mod message;
mod multipart;
mod proxies;
mod request;
mod response;
mod retry;
mod text;
mod tls;
mod verbatim;

pub use agent::UserAgent;
pub use cookies::CookieJar;
pub use request::Request;
pub use response::Response;
use zuzu_std_core::prelude::*;

module! {
    /// An HTTP client.
    classes: CookieJar, UserAgent, Request, Response;
}

/// An error leaves out whatever could be a password, or a key in the query.
fn parse_url(text: &str) -> Result<url::Url> {
    text.parse().map_err(|error| {
        let shown = text.rsplit_once('@').map_or(text.into(), |(_, rest)| format!("…@{rest}"));
        let shown = shown.split('?').next().unwrap_or_default();
        Thrown::new(format!("HTTP URL failed: {error}: {shown}"))
    })
}

/// The values of a header, a parameter or a part, which is repeated if it is a list.
fn each_of(value: &Value) -> Vec<Value> {
    match value.unwrapped().kind() {
        Kind::Array(_) | Kind::Set(_) | Kind::Bag(_) => value.members().unwrap_or_default(),
        _ => vec![value.clone()],
    }
}

/// The reverse of [`each_of`].
fn one_or_all(values: Vec<Value>) -> Value {
    <[Value; 1]>::try_from(values).map_or_else(|all| Array::from_iter(all).into(), |[one]| one)
}

/// A codec of `std/data/json`, so that a body means what the same text would in a file.
fn json_codec() -> Result<Value> {
    zuzu_std_json::exports::JSON::CLASS.invoke(&[])
}
