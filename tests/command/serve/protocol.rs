//! What the server makes of a request before the script has it, and of a response afterwards.

use std::io::Write;

use super::{Server, reply};
use crate::support::{Folder, assert_has};

#[test]
fn a_path_stays_in_its_folder() {
    let folder = Folder::with(&[("secret", "secret"), ("public/..a/100%", "page")]);
    let handler = r#"return [ 200, {}, ( new Path("public") ).child( env{path} ) ];"#;
    let server = Server::handling(&folder, handler, &[]);
    assert!(server.get("/..a/100%25").ends_with("page"));
    for path in [
        "/../secret",
        "/%2e%2E/secret",
        "/..a/.%2e%2f..%2fsecret",
        "/..%5csecret",
        "/..a/..",
        "/./..a/100%25",
        "http://test/../secret",
        "/a%00",
        "/caf%e9",
        "secret",
        "*",
    ] {
        assert!(server.get(path).starts_with("HTTP/1.1 400 "), "{path}");
    }
    assert_has(&server.get("/%252e%252e/secret"), "404 ");
}

#[test]
fn a_head_must_name_one_host() {
    let folder = Folder::with(&[]);
    let server = Server::handling(&folder, "return [ 200, {}, env{host} ];", &[]);
    let ask = |head: &str| reply(server.open(format!("{head}\r\nConnection: close\r\n\r\n")));
    let with = |host: &str| ask(&format!("GET / HTTP/1.1\r\nHost: {host}"));
    for host in ["a-b.example", "my_service:80", "127.0.0.1:1", "[::1]", "[::1]:8080"] {
        assert!(with(host).ends_with(&format!("\r\n\r\n{host}")), "{host}");
    }
    for host in
        ["", "a\r\nHost: a", "a b", "a/b", "me@a", "a:b", "a:+1", "a:70000", "[a]", "::1", "é"]
    {
        assert!(with(host).starts_with("HTTP/1.1 400 "), "{host}");
    }
    assert_has(&ask("GET / HTTP/1.1"), " 400 ");
    assert!(ask("GET / HTTP/1.0").ends_with(&server.address));
    assert!(ask("GET http://target/ HTTP/1.1\r\nHost: header").ends_with("target"));
    assert_has(&ask("OPTIONS * HTTP/1.1\r\nHost: a"), " 200 ");
    assert_has(&ask("CONNECT a:1 HTTP/1.1\r\nHost: a:1"), " 501 ");
    assert_has(&ask("PUT / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: gzip, chunked"), " 501 ");

    // Two framings could be read in two ways, so nothing after them is read.
    let both = "PUT / HTTP/1.1\r\nHost: first\r\nContent-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n\
                0\r\n\r\nGET / HTTP/1.1\r\nHost: second\r\nConnection: close\r\n\r\n";
    assert!(reply(server.open(both)).ends_with("first"));
}

#[test]
fn a_header_that_is_not_text_keeps_its_bytes() {
    let folder = Folder::with(&[]);
    let handler =
        r#"const it := env{headers}.get("x"); return [ 200, {}, `${typeof it} ${length it}` ];"#;
    let server = Server::handling(&folder, handler, &[]);
    assert!(
        reply(server.open(b"GET / HTTP/1.0\r\nX: caf\xE9\r\n\r\n")).ends_with("BinaryString 4")
    );
    assert!(reply(server.open("GET / HTTP/1.0\r\nX: café\r\n\r\n")).ends_with("\nString 4"));
}

