//! `std/net/http`: an HTTP client.
//!
//! A `Request` and a `UserAgent` together make an [`Exchange`](exchange::Exchange), which is plain
//! data that any thread can perform. Its reply becomes a `Response`.

mod agent;
mod cookies;
mod exchange;
mod forwarding;
mod multipart;
mod proxies;
mod request;
mod response;
mod tls;

use zuzu_runtime::prelude::*;

use agent::agent_class;
use cookies::jar_class;
use request::request_class;
use response::response_class;

exports! {
    CookieJar = lazy(jar_class),
    UserAgent = lazy(agent_class),
    Request = lazy(request_class),
    Response = lazy(response_class),
}

fn parse_url(text: &str) -> Result<url::Url> {
    text.parse().map_err(|error| Thrown::new(format!("HTTP URL failed: {error}: {text}")))
}

/// A codec of `std/data/json`, so that a body means what the same text would in a file.
fn json_codec() -> Result<Value> {
    crate::data_json::JSON.invoke(&[])
}
