//! The requests that are refused for their head, and so never reach the script.

use std::net::Ipv6Addr;

use hyper::header::{HOST, TRANSFER_ENCODING};
use hyper::http::request::Parts;
use hyper::{Method, StatusCode, Version};
use percent_encoding::percent_decode_str;

pub fn check(head: &Parts) -> Result<(), StatusCode> {
    // hyper would hand over the connection for the one, and undoes only the chunks of the other.
    let mut codings = head.headers.get_all(TRANSFER_ENCODING).iter();
    let is_chunked = codings.next().is_none_or(|it| it.as_bytes().eq_ignore_ascii_case(b"chunked"));
    if head.method == Method::CONNECT || !is_chunked || codings.next().is_some() {
        return Err(StatusCode::NOT_IMPLEMENTED);
    }
    let mut hosts = head.headers.get_all(HOST).iter();
    let has_host = match (hosts.next(), hosts.next()) {
        (None, _) => head.version == Version::HTTP_10,
        (Some(host), None) => host.to_str().is_ok_and(is_host),
        _ => false,
    };
    let has_target = match head.uri.path() {
        "*" => head.method == Method::OPTIONS,
        path => is_safe(path) && head.uri.authority().is_none_or(|it| is_host(it.as_str())),
    };
    if has_host && has_target { Ok(()) } else { Err(StatusCode::BAD_REQUEST) }
}

/// RFC 3986's host and optional port. `http::uri::Authority` also takes a user, and any port.
fn is_host(text: &str) -> bool {
    let (host, port) =
        text.rsplit_once(':').filter(|(_, port)| !port.ends_with(']')).unwrap_or((text, ""));
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=".contains(&byte);
    let is_named = match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(address) => address.parse::<Ipv6Addr>().is_ok(),
        None => !host.is_empty() && host.bytes().all(is_in_name),
    };
    is_named && (port.is_empty() || !port.starts_with('+') && port.parse::<u16>().is_ok())
}

/// Whether a path is text once it is decoded, and names nothing outside a folder that it is put in.
fn is_safe(path: &str) -> bool {
    let is_dots = |segment: &str| matches!(segment, "." | "..");
    let is_tame = |path: &str| !path.contains('\0') && !path.split(['/', '\\']).any(is_dots);
    let is_plain = !path.bytes().any(|byte| matches!(byte, b'%' | b'.'));
    path.starts_with('/')
        && (is_plain || percent_decode_str(path).decode_utf8().is_ok_and(|path| is_tame(&path)))
}
