//! What `std/net/http` sends again, and to whom.

use zuzu_runtime::prelude::*;
use zuzu_std::net_http::CookieJar;

use crate::pki::Issued;
use crate::script::{Script, assert_has, dict};
use crate::server::{IDENTIFIED, Server, agent, reply};

fn to(status: u16, server: &Server) -> Vec<u8> {
    reply(status, &[&format!("Location: {}/", server.origin)], "")
}

#[test]
fn a_redirect_carries_cookies_but_keeps_credentials_at_home() {
    let other = Server::start([reply(200, &[], "there")]);
    let home = Server::start([
        reply(303, &["Location: next", "Set-Cookie: id=7; Path=/in; HttpOnly"], ""),
        reply(307, &[&format!("Location: {}/away", other.origin)], ""),
    ]);
    let jar = CookieJar::CLASS.invoke(&[]).unwrap();
    let credentials = dict([("Authorization", "secret".into())]);
    let response = agent([("cookie_jar", jar.clone())])
        .run("post", &[home.url("/in/login"), "form".into(), credentials]);

    assert_eq!(response.run("url", &[]), other.url("/away"));
    assert_has(&home.seen()[1], &["GET /in/next ", "cookie: id=7\r\n", "secret"]);
    let away = &other.seen()[0];
    assert!(!away.contains("secret") && !away.contains("id=7"), "{away}");
    assert_eq!(jar.run("cookie_header", &[home.url("/in")]), "id=7".into());
    assert!(jar.run("clear", &[]).run("cookie_header", &[home.url("/in")]).is_null());
}

#[test]
fn redirects_are_limited() {
    let server = Server::start(vec![reply(302, &["Location: /"], ""); 4]);
    let get = |limit: f64| agent([("max_redirect", limit.into())]).run("get", &[server.url("/")]);
    assert_eq!(get(0.0).text("status"), "302");
    assert_has(&get(2.0).error("expect_success", &[]), &["599", "too many redirects"]);
    assert_eq!(server.seen().len(), 4);
}

#[test]
fn another_origin_gets_no_header_or_identity_of_the_script() {
    let root = Issued::authority("root", None, |_| ());
    let secure = |host, replies: Vec<_>| Server::with(Some(root.leaf(host).server(&root)), replies);
    let other = secure("127.0.0.1", vec![reply(200, &[], "there")]);
    let home = secure("127.0.0.1", vec![reply(307, &["Location: /b"], ""), to(307, &other)]);
    let agent = agent([
        ("tls_ca", root.pem()),
        ("tls_identity", root.leaf("client.test").identity()),
        ("default_headers", dict([("X-Api-Key", "secret".into())])),
    ]);
    let headers = dict([("Private-Token", "secret".into()), ("Content-Type", "a/b".into())]);
    assert_eq!(agent.run("put", &[home.url("/"), "body".into(), headers]).text("content"), "there");

    assert_has(&home.seen()[1], &[IDENTIFIED, "x-api-key: secret", "private-token: secret"]);
    let away = other.seen().remove(0);
    assert_has(&away, &["content-type: a/b\r\n", "\r\n\r\nbody"]);
    assert!(!away.contains("secret") && !away.contains(IDENTIFIED), "{away}");
}

#[test]
fn a_body_does_not_follow_a_redirect_out_of_tls() {
    let root = Issued::authority("root", None, |_| ());
    let plain = Server::start([reply(200, &[], "")]);
    let config = root.leaf("127.0.0.1").server(&root);
    let secure = Server::with(Some(config), [307, 308, 302, 303].map(|status| to(status, &plain)));
    let send =
        |method| agent([("tls_ca", root.pem())]).run(method, &[secure.url("/"), "secret".into()]);
    for method in ["post", "post", "put"] {
        assert_has(&send(method).error("expect_success", &[]), &["599", "without TLS"]);
    }
    assert!(plain.seen().is_empty());
    assert_eq!(send("post").text("status"), "200");
    assert!(!plain.seen()[0].contains("secret"));
}

#[test]
fn a_location_keeps_its_bytes_and_inherits_the_fragment() {
    let moved = b"HTTP/1.1 302 X\r\nLocation: /caf\xE9\r\nContent-Length: 0\r\n\r\n".to_vec();
    let server = Server::start([moved, reply(200, &[], "")]);
    assert_eq!(agent([]).run("get", &[server.url("/#a")]).run("url", &[]), server.url("/caf%E9#a"));
}

/// The requests that were made, by their first two words, and the status that came of them.
fn tries<const N: usize>(method: &str, headers: [(&str, Value); N], replies: &[Vec<u8>]) -> String {
    let server = Server::start(replies.to_vec());
    let arguments = [method.into(), server.url("/"), Value::NULL, dict(headers)];
    let response = agent([("retries", 2.0.into())]).run("request", &arguments);
    let starts = server.seen().into_iter().map(|it| it[..it.find("HTTP").unwrap()].to_owned());
    String::from_iter(starts) + &response.text("status")
}

#[test]
fn only_what_is_safe_to_repeat_is_retried() {
    let (plain, now) =
        (|status| reply(status, &[], ""), |status| reply(status, &["Retry-After: 0"], ""));
    assert_eq!(tries("GET", [], &[plain(500), plain(404)]), "GET / GET / 404");
    assert_eq!(tries("PUT", [], &[now(502), now(502), now(503)]), "PUT / PUT / PUT / 503");
    assert_eq!(tries("GET", [], &[Vec::new(), plain(200)]), "GET / GET / 200");
    for method in ["POST", "PATCH"] {
        for (first, status) in [(now(500), 500), (plain(503), 503), (Vec::new(), 599)] {
            assert_eq!(tries(method, [], &[first, plain(200)]), format!("{method} / {status}"));
        }
    }
    assert_eq!(tries("POST", [], &[now(429), now(503), plain(200)]), "POST / POST / POST / 200");
    let key = [("Idempotency-Key", "1".into())];
    assert_eq!(tries("POST", key, &[now(500), plain(200)]), "POST / POST / 200");
    let done = reply(303, &["Location: /b"], "");
    assert_eq!(tries("POST", [], &[done, now(503), plain(200)]), "POST / GET /b GET /b 200");
}

#[test]
fn retry_after_says_when() {
    let date = "Date: Sun, 06 Nov 1994 08:49:37 GMT";
    for (asked, expected) in [
        ("3600", "GET / 503"),
        ("99999999999999999999999", "GET / 503"),
        ("Sun, 06 Nov 1994 09:49:37 GMT", "GET / 503"),
        ("Sunday, 06-Nov-94 08:49:30 GMT", "GET / GET / 200"),
        ("soon", "GET / GET / 200"),
    ] {
        let busy = reply(503, &[date, &format!("Retry-After: {asked}")], "");
        assert_eq!(tries("GET", [], &[busy, reply(200, &[], "")]), expected, "{asked}");
    }
}

#[test]
fn a_retry_waits_while_other_tasks_go_on() {
    let busy = Server::start([reply(429, &["Retry-After: 100"], ""), reply(200, &[], "")]);
    let waiting = agent([("retries", 1.0.into())]).run("get_async", &[busy.url("/")]);
    let other = Server::start([reply(500, &[], ""), reply(200, &[], "")]);
    let quick = agent([("retries", 1.0.into())]).run("get_async", &[other.url("/")]);
    assert_eq!(task::wait(&quick).unwrap().text("status"), "200");
    assert!(busy.seen().len() < 2 && waiting.text("is_done") == "false");
    waiting.run("cancel", &[]);
}
