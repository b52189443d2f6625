//! Charsets and compression in `std/net/http`.

use std::io::Read;

use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};
use zuzu_runtime::prelude::*;

use crate::script::{Script, assert_has, dict};
use crate::server::{Server, agent, reply};

fn received(status: u16, headers: &[&str], body: &[u8]) -> Value {
    let hints = b"HTTP/1.1 103 X\r\nLink: </a>\r\n\r\n".to_vec();
    let server = Server::start([[hints, reply(status, headers, body)].concat()]);
    agent([]).run("get", &[server.url("/")])
}

fn typed(ty: &str, body: &[u8]) -> Value {
    received(200, &[&format!("Content-Type: {ty}")], body)
}

fn all(mut encoder: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoder.read_to_end(&mut bytes).unwrap();
    bytes
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    all(GzEncoder::new(bytes, Compression::fast()))
}

#[test]
fn text_is_read_in_its_declared_charset() {
    for (ty, body, text) in [
        ("text/plain; charset=iso-8859-1", &b"caf\xE9"[..], "café"),
        ("text/plain; charset=iso-8859-1", b"\xC3\xA9", "Ã©"),
        ("Text/CSV;header=present;Charset=\"Windows-1251\"", b"\xC4\xE0", "Да"),
        ("application/problem+json; charset=Shift_JIS", b"\x93\xFA", "日"),
        ("application/json; charset=utf-16le", b"1\0", "1"),
        ("text/plain", b"\xFE\xFF\0\xE9", "é"),
        ("text/plain; charset=latin1", b"\xEF\xBB\xBF\xC3\xA9", "é"),
        ("text/plain; charset=us-ascii", b"\xC3\xA9", "é"),
        ("text/plain; charset=unheard-of", b"\r\nContent-Type: a", "\r\nContent-Type: a"),
        ("text/html", b"<meta charset=koi8-r>\xE4", "<meta charset=koi8-r>Д"),
        ("application/xml", b"<?xml encoding='latin2'?>\xB3", "<?xml encoding='latin2'?>ł"),
    ] {
        let response = typed(ty, body);
        assert_eq!(response.run("content", &[]), text.into(), "{ty}");
        assert_eq!(response.run("header", &["content-type".into()]), ty.into());
    }
}

#[test]
fn what_cannot_be_read_as_text_keeps_its_bytes() {
    for ty in
        ["text/plain", "text/plain; charset=utf-8", "application/json", "image/png; charset=latin1"]
    {
        let response = typed(ty, b"\"\xE9\"");
        assert_eq!(response.run("content", &[]), Value::bytes(&b"\"\xE9\""[..]), "{ty}");
        assert_has(&response.error("json", &[]), &["UTF-8"]);
    }
}

#[test]
fn a_header_that_is_not_utf_8_is_latin_1() {
    let server = Server::start([b"HTTP/1.1 204 X\r\nX-Name: caf\xE9\r\n\r\n".to_vec()]);
    let response = agent([]).run("get", &[server.url("/")]);
    assert_eq!(response.run("header", &["x-name".into()]), "café".into());
}

#[test]
fn text_is_sent_in_its_declared_charset() {
    let server = Server::start([]);
    let headers = dict([("Content-Type", "text/plain; charset=ISO-8859-1".into())]);
    agent([]).run("post", &[server.url("/"), "café".into(), headers.clone()]);
    assert_has(&server.seen()[0], &["\r\n\r\ncaf\\xe9"]);
    let error = agent([]).error("post", &[server.url("/"), "日".into(), headers]);
    assert_has(&error, &["cannot be written", "iso-8859-1"]);
}

#[test]
fn a_compressed_body_is_expanded() {
    let (text, level) = (&b"caf\xE9"[..], Compression::fast());
    for (coding, body) in [
        ("gzip", gzip(text)),
        ("X-GZIP", [gzip(&text[..2]), gzip(&text[2..])].concat()),
        ("deflate", all(ZlibEncoder::new(text, level))),
        ("deflate, gzip", gzip(&all(DeflateEncoder::new(text, level)))),
        ("identity, gzip", gzip(text)),
    ] {
        let coding = format!("Content-Encoding: {coding}");
        let response = received(200, &[&coding, "Content-Type: text/plain; charset=latin1"], &body);
        assert_eq!(response.text("content"), "café", "{coding}");
        assert!(response.run("header", &["content-encoding".into()]).is_null());
    }
    let cut_short = received(200, &["Content-Encoding: gzip"], &gzip(text)[..15]);
    assert_has(&cut_short.error("expect_success", &[]), &["599", "gzip body cannot be expanded"]);
    assert_eq!(received(304, &["Content-Encoding: gzip"], b"").text("status"), "304");
}

#[test]
fn a_body_that_stays_compressed_is_never_text() {
    for (status, ty, coding, body) in [
        (200, "application/json", "br", b"12".to_vec()),
        (206, "text/plain", "gzip", b"12".to_vec()),
        (200, "application/x-tar", "gzip", gzip(b"12")),
    ] {
        let headers = [&*format!("Content-Type: {ty}"), &format!("Content-Encoding: {coding}")];
        let response = received(status, &headers, &body);
        assert_eq!(response.run("content", &[]), Value::bytes(body));
        assert_has(&response.error("json", &[]), &["encoded as", coding]);
    }
}
