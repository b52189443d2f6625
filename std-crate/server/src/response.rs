//! A script's response as hyper sees it.

use std::fs::File;
use std::io::{ErrorKind, Read, Seek};
use std::path::Path;

use hyper::header::{
    CONTENT_LENGTH, CONTENT_TYPE, HeaderName, HeaderValue, TRANSFER_ENCODING,
    X_CONTENT_TYPE_OPTIONS,
};
use hyper::{HeaderMap, Method, Response, StatusCode};
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{Options, bytes_of};
use zuzu_std_io as io;
use zuzu_std_io::embedded::{self, Entry};

use super::body::Body;

const TEXT: &str = "text/plain; charset=utf-8";
const BYTES: &str = "application/octet-stream";
/// How much of a file shows whether it is UTF-8.
const SAMPLE_BYTES: usize = 8 << 10;

pub type Reply = Response<Body>;

/// A reply that says no more than its status.
pub fn plain(status: StatusCode) -> Reply {
    let mut reply = Reply::new(
        format!("{}\n", status.canonical_reason().unwrap_or_default()).into_bytes().into(),
    );
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(TEXT));
    *reply.status_mut() = status;
    reply
}

fn invalid(complaint: impl std::fmt::Display) -> Thrown {
    Thrown::new(format!("invalid response from __request__: {complaint}"))
}

pub fn reply(response: &Value, method: &Method) -> Result<Reply> {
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
        _ if matches!(status.as_u16(), 204 | 205 | 304) => Vec::new().into(),
        Some(path) => match file(&path, &mut headers)? {
            Ok(body) => body,
            Err(status) => return Ok(plain(status)),
        },
        None => content(&body, &mut headers)?.into(),
    };
    // A length that is not the body's would make a client misread all that follows. The answer to
    // HEAD may give that of a body which it has left out.
    headers.remove(TRANSFER_ENCODING);
    let length = headers.remove(CONTENT_LENGTH).filter(|_| method == Method::HEAD);
    let length = length.and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
    if let Some(length) = length.filter(|_| body.length() == 0 && status != StatusCode::NO_CONTENT)
    {
        headers.insert(CONTENT_LENGTH, length.into());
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

fn content(body: &Value, headers: &mut HeaderMap) -> Result<Vec<u8>> {
    let (mut bytes, mut is_text) = (Vec::new(), true);
    let mut add = |chunk: &Value| {
        match chunk.kind() {
            Kind::Null => return Ok(()),
            Kind::Bytes(_) => is_text = false,
            Kind::Str(_) | Kind::Num(_) | Kind::Bool(_) => {}
            _ => {
                let found = chunk.type_name();
                return Err(invalid(format_args!(
                    "the body cannot be, or hold, a value of type {found}"
                )));
            }
        }
        bytes_of(chunk).map(|more| bytes.extend_from_slice(&more))
    };
    match body.unwrapped().as_array() {
        Some(chunks) => chunks.to_vec().iter().try_for_each(add)?,
        None => add(body)?,
    }
    if !bytes.is_empty() {
        label(headers, if is_text { TEXT } else { BYTES }, || is_text)?;
    }
    Ok(bytes)
}

/// Leaves a browser nothing to guess: neither the type, nor the charset of text.
fn label(
    headers: &mut HeaderMap,
    default: &'static str,
    is_utf8: impl FnOnce() -> bool,
) -> Result<()> {
    if !headers.contains_key(CONTENT_TYPE) {
        for (name, value) in [(CONTENT_TYPE, default), (X_CONTENT_TYPE_OPTIONS, "nosniff")] {
            headers.try_insert(name, HeaderValue::from_static(value)).map_err(invalid)?;
        }
    }
    let Some(kind) = headers.get_mut(CONTENT_TYPE) else { return Ok(()) };
    let given = kind.as_bytes();
    if given.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"text/"))
        && !given.windows(8).any(|part| part.eq_ignore_ascii_case(b"charset="))
        && is_utf8()
    {
        *kind = HeaderValue::try_from([given, b"; charset=utf-8"].concat()).map_err(invalid)?;
    }
    Ok(())
}

/// The sample may end in the middle of a character.
fn starts_as_utf8(contents: impl Read) -> bool {
    let mut sample = Vec::with_capacity(SAMPLE_BYTES);
    contents.take(SAMPLE_BYTES as u64).read_to_end(&mut sample).is_ok()
        && std::str::from_utf8(&sample)
            .err()
            .is_none_or(|error| error.error_len().is_none() && sample.len() == SAMPLE_BYTES)
}

/// Opening anything but a plain file could block.
fn open(path: &Path) -> std::io::Result<File> {
    match std::fs::metadata(path)?.is_file() {
        true => File::open(path),
        false => Err(ErrorKind::PermissionDenied.into()),
    }
}

/// A file's contents, or the status that says why they cannot be had.
fn file(path: &Path, headers: &mut HeaderMap) -> Result<Result<Body, StatusCode>> {
    let guess = mime_guess::from_path(path).first_raw().unwrap_or(BYTES);
    let opened = match embedded::find(path) {
        Some(Entry::File(bytes, _)) => {
            label(headers, guess, || starts_as_utf8(bytes))?;
            Ok(Body::Whole(bytes.into()))
        }
        Some(Entry::Folder) => Err(ErrorKind::PermissionDenied.into()),
        None => match open(path) {
            Ok(mut file) => {
                label(headers, guess, || starts_as_utf8(&file))?;
                file.rewind().and_then(|()| Body::of_file(file))
            }
            Err(error) => Err(error),
        },
    };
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
