//! Work that outlasts its request, its client, its time limit or its server.

use std::net::{Shutdown, TcpStream};
use std::process::Command;

use super::{Server, application, reply};
use crate::support::{Expect, Folder, assert_has};

#[test]
fn a_handler_that_never_ends_is_stopped_and_costs_no_worker() {
    let folder = application();
    Command::new("mkfifo").arg(folder.path("pipe")).succeeds();
    for engine in ["--engine=eval", "--engine=native"] {
        let options = ["serve", engine, "--workers=1", "--request-timeout=0.5", "app.zzs"];
        let mut server = Server::start(folder.zz2rs(&options));
        for (path, line) in [("/loop", 22), ("/recurse", 6), ("/await", 24), ("/busy", 25)] {
            assert_has(&server.get(path), "503 Service Unavailable");
            server.logs(&format!("GET {path}: stopped at the time limit of 500ms\n"));
            server.logs(&format!("at app.zzs:{line},"));
            assert!(server.get("/visits").ends_with("1 visits"));
        }

        assert_has(&server.get("/runaway"), "202 Accepted");
        server.logs("a task in the background: stopped at the time limit");

        assert_has(&server.get("/read"), "503 Service Unavailable");
        server.logs("GET /read: blocked past the time limit");
        assert!(server.get("/visits").ends_with("1 visits"));
        folder.write("pipe", "");
        server.logs("app.zzs:26,");

        server.terminate();
        assert!(server.process.0.wait().unwrap().success());
    }
}

#[test]
fn a_stop_undoes_the_handlers_transaction_and_spares_earlier_tasks() {
    let app = r#"
        from std/db import DB;
        from std/io import Path;
        from std/proc import sleep;
        from std/task import sleep as nap;
        const db := DB.open("db.sqlite");
        db.prepare("create table if not exists t (n)").execute();
        function in_a_cycle ( n ) { return n ? in_a_cycle( n - 1 ) : db; }
        function __request__ ( env ) {
            const name := env{query_string};
            spawn {
                while ( not ( new Path("released") ).exists() ) { await { nap(0.01); }; }
                warn `${name} ended`;
            } if name ne "";
            if ( env{path} eq "/hang" ) {
                db.begin();
                db.prepare("insert into t values (1)").execute();
                sleep(3600);
            }
            db.prepare("insert into t values (2)").execute() if env{path} eq "/add";
            return [ 200, {}, `sum ${db.prepare("select total(n) from t").execute().all_array()[0][0]}` ];
        }"#;
    let folder = Folder::with(&[("app.zzs", app)]);
    let server = Server::evaluating(&folder, &["--workers=1", "--request-timeout=1"]);
    assert_has(&server.get("/?earlier"), "200 OK");
    assert_has(&server.get("/hang?own"), "503 ");
    folder.write("released", "");
    assert_has(&server.get("/add"), "sum 2");
    server.terminate();
    let log = std::io::read_to_string(server.log).unwrap();
    assert!(log.contains("earlier ended") && !log.contains("own ended"), "{log}");
}

#[test]
fn a_stopped_handler_cleans_up() {
    let handler = r#"
        class Lock { method __demolish__ () { warn "unlocked"; while ( true ) {} } }
        const lock := new Lock();
        while ( true ) {}"#;
    let folder = Folder::with(&[]);
    let mut server = Server::handling(&folder, handler, &["--request-timeout=0.2"]);
    assert_has(&server.get("/"), "503 ");
    assert_has(&server.logs("GET /: stopped"), "unlocked");
}

#[test]
fn a_request_is_not_started_once_its_client_has_left() {
    let folder = application();
    let mut server = Server::evaluating(&folder, &["--workers=1"]);
    let slow = server.begin("GET /slow", "", "");
    server.logs("started");
    // This one has only finished sending.
    slow.shutdown(Shutdown::Write).unwrap();
    drop(server.begin("GET /visits", "", ""));
    server.logs("\"GET /visits\" 503 ");
    folder.write("released", "");
    assert!(reply(slow).ends_with("finished"));
    assert!(server.get("/visits").ends_with("1 visits"));
}

#[test]
fn a_task_that_is_left_behind_runs_to_its_end() {
    for (requests, is_stopped) in [("0", false), ("1", false), ("0", true)] {
        let folder = application();
        let options = ["--workers=1", "--max-requests-per-worker", requests];
        let mut server = Server::evaluating(&folder, &options);
        assert_has(&server.get("/later"), "202 Accepted");
        assert_has(&server.get("/visits"), "200 OK");
        if is_stopped {
            server.terminate();
            while TcpStream::connect(&server.address).is_ok() {}
        }
        folder.write("released", "");
        server.logs("task ended");
        assert_eq!(folder.read("later"), "done");
        assert!(!is_stopped || server.process.0.wait().unwrap().success());
    }
}

#[test]
fn a_forced_stop_is_a_failure() {
    for (path, logged) in [("GET /slow", "started"), ("GET /later", " 202 ")] {
        let folder = application();
        let mut server = Server::evaluating(&folder, &[]);
        let _client = server.begin(path, "", "");
        server.logs(logged);
        server.terminate();
        while TcpStream::connect(&server.address).is_ok() {}
        server.terminate();
        server.logs("stopping with requests unfinished");
        assert_eq!(server.process.0.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_log_that_nobody_reads_holds_nothing_up() {
    for is_read_later in [false, true] {
        let folder = Folder::with(&[]);
        let mut server = Server::handling(&folder, "warn env{path}; die env{path};", &[]);
        let path = "/long".repeat(10_000);
        for _ in 0..50 {
            assert_has(&server.get(&path), "500 ");
        }
        if is_read_later {
            server.logs("lines, as standard error was not taking them");
        }
        server.terminate();
        assert!(server.process.0.wait().unwrap().success());
    }
}
