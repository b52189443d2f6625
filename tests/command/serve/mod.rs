//! `zz2rs serve` and `zz2rs build --server`, on the loopback address.

mod protocol;
mod stopping;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{ChildStderr, Command, Stdio};

use crate::support::{Expect, Folder, Running, assert_has, outcome};

const APP: &str = r#"
from std/io import Path;
from std/task import sleep;

async function release () { while ( not ( new Path("released") ).exists() ) { await { sleep(0.01); }; } }
function fork ( depth ) { return depth = 0 ? 0 : fork( depth - 1 ) + fork( depth - 1 ); }
let visits := 0;
async function __request__ ( env ) {
	switch ( env{path} : eq ) {
		case "/visits": return [ 200, {}, `${++visits} visits` ];
		case "/throw": die "secret";
		case "/split": return [ 200, { "X-Name": "a\r\nSet-Cookie: b" }, "" ];
		case "/shape": return "text";
		case "/file": return [ 200, {}, new Path( env{query_string} ) ];
		case "/slow":
			warn "started";
			await { release(); };
			return [ 200, {}, "finished" ];
		case "/later":
			spawn { await { release(); }; await { ( new Path("later") ).spew_utf8_async("done"); }; warn "task ended"; };
			return [ 202, {}, "" ];
		case "/loop": while ( true ) { try { while ( true ) {} } catch {} }
		case "/recurse": fork(200);
		case "/await": await { spawn { await { sleep(3600); }; }; };
		case "/busy": while ( true ) { await { sleep(0); }; }
		case "/read": ( new Path("pipe") ).slurp(); while ( true ) {}
		case "/runaway": spawn { while ( true ) {} }; return [ 202, {}, "" ];
	}
	const parts := [ env{method}, " ", env{path}, " ", env{request_uri}, " ", env{headers}.get( "x-name", "" ), " ", env{body} ];
	return [ 201, {{ "Set-Cookie": "a", "Set-Cookie": "b", "Content-Length": "1" }}, parts ];
}
"#;

struct Server {
    process: Running,
    log: BufReader<ChildStderr>,
    address: String,
}

impl Server {
    fn start(mut command: Command) -> Self {
        command.args(["--listen", "127.0.0.1:0"]).stderr(Stdio::piped());
        let mut process = Running(command.spawn().unwrap());
        let log = BufReader::new(process.0.stderr.take().unwrap());
        let mut server = Self { process, log, address: String::new() };
        server.find_address();
        server
    }

    fn evaluating(folder: &Folder, options: &[&str]) -> Self {
        Self::start(folder.zz2rs(&[&["serve", "--engine=eval", "app.zzs"], options].concat()))
    }

    /// With an application whose handler is `body`.
    fn handling(folder: &Folder, body: &str, options: &[&str]) -> Self {
        folder.write(
            "app.zzs",
            format!("from std/io import Path;\nfunction __request__ ( env ) {{ {body} }}"),
        );
        Self::evaluating(folder, options)
    }

    fn find_address(&mut self) {
        self.address = self.logs("listening on").rsplit('/').next().unwrap().trim().into();
    }

    /// Waits for a line with `part` in it.
    #[track_caller]
    fn logs(&mut self, part: &str) -> String {
        let mut seen = String::new();
        while !seen.contains(part) {
            assert_ne!(self.log.read_line(&mut seen).unwrap(), 0, "no {part:?} in:\n{seen}");
        }
        seen
    }

    fn open(&self, text: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        // The server may hang up before it has had all of it.
        let _ = stream.write_all(text.as_ref());
        stream
    }

    fn begin(&self, line: &str, headers: &str, body: &str) -> TcpStream {
        let length = body.len();
        self.open(format!("{line} HTTP/1.1\r\nHost: test\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n{body}"))
    }

    fn get(&self, path: &str) -> String {
        reply(self.begin(&format!("GET {path}"), "", ""))
    }

    fn terminate(&self) {
        Command::new("sh").args(["-c", &format!("kill {}", self.process.0.id())]).succeeds();
    }
}

fn reply(mut stream: TcpStream) -> String {
    let mut reply = Vec::new();
    let _ = stream.read_to_end(&mut reply);
    String::from_utf8_lossy(&reply).into()
}

fn application() -> Folder {
    Folder::with(&[("app.zzs", APP), ("page.html", &"<p>".repeat(50_000))])
}

#[test]
fn both_engines_keep_the_protocol() {
    let folder = application();
    for engine in ["--engine=native", "--engine=eval"] {
        let options = ["serve", engine, "--workers=1", "--max-requests-per-worker=2", "app.zzs"];
        let mut server = Server::start(folder.zz2rs(&options));
        for visits in ["1 visits", "2 visits", "1 visits"] {
            assert!(server.get("/visits").ends_with(visits));
        }
        let echo = reply(server.begin("PUT /a%20b?c=d", "X-Name: é\r\n", "body"));
        assert_has(&echo, "201 Created\r\nset-cookie: a\r\nset-cookie: b\r\n");
        assert_has(&echo, "content-length: 27\r\n");
        assert!(echo.ends_with("\r\n\r\nPUT /a b /a%20b?c=d é body"), "{echo}");
        server.logs("\"PUT /a%20b\" 201 27 ");

        let page = server.get("/file?page.html");
        assert!(
            page.contains("content-type: text/html") && page.ends_with(&folder.read("page.html"))
        );
        assert_has(&server.get("/file?missing"), "404 Not Found");
        assert_has(&server.get("/file?."), "403 Forbidden");
        for (path, logged) in
            [("/throw", "at app.zzs:11"), ("/split", "line break"), ("/shape", "got String")]
        {
            let failure = server.get(path);
            assert!(
                failure.ends_with("\r\n\r\nInternal Server Error\n") && !failure.contains("ookie")
            );
            server.logs(logged);
        }
    }
}

