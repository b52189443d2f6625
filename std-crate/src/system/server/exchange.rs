//! A request as a script sees it, and its response as hyper does.

use std::io::ErrorKind;
use std::net::SocketAddr;
use std::path::Path;

use bytes::Bytes;
use hyper::header::{
    CONTENT_LENGTH, CONTENT_TYPE, HOST, HeaderName, HeaderValue, TRANSFER_ENCODING,
};
use hyper::http::request::Parts;
use hyper::{HeaderMap, Method, Response, StatusCode, Version};
use percent_encoding::percent_decode_str;
use zuzu_runtime::prelude::*;

use super::body::Body;
use super::report;
use crate::system::arguments::{Options, bytes_of};
use crate::system::io;
use crate::system::io::embedded::{self, Entry};

pub struct Request {
    pub head: Parts,
    pub body: Bytes,
    pub client: SocketAddr,
    pub server: SocketAddr,
}

pub type Reply = Response<Body>;

/// A reply that says no more than its status.
pub fn plain(status: StatusCode) -> Reply {
    let mut reply = Reply::new(
        format!("{}\n", status.canonical_reason().unwrap_or_default()).into_bytes().into(),
    );
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("text/plain; charset=utf-8"));
    *reply.status_mut() = status;
    reply
}

/// What went wrong is logged, and never told to the client.
pub fn answer(handler: &Value, request: &Request) -> Reply {
    let response = handler.invoke(&[&environment(request)]).and_then(task::resolve);
    response.and_then(|response| reply(&response, &request.head.method)).unwrap_or_else(|thrown| {
        report(format_args!(
            "{} {}: uncaught exception: {thrown}",
            request.head.method,
            request.head.uri.path()
        ));
        plain(StatusCode::INTERNAL_SERVER_ERROR)
    })
}

fn environment(Request { head, body, client, server }: &Request) -> Value {
    let text = |value: &HeaderValue| Value::from(&*String::from_utf8_lossy(value.as_bytes()));
    let headers: PairList =
        head.headers.iter().map(|(name, value)| (name.as_str(), text(value))).collect();
    let path = head.uri.path();
    let protocol =
        if head.version == Version::HTTP_10 { text!("HTTP/1.0") } else { text!("HTTP/1.1") };
    let entries: [(&Str, Value); 18] = [
        (&text!("method"), head.method.as_str().into()),
        (&text!("path"), (&*percent_decode_str(path).decode_utf8_lossy()).into()),
        (&text!("raw_path"), path.into()),
        (&text!("query_string"), head.uri.query().unwrap_or_default().into()),
        (&text!("headers"), headers.into()),
        (&text!("body"), Value::bytes(&body[..])),
        (&text!("body_text"), std::str::from_utf8(body).ok().map(Value::from).into()),
        (&text!("scheme"), text!("http").into()),
        (&text!("host"), head.headers.get(HOST).map_or_else(|| server.to_string().into(), text)),
        (&text!("server_name"), server.ip().to_string().into()),
        (&text!("server_port"), f64::from(server.port()).into()),
        (&text!("remote_addr"), client.to_string().into()),
        (&text!("remote_host"), Value::NULL),
        (&text!("remote_user"), Value::NULL),
        (&text!("script_name"), Str::EMPTY.into()),
        (&text!("request_uri"), head.uri.path_and_query().map_or(path, |it| it.as_str()).into()),
        (&text!("protocol"), protocol.clone().into()),
        (&text!("server_protocol"), protocol.into()),
    ];
    entries.into_iter().map(|(key, value)| (key.clone(), value)).collect::<Dict>().into()
}

fn invalid(complaint: impl std::fmt::Display) -> Thrown {
    Thrown::new(format!("invalid response from __request__: {complaint}"))
}

