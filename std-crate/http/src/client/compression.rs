//! The `Content-Encoding` of a reply.

use std::io::{self, Read};

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use ureq::http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_LENGTH};
use ureq::http::{HeaderMap, StatusCode};

use super::exchange::{MAX_BODY, Reply};
use super::text::MediaType;

const SUPPORTED: [&str; 3] = ["gzip", "x-gzip", "deflate"];
const UNSUPPORTED: [&str; 5] = ["br", "zstd", "compress", "dcb", "dcz"];

/// Servers label a `.tar.gz` file as encoded, although those are the bytes that were asked for.
const ARCHIVES: [&str; 3] = ["application/gzip", "application/x-gzip", "application/x-tar"];

/// In the order in which they were applied. Words that name no compression are left out.
pub fn codings(headers: &HeaderMap) -> Vec<&'static str> {
    let lists = headers.get_all(CONTENT_ENCODING).iter().filter_map(|list| list.to_str().ok());
    let known = |word: &str| {
        SUPPORTED.into_iter().chain(UNSUPPORTED).find(|it| it.eq_ignore_ascii_case(word.trim()))
    };
    lists.flat_map(|list| list.split(',')).filter_map(known).collect()
}

/// A body that stays compressed keeps the headers that say so.
pub fn expand(reply: &mut Reply, request: &HeaderMap) -> io::Result<()> {
    let codings = codings(&reply.headers);
    if codings.is_empty()
        || codings.iter().any(|coding| UNSUPPORTED.contains(coding))
        || reply.body.is_empty()
        || reply.status == StatusCode::PARTIAL_CONTENT
        || !request.contains_key(ACCEPT_ENCODING)
            && ARCHIVES.contains(&MediaType::of(&reply.headers).name())
    {
        return Ok(());
    }
    for coding in codings.into_iter().rev() {
        reply.body = expanded(coding, &reply.body).map_err(|error| {
            io::Error::other(format!("the {coding} body cannot be expanded: {error}"))
        })?;
    }
    reply.headers.remove(CONTENT_ENCODING);
    reply.headers.remove(CONTENT_LENGTH);
    Ok(())
}

fn expanded(coding: &str, body: &[u8]) -> io::Result<Vec<u8>> {
    let decoder: Box<dyn Read> = match (coding, body) {
        ("deflate", [method, ..]) if method & 0x0F == 8 => Box::new(ZlibDecoder::new(body)),
        // Some servers leave out zlib's wrapper (RFC 9110, section 8.4.1.2).
        ("deflate", _) => Box::new(DeflateDecoder::new(body)),
        _ => Box::new(MultiGzDecoder::new(body)),
    };
    let mut plain = Vec::new();
    match decoder.take(MAX_BODY + 1).read_to_end(&mut plain)? as u64 {
        ..=MAX_BODY => Ok(plain),
        _ => Err(io::Error::other(format!("it is larger than {MAX_BODY} bytes"))),
    }
}