#[test]
fn clients_are_held_to_bounds() {
    let folder = application();
    let server = Server::evaluating(&folder, &["--max-body-bytes=4", "--client-timeout=1"]);
    let stalled = [
        server.open("GET / HT"),
        server.open("PUT / HTTP/1.1\r\nHost: test\r\nContent-Length: 3\r\n\r\na"),
    ];
    assert_has(&reply(server.begin("PUT /", "", "12345")), "413 ");
    let chunks = "PUT / HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n3\r\nabc\r\n0\r\n\r\n";
    assert_has(&reply(server.open(chunks)), "413 ");
    assert_has(
        &reply(server.begin("GET /", &format!("X: {}\r\n", "a".repeat(200_000)), "")),
        "431 ",
    );
    assert_has(&reply(server.open("nonsense\r\n\r\n")), "400 ");
    let [in_head, in_body] = stalled.map(reply);
    assert_eq!(in_head, "");
    assert_has(&in_body, "408 ");
    assert_has(&server.get("/visits"), "200 OK");
}

#[test]
fn a_request_is_finished_before_the_server_stops() {
    let folder = application();
    let options =
        ["--workers=1", "--queue-depth=0", "--access-log=log", "--access-log-format=json"];
    let mut server = Server::evaluating(&folder, &options);
    let slow = server.begin("GET /slow", "", "");
    server.logs("started");
    assert_has(&server.get("/a\"b"), "503 ");
    server.terminate();
    while TcpStream::connect(&server.address).is_ok() {}
    folder.write("released", "");
    assert!(reply(slow).ends_with("finished"));
    assert!(server.process.0.wait().unwrap().success());
    assert_has(&folder.read("log"), r#""method":"GET","path":"/a\"b","status":503,"#);
    assert_has(&folder.read("log"), r#""path":"/slow","status":200,"response_bytes":8,"#);
}

#[test]
fn an_edit_is_served_unless_it_is_broken() {
    let saying =
        |word: &str| format!("function __request__ ( env ) {{ return [ 200, {{}}, {word} ]; }}");
    let folder = Folder::with(&[("app.zzs", &saying("\"first\""))]);
    let mut server = Server::evaluating(&folder, &["--reload"]);
    folder.write("app.zzs", saying("undeclared"));
    server.logs("undeclared");
    assert!(server.get("/").ends_with("first"));
    folder.write("app.zzs", saying("\"second\""));
    server.find_address();
    assert!(server.get("/").ends_with("second"));
}

#[test]
fn a_script_and_a_web_application_are_told_apart() {
    let broken = format!("{APP} die \"no database\";");
    let folder =
        Folder::with(&[("app.zzs", APP), ("broken.zzs", &broken), ("plain.zzs", "say 1;")]);
    let check = |file| folder.zz2rs(&["serve", "--engine=eval", "--check", file]);
    check("app.zzs").succeeds();
    assert_has(&check("broken.zzs").fails(), "no database");
    assert_has(&check("plain.zzs").fails(), "there is no `__request__`");
    assert_has(
        &folder.zz2rs(&["build", "--server", "plain.zzs"]).fails(),
        "there is no `__request__`",
    );

    folder.zz2rs(&["check", "app.zzs"]).succeeds();
    let (_, _, warning) =
        outcome(folder.zz2rs(&["run", "--engine=eval", "app.zzs"]).output().unwrap());
    assert_has(&warning, "use `zz2rs serve`");
    folder.write("app.zzs", format!("{APP} __request__( {{ path: \"/visits\" }} );"));
    folder.zz2rs(&["run", "--engine=eval", "app.zzs"]).succeeds();
}

#[test]
fn the_examples_work() {
    let folder = Folder::with(&[
        ("app.zzs", include_str!("../../../examples/notes/notes.zzs")),
        ("primes.zzs", include_str!("../../../examples/parallel/primes.zzs")),
    ]);
    let server = Server::evaluating(&folder, &[]);
    assert_has(&reply(server.begin("POST /notes", "", r#"{"text": "it's"}"#)), "201 Created");
    assert_has(&reply(server.begin("POST /notes", "", "{")), "400 Bad Request");
    assert!(server.get("/notes/1").ends_with(r#"{"id":1,"text":"it's"}"#));
    assert!(server.get("/notes").ends_with(r#"[{"id":1,"text":"it's"}]"#));
    assert_has(&server.get("/notes/2"), "404 Not Found");
    let primes = folder.zz2rs(&["run", "--engine=eval", "primes.zzs", "10000", "3"]).succeeds();
    assert_eq!(primes, "1229 primes below 10000\n");
}