#[test]
fn a_body_has_a_type_and_text_has_a_charset() {
    let folder =
        Folder::with(&[("long.html", &format!("a{}", "é".repeat(10_000))), ("plain", "<p>")]);
    folder.write("old.html", b"caf\xE9");
    let handler = r#"
        const bodies := { "/text": [ "<p>", 1 ], "/bytes": to_binary("<p>"), "/none": null };
        const type := env{headers}.get("x");
        const body := bodies.get( env{path}, ( new Path(".") ).child( env{path} ) );
        return [ 200, type ? { "Content-Type": type } : {}, body ];"#;
    let server = Server::handling(&folder, handler, &[]);
    for (path, given, sent) in [
        ("/text", "", "text/plain; charset=utf-8"),
        ("/text", "text/html", "text/html; charset=utf-8"),
        ("/text", "text/html;Charset=UTF-8", "text/html;Charset=UTF-8"),
        ("/text", "application/json", "application/json"),
        ("/bytes", "", "application/octet-stream"),
        ("/bytes", "text/html", "text/html"),
        ("/long.html", "", "text/html; charset=utf-8"),
        ("/old.html", "", "text/html"),
        ("/plain", "", "application/octet-stream"),
    ] {
        let answer = reply(server.begin(&format!("GET {path}"), &format!("X: {given}\r\n"), ""));
        assert_has(&answer, &format!("content-type: {sent}\r\n"));
        assert_eq!(
            answer.contains("x-content-type-options: nosniff"),
            given.is_empty(),
            "{answer}"
        );
    }
    assert!(!server.get("/none").contains("content-type"));
}

#[test]
fn a_length_is_that_of_the_body() {
    let folder = Folder::with(&[]);
    let handler = r#"
        const headers := { "Content-Length": env{headers}.get("x") };
        return [ 0 + env{headers}.get("status"), headers, env{query_string} ];"#;
    let server = Server::handling(&folder, handler, &[]);
    let ask = |line: &str, status: u16, length: &str| {
        reply(server.begin(line, &format!("Status: {status}\r\nX: {length}\r\n"), ""))
    };
    assert_has(&ask("HEAD /", 200, "7"), "content-length: 7\r\n");
    assert_has(&ask("HEAD /?abc", 200, "7"), "content-length: 3\r\n");
    assert!(!ask("HEAD /", 200, "many").contains("content-length"));
    assert!(!ask("HEAD /", 204, "7").contains("content-length"));
    assert_has(&ask("GET /?abc", 205, "3"), "content-length: 0\r\n");
}

#[test]
fn a_client_that_sends_too_much_can_finish_and_read_why() {
    let folder = Folder::with(&[]);
    let server = Server::handling(&folder, "return [ 200, {}, null ];", &[]);
    let excess = vec![b'a'; 32 << 20];
    for (framing, status) in [
        ("Content-Length: 33554432\r\n\r\n", "413 "),
        ("Transfer-Encoding: chunked\r\n\r\n2000000\r\n", "413 "),
        ("Cookie: ", "431 "),
    ] {
        let mut stream = server.open(format!("PUT / HTTP/1.1\r\nHost: test\r\n{framing}"));
        stream.write_all(&excess).unwrap();
        assert_has(&reply(stream), status);
    }
}

#[test]
fn a_route_sees_each_escape_decoded_once() {
    // It stands in for the router, which also decodes each segment of `path`.
    let router = r#"
        from std/net/url import unescape;
        from std/string import join, split;
        function segments ( env ) { return join( "|", split( env{path}, "/" ).map( fn it -> unescape(it) ) ); }"#;
    let folder = Folder::with(&[("lib/std/web.zzm", router)]);
    let handler =
        "from std/web import segments; return [ 200, {}, `${env{path}} ${segments(env)}` ];";
    let server = Server::handling(&folder, handler, &["-Ilib"]);
    for (path, seen) in [
        ("/%61dmin", "/admin |admin"),
        ("/%2561dmin", "/%2561dmin |%61dmin"),
        ("/%%361dmin", "/%2561dmin |%61dmin"),
        ("/tag/a%2fb", "/tag/a%2Fb |tag|a/b"),
        ("/%252e%252e/caf%C3%A9", "/%252e%252e/café |%2e%2e|café"),
    ] {
        assert!(server.get(path).ends_with(&format!("\r\n\r\n{seen}")), "{path}");
    }
}
