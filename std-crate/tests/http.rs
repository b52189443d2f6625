//! `std/net/http`, against servers that these tests start on the loopback address.

#![cfg(all(feature = "net-http", feature = "proc"))]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use zuzu_runtime::prelude::*;
use zuzu_std::net_http::{CookieJar, UserAgent};
use zuzu_std::proc::Env;

/// A server that gives each connection the next of a list of replies, and then hangs up on it.
struct Server {
    origin: String,
    requests: Receiver<String>,
}

/// In place of a reply: say nothing until the client gives up.
const SILENCE: &[u8] = b"(silence)";

impl Server {
    fn start(replies: impl IntoIterator<Item = Vec<u8>>) -> Self {
        set_variable("no_proxy", "127.0.0.1");
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let (sender, requests) = mpsc::channel();
        let mut replies = Vec::from_iter(replies).into_iter();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let _ = sender.send(read_request(&stream));
                let _ = match replies.next().unwrap_or_default() {
                    reply if reply == SILENCE => stream.read(&mut [0]).map(drop),
                    reply => stream.write_all(&reply),
                };
            }
        });
        Self { origin, requests }
    }

    fn url(&self, path: &str) -> Value {
        format!("{}{path}", self.origin).into()
    }

    /// The requests so far, as they were sent.
    fn seen(&self) -> Vec<String> {
        self.requests.try_iter().collect()
    }
}

/// For this thread alone.
fn set_variable(name: &str, value: &str) {
    Env.value().run("set", &[name.into(), value.into()]);
}

fn read_request(stream: &TcpStream) -> String {
    let (mut reader, mut request) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut request).unwrap() > "\r\n".len() {}
    let length = request.lines().find_map(|line| line.strip_prefix("content-length: "));
    let length = length.map_or(0, |length| length.parse().unwrap());
    reader.take(length).read_to_string(&mut request).unwrap();
    request
}

fn reply(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Vec<u8> {
    let (headers, body) = (headers.iter().flat_map(|&header| [header, "\r\n"]), body.as_ref());
    let (headers, length) = (String::from_iter(headers), body.len());
    let head = format!("HTTP/1.1 {status} X\r\n{headers}Content-Length: {length}\r\n\r\n");
    [head.as_bytes(), body].concat()
}

fn dict<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Dict::from_iter(entries).into()
}

fn agent<const N: usize>(settings: [(&str, Value); N]) -> Value {
    UserAgent.invoke(&[&dict(settings)]).unwrap()
}

/// Method calls, as a script would write them.
trait Script {
    fn attempt(&self, method: &str, args: &[Value]) -> Result<Value>;

    #[track_caller]
    fn run(&self, method: &str, args: &[Value]) -> Value {
        self.attempt(method, args).unwrap()
    }

    #[track_caller]
    fn text(&self, method: &str) -> String {
        self.run(method, &[]).render().unwrap().to_string()
    }

    #[track_caller]
    fn error(&self, method: &str, args: &[Value]) -> String {
        self.attempt(method, args).unwrap_err().to_string()
    }
}

impl Script for Value {
    fn attempt(&self, method: &str, args: &[Value]) -> Result<Value> {
        self.call_named(method, Args::new(&Vec::from_iter(args)))
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in {text:?}");
    }
}

