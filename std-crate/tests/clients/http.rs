//! `std/net/http`: what is sent, and how it gets there.

use std::net::{TcpListener, TcpStream};

use zuzu_runtime::prelude::*;
use zuzu_std::io::Path;
use zuzu_std::net_http::{CookieJar, UserAgent};

use crate::script::{Script, assert_has, dict};
use crate::server::{SILENCE, Server, agent, reply, set_variable};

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
    assert_eq!(response.run("headers", &[]).json_at("x-tag"), r#"["one","two"]"#);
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
    assert_has(
        &refusal(UserAgent::CLASS.value(), "max_redirects"),
        &["did you mean 'max_redirect'?"],
    );
    assert_has(&refusal(CookieJar::CLASS.value(), "file"), &["CookieJar has no option 'file'"]);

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
            "name=\"file\"; filename=\"a%22%0D%0A.txt\"\r\nContent-Type: text/plain\r\n\r\ndata\r\n--",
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
fn headers_are_replaced_and_the_jar_adds_to_the_cookies() {
    let (server, jar) =
        (Server::start([reply(200, &[], "")]), CookieJar::CLASS.invoke(&[]).unwrap());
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

#[test]
fn a_path_sends_its_file() {
    let file = format!("{}/part-{}.png", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    std::fs::write(&file, b"\x89PNG").unwrap();
    let (server, path) = (Server::start([]), Path::CLASS.invoke(&[&file.as_str().into()]).unwrap());
    let ty = "text/plain; charset=\"utf-8\"";
    let renamed =
        dict([("content", path.clone()), ("filename", "b".into()), ("content_type", ty.into())]);
    let request = agent([]).run("build_request", &["POST".into(), server.url("/")]);
    let parts = [dict([("f", Array::of([path.clone(), renamed]))])];
    request.run("multipart", &parts).run("send", &[agent([])]);
    agent([]).run("put", &[server.url("/"), path]);
    std::fs::remove_file(&file).unwrap();

    let seen = server.seen();
    assert_has(
        &seen[0],
        &["name=\"f\"; filename=\"part-", ".png\"\r\nContent-Type: image/png\r\n\r\n\\x89PNG\r\n"],
    );
    assert_has(&seen[0], &[&format!("filename=\"b\"\r\nContent-Type: {ty}\r\n\r\n\\x89PNG\r\n")]);
    assert_has(&seen[1], &["\r\n\r\n\\x89PNG"]);
    assert_has(&request.error("multipart", &parts), &["multipart open failed", &file]);
    program::configure(&[], &["fs"], &[], 0);
    assert_has(&request.error("multipart", &parts), &["denied by runtime policy"]);
}

#[test]
fn a_collection_is_not_sent_as_its_description() {
    let server = Server::start([]);
    let error = agent([]).error("post", &[server.url("/"), dict([("a", 1.0.into())])]);
    assert_has(&error, &["Request.body expects", "got Dict"]);
    let request = agent([]).run("build_request", &["POST".into(), server.url("/")]);
    let part = dict([("filename", "a".into())]);
    assert_has(&request.error("multipart", &[dict([("f", part)])]), &["'f' has no content"]);
    assert!(server.seen().is_empty());
}

#[test]
fn repeated_headers_and_parameters_are_all_sent() {
    let (server, headers) = (Server::start([]), PairList::default());
    for (name, value) in [("X-A", "1"), ("x-a", "2"), ("Cookie", "a=1"), ("Cookie", "b=2")] {
        headers.push(Str::from(name), Value::from(value));
    }
    let both = || Array::of(["1".into(), "2".into()]);
    let defaults = dict([("X-A", "default".into()), ("X-B", both())]);
    agent([])
        .run("build_request", &["GET".into(), server.url("/")])
        .run("headers", &[headers.into()])
        .run("header", &["X-C".into(), both()])
        .run("query", &[dict([("q", both())])])
        .run("send", &[agent([("default_headers", defaults)])]);
    let seen = server.seen().remove(0);
    assert_has(&seen, &["/?q=1&q=2 ", "x-a: 1\r\nx-a: 2\r\n", "x-b: 1\r\nx-b: 2\r\n"]);
    assert_has(&seen, &["x-c: 1\r\nx-c: 2\r\n", "cookie: a=1; b=2\r\n"]);
    assert!(!seen.contains("default"), "{seen}");
}

#[test]
fn a_bad_url_is_reported_without_its_secrets() {
    let error = agent([]).error("get", &["http://me:se/cret@127.0.0.1:x/a?key=cret".into()]);
    assert!(error.contains("127.0.0.1:x/a") && !error.contains("cret"), "{error}");
}

#[test]
fn unescaping_loses_no_byte() {
    let text = zuzu_std::net_url::values::unescape.invoke(&[&"%C3%A9%20%E9".into()]).unwrap();
    assert_eq!(text, "é %E9".into());
}