fn reply(response: &Value, method: &Method) -> Result<Reply> {
    let parts =
        response.unwrapped().as_array().and_then(|it| <[Value; 3]>::try_from(it.to_vec()).ok());
    let [status, headers, body] = parts.ok_or_else(|| {
        invalid(format_args!("expected [ status, headers, body ], got {}", response.type_name()))
    })?;
    let status = match status.kind() {
        Kind::Num(code @ 200.0..=599.0) if code.fract() == 0.0 => {
            StatusCode::from_u16(code as u16).ok()
        }
        _ => None,
    };
    let status =
        status.ok_or_else(|| invalid("the status must be a whole Number from 200 to 599"))?;
    let mut headers = header_map(&headers)?;
    let body = match io::path_of(&body) {
        Some(path) => match file(&path, &mut headers)? {
            Ok(body) => body,
            Err(status) => return Ok(plain(status)),
        },
        None => content(&body)?.into(),
    };
    // A length that is not the body's would make a client misread all that follows.
    headers.remove(TRANSFER_ENCODING);
    if method != Method::HEAD {
        headers.remove(CONTENT_LENGTH);
    }
    let mut reply = Reply::new(body);
    (*reply.status_mut(), *reply.headers_mut()) = (status, headers);
    Ok(reply)
}

fn header_map(headers: &Value) -> Result<HeaderMap> {
    let Some(headers) = Options::of(headers) else {
        return Err(invalid(format_args!(
            "the headers must be a Dict or a PairList, not {}",
            headers.type_name()
        )));
    };
    let mut map = HeaderMap::new();
    for (name, values) in headers.entries() {
        let name = HeaderName::from_bytes(name.as_str().as_bytes())
            .map_err(|_| invalid(format_args!("{:?} is not a header's name", name.as_str())))?;
        for value in values.members().unwrap_or_else(|| vec![values]) {
            let value = HeaderValue::from_bytes(&bytes_of(&value)?).map_err(|_| {
                invalid(format_args!("header {name} has a line break or another control character"))
            })?;
            map.try_append(&name, value).map_err(|_| invalid("there are too many headers"))?;
        }
    }
    Ok(map)
}

fn content(body: &Value) -> Result<Vec<u8>> {
    let chunk = |chunk: &Value| match chunk.kind() {
        Kind::Null => Ok(Vec::new()),
        Kind::Str(_) | Kind::Bytes(_) | Kind::Num(_) | Kind::Bool(_) => {
            Ok(bytes_of(chunk)?.into_owned())
        }
        _ => Err(invalid(format_args!(
            "the body cannot be, or hold, a value of type {}",
            chunk.type_name()
        ))),
    };
    match body.unwrapped().as_array() {
        Some(chunks) => Ok(chunks.to_vec().iter().map(chunk).collect::<Result<Vec<_>>>()?.concat()),
        None => chunk(body),
    }
}

/// A file's contents, or the status that says why they cannot be had.
fn file(path: &Path, headers: &mut HeaderMap) -> Result<Result<Body, StatusCode>> {
    let opened = match embedded::find(path) {
        Some(Entry::File(bytes, _)) => Ok(Body::Whole(bytes.into())),
        Some(Entry::Folder) => Err(ErrorKind::PermissionDenied.into()),
        None => std::fs::metadata(path).and_then(|details| match details.is_file() {
            true => std::fs::File::open(path).and_then(Body::of_file),
            false => Err(ErrorKind::PermissionDenied.into()),
        }),
    };
    if !headers.contains_key(CONTENT_TYPE) {
        let guess = mime_guess::from_path(path).first_raw().unwrap_or("application/octet-stream");
        headers.try_insert(CONTENT_TYPE, HeaderValue::from_static(guess)).map_err(invalid)?;
    }
    Ok(match opened {
        Ok(body) => Ok(body),
        Err(error) => Err(match error.kind() {
            ErrorKind::PermissionDenied => StatusCode::FORBIDDEN,
            ErrorKind::NotFound
            | ErrorKind::NotADirectory
            | ErrorKind::InvalidInput
            | ErrorKind::InvalidFilename => StatusCode::NOT_FOUND,
            _ => return Err(Thrown::new(format!("cannot read {}: {error}", path.display()))),
        }),
    })
}