#[test]
fn a_built_request_is_sent_and_its_reply_decoded() {
    let server = Server::start([reply(201, &["X-Tag: one", "X-Tag: two"], r#"{"name":"é"}"#)]);
    let defaults = dict([("Accept", "a/b".into()), ("X-Both", "agent".into())]);
    let agent = agent([("agent", "test/1".into()), ("default_headers", defaults)]);
    let request = agent
        .run("build_request", &["post".into(), server.url("/a b?x=1#part")])
        .run("query", &[dict([("q&", "é =".into())])])
        .run("header", &["x-BOTH".into(), "request".into()])
        .run("auth_bearer", &["secret".into()])
        .run("json", &[dict([("n", 1.0.into())])]);
    assert_eq!(request.text("method"), "POST");
    let response = request.run("send", &[agent]).run("expect_success", &[]);

    assert_has(
        &server.seen()[0],
        &[
            "POST /a%20b?x=1&q%26=%C3%A9%20%3D HTTP/1.1\r\n",
            "user-agent: test/1\r\n",
            "accept: a/b\r\n",
            "x-both: request\r\n",
            "authorization: Bearer secret\r\n",
            "content-type: application/json\r\n",
            "\r\n\r\n{\"n\":1}",
        ],
    );
    assert_eq!([response.text("status"), response.text("reason")], ["201", "Created"]);
    assert_eq!(response.run("header", &["x-TAG".into()]), "one".into());
    assert_eq!(response.run("json", &[]), dict([("name", "é".into())]));
}

#[test]
fn each_shorthand_sends_its_method() {
    for method in ["get", "head", "delete", "options", "post", "put", "patch"] {
        let server = Server::start([reply(200, &[], "")]);
        assert_eq!(agent([]).run(method, &[server.url("/")]).text("status"), "200");
        assert!(server.seen()[0].starts_with(&method.to_uppercase()));
    }
}

#[test]
fn a_misspelt_option_is_refused() {
    let refusal = |class: Value, name| {
        class.apply(Args::new(&[&dict([(name, true.into())])])).unwrap_err().to_string()
    };
    assert_has(&refusal(UserAgent.value(), "max_redirects"), &["did you mean 'max_redirect'?"]);
    assert_has(&refusal(CookieJar.value(), "file"), &["CookieJar has no option 'file'"]);

    let request = agent([]).run("build_request", &["POST".into(), "http://127.0.0.1/".into()]);
    let part = dict([("content", "a".into()), ("file_name", "b".into())]);
    assert_has(&request.error("multipart", &[dict([("a", part)])]), &["did you mean 'filename'?"]);
    assert_has(&request.error("query", &["a=1".into()]), &["as a Dict, got String"]);
    assert_has(&request.error("headers", &["a: 1".into()]), &["as a Dict, got String"]);
}

#[test]
fn a_header_cannot_start_another() {
    let server = Server::start([]);
    for (name, value) in [("X-A", "1\r\nX-B: 2"), ("X-A", "1\nX-B: 2"), ("X-A: 1\r\nX-B", "2")] {
        let error = agent([]).error("get", &[server.url("/"), dict([(name, value.into())])]);
        assert_has(&error, &["invalid", "HTTP header"]);
    }
    let error = agent([]).error("request", &["GET / HTTP/1.1\r\nX:".into(), server.url("/")]);
    assert_has(&error, &["invalid HTTP method"]);
    assert!(server.seen().is_empty());
}

#[test]
fn a_redirect_carries_cookies_but_keeps_credentials_at_home() {
    let other = Server::start([reply(200, &[], "there")]);
    let home = Server::start([
        reply(303, &["Location: next", "Set-Cookie: id=7; Path=/in; HttpOnly"], ""),
        reply(307, &[&format!("Location: {}/away", other.origin)], ""),
    ]);
    let jar = CookieJar.invoke(&[]).unwrap();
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
fn only_server_errors_are_retried() {
    let server = Server::start([503, 500, 404, 200].map(|status| reply(status, &[], "")));
    let request = agent([]).run("build_request", &["GET".into(), server.url("/")]);
    let response = request.run("retries", &[5.0.into()]).run("send", &[agent([])]);
    assert_has(&response.error("expect_success", &[]), &["status 404"]);
}

#[test]
fn no_reply_is_status_599_with_the_cause() {
    let server = Server::start([Vec::new(), b"nonsense\r\n\r\n".to_vec(), SILENCE.to_vec()]);
    for (timeout, cause) in [(30.0, "io"), (30.0, "protocol"), (0.2, "timeout")] {
        let response = agent([("timeout", timeout.into())]).run("get", &[server.url("/")]);
        assert_eq!(response.text("status"), "599");
        assert_has(&response.text("reason"), &[cause]);
    }
}

#[test]
fn a_refused_connection_is_status_599() {
    set_variable("no_proxy", "127.0.0.1");
    // A client's own port is taken, and nothing listens on it.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let url = format!("http://{}/", client.local_addr().unwrap());
    let response = agent([]).run("get", &[url.into()]);
    assert_has(&response.error("expect_success", &[]), &["599", "refused"]);
}

#[test]
fn tasks_overlap() {
    let (silent, prompt) =
        (Server::start([SILENCE.to_vec()]), Server::start([reply(200, &[], "a")]));
    let agent = agent([("timeout", 30.0.into())]);
    let slow = agent.run("get_async", &[silent.url("/")]);
    let quick = agent.run("get_async", &[prompt.url("/")]);
    assert_eq!(task::wait(&quick).unwrap().text("content"), "a");
    assert_eq!(slow.text("is_done"), "false");
    slow.run("cancel", &[]);
}

#[test]
fn files_are_uploaded_and_downloaded_unchanged() {
    let file = format!("{}/http-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    std::fs::write(&file, "up").unwrap();
    let server = Server::start([reply(200, &[], [0xff, 0])]);
    let request = agent([])
        .run("build_request", &["PUT".into(), server.url("/")])
        .run("upload_from", &[file.as_str().into()])
        .run("download_to", &[file.as_str().into()]);
    let response = request.run("send", &[agent([])]);

    assert!(server.seen()[0].ends_with("\r\n\r\nup"));
    assert_eq!(response.run("content", &[]), Value::bytes([0xff, 0]));
    assert_eq!(std::fs::read(&file).unwrap(), [0xff, 0]);
    std::fs::remove_file(&file).unwrap();

    program::configure(&[], &["fs"], &[], 0);
    assert_has(&request.error("send", &[agent([])]), &["denied by runtime policy"]);
}

#[test]
fn multipart_names_are_escaped() {
    let server = Server::start([reply(200, &[], "")]);
    let file = dict([("content", "data".into()), ("filename", "a\"\r\n.txt".into())]);
    let request = agent([]).run("build_request", &["POST".into(), server.url("/")]);
    request
        .run("multipart", &[dict([("file", file), ("n", 1.0.into())])])
        .run("send", &[agent([])]);
    assert_has(
        &server.seen()[0],
        &[
            "content-type: multipart/form-data; boundary=",
            "name=\"file\"; filename=\"a%22%0D%0A.txt\"\r\n\r\ndata\r\n--",
            "name=\"n\"\r\n\r\n1\r\n--",
        ],
    );
}

#[test]
fn a_tls_setting_that_cannot_be_honoured_is_refused() {
    let server = Server::start([]);
    for setting in ["tls_identity", "tls_server_name", "tls_ciphers", "tls_min_version", "tls_ca"] {
        assert_has(
            &agent([(setting, "no such".into())]).error("get", &[server.url("/")]),
            &[setting],
        );
    }
    assert!(server.seen().is_empty());
}

#[test]
fn only_a_whole_successful_body_replaces_a_file() {
    let file = format!("{}/download-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    std::fs::write(&file, "good").unwrap();
    let cut_short = b"HTTP/1.1 200 X\r\nContent-Length: 9\r\n\r\nhalf".to_vec();
    let replies =
        [reply(404, &[], "gone"), reply(206, &[], "part"), cut_short, reply(200, &[], "")];
    let server = Server::start(replies);
    for method in ["GET", "GET", "GET", "HEAD"] {
        let request = agent([]).run("build_request", &[method.into(), server.url("/")]);
        request.run("download_to", &[file.as_str().into()]).run("send", &[agent([])]);
        assert_eq!(std::fs::read(&file).unwrap(), b"good");
    }
    std::fs::remove_file(&file).unwrap();
}

#[test]
fn latin_1_text_keeps_its_bytes() {
    let ty = "Content-Type: text/plain; charset=ISO-8859-1";
    let server = Server::start([reply(200, &[ty], b"caf\xE9")]);
    assert_eq!(agent([]).run("get", &[server.url("/")]).text("content"), "café");
}

#[test]
fn headers_are_replaced_and_the_jar_adds_to_the_cookies() {
    let (server, jar) = (Server::start([reply(200, &[], "")]), CookieJar.invoke(&[]).unwrap());
    jar.run("add", &[server.url("/"), "kept=2".into()]);
    agent([])
        .run("build_request", &["GET".into(), server.url("/")])
        .run("headers", &[dict([("x-old", "1".into())])])
        .run("headers", &[dict([("Cookie", "own=1".into())])])
        .run("send", &[agent([("cookie_jar", jar)])]);
    let seen = server.seen().remove(0);
    assert!(seen.contains("cookie: own=1; kept=2\r\n") && !seen.contains("x-old"), "{seen}");
}

#[test]
fn multipart_takes_an_array_of_named_parts() {
    let server = Server::start([reply(200, &[], "")]);
    let request = agent([]).run("build_request", &["POST".into(), server.url("/")]);
    let part = |content: &str| dict([("name", "tag".into()), ("content", content.into())]);
    request.run("multipart", &[Array::of([part("a"), part("b")])]).run("send", &[agent([])]);
    assert_has(&server.seen()[0], &["name=\"tag\"\r\n\r\na\r\n--", "name=\"tag\"\r\n\r\nb\r\n--"]);
    assert_has(&request.error("multipart", &[Array::of([1.0.into()])]), &["with a name"]);
}

#[test]
fn credentials_in_a_url_are_decoded() {
    let server = Server::start([reply(200, &[], "")]);
    agent([]).run("get", &[server.origin.replace("//", "//a%40b:p%3Aq@").into()]);
    assert_has(&server.seen()[0], &["GET / ", "authorization: Basic YUBiOnA6cQ==\r\n"]);
}

#[test]
fn each_scheme_has_its_proxy_and_only_https_is_tunnelled() {
    let (plain, secure) =
        (Server::start([reply(200, &[], "a")]), Server::start([reply(403, &[], "")]));
    set_variable("http_proxy", &plain.origin.replace("//", "//u:p%40@"));
    set_variable("https_proxy", &secure.origin);

    let response = agent([]).run("post", &["http://shop.test:81/a?b#c".into(), "body".into()]);
    assert_eq!(response.text("content"), "a");
    let head = ["POST http://shop.test:81/a?b HTTP/1.1\r\n", "host: shop.test:81\r\n"];
    let seen = plain.seen().remove(0);
    assert_has(&seen, &head);
    assert_has(&seen, &["proxy-authorization: Basic dTpwQA==\r\n", "\r\n\r\nbody"]);

    assert_eq!(agent([]).run("get", &["https://shop.test/".into()]).text("status"), "599");
    assert_has(&secure.seen()[0], &["CONNECT shop.test:443 "]);
    assert!(plain.seen().is_empty());
}

#[test]
fn no_proxy_names_hosts_and_networks() {
    let (server, proxy) = (Server::start([]), Server::start([]));
    set_variable("http_proxy", &proxy.origin);
    for (exceptions, host, is_direct) in [
        ("*", "127.0.0.1", true),
        ("other.test, 127.0.0.0/8", "127.0.0.1", true),
        (".LOCALHOST", "localhost", true),
        ("host,127.0.0.1", "localhost", false),
        ("0.0.1", "127.0.0.1", false),
    ] {
        set_variable("no_proxy", exceptions);
        agent([]).run("get", &[server.origin.replace("127.0.0.1", host).into()]);
        let counts = [server.seen().len(), proxy.seen().len()];
        assert_eq!(counts, [is_direct, !is_direct].map(usize::from), "{exceptions}");
    }
    set_variable("http_proxy", &proxy.origin.replace("http", "socks5"));
    assert_has(&agent([]).run("get", &[server.url("/")]).text("reason"), &["not supported"]);
    assert!(server.seen().is_empty());
}
