//! A request as a script sees it.

use std::borrow::Cow;
use std::net::SocketAddr;

use bytes::Bytes;
use hyper::Version;
use hyper::header::{HOST, HeaderValue};
use hyper::http::request::Parts;
use percent_encoding::percent_decode_str;
use zuzu_runtime::prelude::*;

pub struct Request {
    pub head: Parts,
    pub body: Bytes,
    pub client: SocketAddr,
    pub server: SocketAddr,
}

/// How much of `path` is decoded.
#[derive(Clone, Copy)]
pub enum Decoding {
    Whole,
    /// `std/web` splits it at each `/` and decodes the parts. So `/` and `%` are left for it to
    /// decode, and a guard before it sees the same segments as a route does.
    ForRoutes,
}

impl Decoding {
    fn apply(self, path: &str) -> Cow<'_, str> {
        let decode = |text| percent_decode_str(text).decode_utf8_lossy();
        match self {
            Decoding::ForRoutes if path.contains('%') => {
                let segment = |raw| decode(raw).replace('%', "%25").replace('/', "%2F");
                Vec::from_iter(path.split('/').map(segment)).join("/").into()
            }
            _ => decode(path),
        }
    }
}

/// A String, or a BinaryString if it is not UTF-8.
fn field(value: &HeaderValue) -> Value {
    let bytes = value.as_bytes();
    std::str::from_utf8(bytes).map_or_else(|_| Value::bytes(bytes), Value::from)
}

impl Request {
    pub fn environment(&self, decoding: Decoding) -> Value {
        let Self { head, body, client, server } = self;
        let headers: PairList =
            head.headers.iter().map(|(name, value)| (name.as_str(), field(value))).collect();
        let path = head.uri.path();
        // A target that is a whole URL overrides the header.
        let host = head.uri.authority().map(|authority| authority.as_str().into());
        let host = host.or_else(|| head.headers.get(HOST).map(field));
        let protocol =
            if head.version == Version::HTTP_10 { text!("HTTP/1.0") } else { text!("HTTP/1.1") };
        let entries: [(&Str, Value); 18] = [
            (&text!("method"), head.method.as_str().into()),
            (&text!("path"), (&*decoding.apply(path)).into()),
            (&text!("raw_path"), path.into()),
            (&text!("query_string"), head.uri.query().unwrap_or_default().into()),
            (&text!("headers"), headers.into()),
            (&text!("body"), Value::bytes(&body[..])),
            (&text!("body_text"), std::str::from_utf8(body).ok().map(Value::from).into()),
            (&text!("scheme"), text!("http").into()),
            (&text!("host"), host.unwrap_or_else(|| server.to_string().into())),
            (&text!("server_name"), server.ip().to_string().into()),
            (&text!("server_port"), f64::from(server.port()).into()),
            (&text!("remote_addr"), client.to_string().into()),
            (&text!("remote_host"), Value::NULL),
            (&text!("remote_user"), Value::NULL),
            (&text!("script_name"), Str::EMPTY.into()),
            (
                &text!("request_uri"),
                head.uri.path_and_query().map_or(path, |it| it.as_str()).into(),
            ),
            (&text!("protocol"), protocol.clone().into()),
            (&text!("server_protocol"), protocol.into()),
        ];
        entries.into_iter().map(|(key, value)| (key.clone(), value)).collect::<Dict>().into()
    }
}
