//! The modules that stand on large crates, which would take minutes to build with optimisation. So
//! their scripts are evaluated, which calls the same Rust.
//!
//! The tests in `outside` need programs that `.ci/run` installs.

use std::io::{Read, Write};
use std::net::{TcpListener, UdpSocket};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc;
use std::thread;

use crate::pty::Terminal;
use crate::support::{Expect, Folder, assert_has, outcome};

fn testing(folder: &Folder, scripts: &str) -> Command {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let mut command = folder.zz2rs(&["test", "--engine=eval", "-I"]);
    command.arg(tests.join("modules")).arg(tests.join("services").join(scripts));
    command
}

#[track_caller]
fn assert_pass(command: &mut Command) {
    let (passed, stdout, stderr) = outcome(command.output().unwrap());
    assert!(passed, "{stdout}{stderr}");
}

#[test]
fn their_scripts_pass() {
    assert_pass(&mut testing(&Folder::with(&[]), "alone"));
}

/// Answers from a fixed zone: `mail.test` exists, `broken.test` fails, and nothing else is known.
fn name_server() -> String {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = socket.local_addr().unwrap().to_string();
    thread::spawn(move || {
        let mut query = [0; 512];
        while let Ok((_, client)) = socket.recv_from(&mut query) {
            let end = 13 + query[12..].iter().position(|&byte| byte == 0).unwrap();
            let (code, data): (u8, &[u8]) = match (&query[12..end], query[end + 1]) {
                (b"\x04mail\x04test\0", 1) => (0, &[192, 0, 2, 7]),
                (b"\x04mail\x04test\0", 15) => (0, b"\0\x0a\x02mx\x04test\0"),
                (b"\x04mail\x04test\0", 16) => (0, b"\x02ab\x01\xC3\x01\xA9"),
                (b"\x04mail\x04test\0", _) => (0, b""),
                (b"\x06broken\x04test\0", _) => (2, b""),
                (_, 12) => (0, b"\x04mail\x04test\0"),
                _ => (3, b""),
            };
            let head = [0x81, 0x80 | code, 0, 1, 0, u8::from(!data.is_empty()), 0, 0, 0, 0];
            let mut reply = [&query[..2], &head, &query[12..end + 4]].concat();
            if !data.is_empty() {
                let record = [0xc0, 12, 0, query[end + 1], 0, 1, 0, 0, 0, 60, 0, data.len() as u8];
                reply.extend(record.iter().chain(data));
            }
            socket.send_to(&reply, client).unwrap();
        }
    });
    address
}

#[test]
fn names_are_looked_up() {
    let script = r#"
        from test/more import *;
        from std/net/dns import *;
        is( addresses("mail.test"), [ "192.0.2.7" ] );
        is( await { addresses_async( "mail.test", "ipv6" ); }, [] );
        is( lookup( "mail.test", "mx" ), [
            { type: "MX", name: "mail.test", ttl: 60, value: "mx.test", exchange: "mx.test", preference: 10 },
        ] );
        const text := lookup( "mail.test", "TXT" )[0];
        is( [ text{text}, text{strings} ], [ "abé", [ "ab", to_binary("é")[0:1], to_binary("é")[1:1] ] ] );
        is( lookup("unknown.test"), [] );
        is( reverse("192.0.2.7"), [ "mail.test" ] );
        like( exception( function () { lookup("broken.test"); } ), /DNSException/ );
        like( exception( function () { lookup( "mail.test", "ANY" ); } ), /unsupported DNS record type/ );
        like( exception( function () { reverse("mail.test"); } ), /invalid IP address/ );
        done_testing();"#;
    let folder = Folder::with(&[("a.zzs", script)]);
    assert_pass(
        folder.zz2rs(&["test", "--engine=eval", "a.zzs"]).env("ZZ2RS_NAMESERVER", name_server()),
    );
}

#[test]
fn c_functions_are_called() {
    let library =
        "#include <stdbool.h>\n#include <stdint.h>\n#include <stdlib.h>\n#include <string.h>
        static int64_t freed;
        void release(void *buffer) { free(buffer); freed++; }
        int64_t released(void) { return freed; }
        double scale(int64_t n, double by, bool negate) { return negate ? -n * by : n * by; }
        int64_t same(int64_t n) { return n; }
        bool is_null(const char *text) { return !text; }
        char *spoil(char *text, uint64_t at) { text[at] = '!'; return strdup(text); }";
    let script = r#"
        from test/more import *;
        from std/clib import CLib;
        const lib := CLib.open("./lib.so");
        is( lib.func( "scale", [ "int", "float", "bool" ], "float" ).call( -3, 0.5, true ), 1.5 );
        is( lib.func( "is_null", [ { type: "binary", nullable: true } ], "bool" ).call(null), true );
        const takes := [ "binary", { type: "int", signed: false } ];
        const spoil := lib.func( "spoil", takes, { type: "binary", terminated_by: "nul", free: "release" } );
        const text := to_binary("abc");
        is( [ spoil.call( text, 1 ), text ], [ to_binary("a!c"), to_binary("abc") ], "C gets a copy" );
        is( lib.func( "spoil", takes, { type: "binary", length_arg: 1, free: "release" } ).call( text, 2 ), to_binary("ab") );
        is( lib.func( "released", [], "int" ).call(), 2 );
        like( exception( function () { spoil.call( null, 0 ); } ), /argument 0 must be BinaryString/ );
        like( exception( function () { spoil.call( text, -1 ); } ), /non-negative/ );
        like( exception( function () { spoil.call(text); } ), /expects 2 arguments/ );
        like( exception( function () { lib.func( "missing", [], "null" ); } ), /Could not bind/ );
        const same := lib.func( "same", [ "int" ], "int" );
        is( same.call("-9007199254740993"), "-9007199254740993", "a long integer keeps its digits" );
        like( exception( fn () -> same.call(1E19) ), /does not fit in 64 bits/ );
        like( exception( fn () -> lib.func( "same", [ { type: "int", singed: false } ], "int" ) ), /did you mean 'signed'/ );
        lib.close();
        like( exception( function () { spoil.call( text, 0 ); } ), /closed/ );
        like( exception( function () { CLib.open("./lib.c"); } ), /Could not load/ );
        done_testing();"#;
    let folder = Folder::with(&[("lib.c", library), ("a.zzs", script)]);
    Command::new("cc")
        .args(["-shared", "-fPIC", "-olib.so", "lib.c"])
        .current_dir(folder.path(""))
        .succeeds();
    assert_pass(&mut folder.zz2rs(&["test", "--engine=eval", "a.zzs"]));
}

#[test]
fn a_line_is_edited_and_completed() {
    let script = r#"from std/tui import readline;
        say `got ${readline( "fruit? ", "ba", fn start -> [ start _ "nana" ] )}.`;"#;
    let folder = Folder::with(&[("a.zzs", script)]);
    let mut terminal = Terminal::running(folder.zz2rs(&["run", "--engine=eval", "a.zzs"]));
    terminal.shows("fruit? ba");
    terminal.press("\t\r");
    terminal.shows("got banana.");
    assert_eq!(folder.zz2rs(&["run", "--engine=eval", "a.zzs"]).succeeds(), "fruit? got ba.\n");
}

#[test]
fn denials_reach_what_a_module_does_on_the_side() {
    let mail = "from std/net/smtp import Mailer; ( new Mailer( transport: \"sendmail\", \
        sendmail_path: \"true\" ) ).send( \"a\", \"b\", {{}}, to_binary(\"\") );";
    for (denial, code) in [
        ("--deny=proc", mail),
        ("--deny=fs", "from std/io/socks import *; listen_unix(\"socket\");"),
        ("--deny=net", "from std/db import DB; DB.connect(\"dbi:Pg:host=127.0.0.1;port=1\");"),
        ("--deny=clib", "from std/clib import CLib;"),
        ("--deny=worker", "from std/worker import Worker;"),
    ] {
        let folder = Folder::with(&[]);
        let refusal = folder.zz2rs(&["run", "--engine=eval", denial, "-e", code]).fails();
        assert_has(&refusal, "denied by runtime policy");
    }
}

#[test]
fn a_build_gets_the_drivers_that_it_may_need() {
    for (dsn, features) in [
        ("\"dbi:SQLite:a\"", r#"["db"]"#),
        ("\"dbi:Pg:\"", r#"["db", "db-postgres"]"#),
        ("`dbi:SQLite:${argv[0]}`", r#"["db"]"#),
        ("\" DBI:MariaDB:\" _ argv[0] _ argv[1]", r#"["db", "db-mysql"]"#),
        ("`dbi:P${argv[0]}`", r#"["db", "db-postgres"]"#),
        ("`dbi:${argv[0]}:SQLite`", r#"["db", "db-mysql", "db-postgres"]"#),
        ("argv[0] _ \"dbi:SQLite:\"", r#"["db", "db-mysql", "db-postgres"]"#),
        ("argv[0]", r#"["db", "db-mysql", "db-postgres"]"#),
    ] {
        assert_has(&manifest_of(&format!("DB.connect({dsn});")), features);
    }
}

fn manifest_of(main: &str) -> String {
    let script = format!("from std/db import DB; function __main__ ( argv ) {{ {main} }}");
    let folder = Folder::with(&[("a.zzs", &script)]);
    assert!(folder.zz2rs(&["a.zzs", "--project", "out"]).output().unwrap().status.success());
    folder.read("out/Cargo.toml").replace(", \"project\"", "")
}

#[test]
fn a_driver_is_left_out_only_on_proof() {
    for main in [
        "DB.temp(); DB.open(argv[0]); argv[1].connect(argv[2]);",
        r#"const start := "dbi:" _ "SQLite:"; let dsn := start _ argv[0]; DB.connect(dsn);"#,
    ] {
        assert_has(&manifest_of(main), r#"["db"]"#);
    }
    for main in [
        "DB.(argv[0])(argv[1]);",
        "DB.connect(...argv);",
        "argv.push(DB);",
        "class Mine extends DB {} say Mine;",
        r#"let dsn := "dbi:SQLite:"; argv.map( fn it -> dsn := it ); DB.connect(dsn);"#,
        "from std/eval import eval; eval(argv[0]);",
    ] {
        assert_has(&manifest_of(main), r#""db-mysql", "db-postgres""#);
    }
}

/// Gives the error of connecting to a server without TLS, and what the client has sent to log in.
/// The server first reads `asked` bytes, and then says `greeting`.
fn without_tls(dsn: &str, asked: usize, greeting: Vec<u8>) -> (String, Vec<u8>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let (report, heard) = mpsc::channel();
    thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let mut bytes = [0; 1024];
            client.read_exact(&mut bytes[..asked]).unwrap();
            client.write_all(&greeting).unwrap();
            let length = client.read(&mut bytes).unwrap_or(0);
            let _ = report.send(bytes[..length].to_vec());
        }
    });
    let script = format!(
        r#"from std/db import DB; DB.connect("{dsn};host=127.0.0.1;port={port};user=ada");"#
    );
    let error = Folder::with(&[]).zz2rs(&["run", "--engine=eval", "-e", &script]).fails();
    (error, heard.try_iter().flatten().collect())
}

#[test]
fn a_login_goes_in_clear_only_if_tls_is_not_asked_for() {
    // Version 10 of MySQL's handshake, whose capabilities are 4.1's protocol and logins, and no more.
    let handshake = [
        &b"\x0a8.0.0\0\x01\0\0\x0012345678\0\x01\x82\x2d\x02\0\0\0\0"[..],
        &[0; 10],
        b"123456789012\0",
    ]
    .concat();
    let mysql = [&[handshake.len() as u8, 0, 0, 0], &handshake[..]].concat();
    for (driver, asked, greeting, demands) in [
        ("dbi:Pg:", 8, b"N".to_vec(), ["sslmode=require", "sslrootcert=root.pem"]),
        ("dbi:mysql:", 0, mysql, ["mysql_ssl=1", "mysql_ssl_ca_file=root.pem"]),
    ] {
        let (_, login) = without_tls(driver, asked, greeting.clone());
        assert_has(&String::from_utf8_lossy(&login), "ada");
        for demand in demands {
            let (error, login) = without_tls(&format!("{driver}{demand}"), asked, greeting.clone());
            assert_has(&error, "server does not have");
            assert!(!String::from_utf8_lossy(&login).contains("ada"));
        }
    }
}

mod outside {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    use super::*;
    use crate::support::Running;

    #[test]
    #[ignore = "needs tar, gzip, bzip2, zip and unzip"]
    fn archives_pass_both_ways() {
        assert_pass(&mut testing(&Folder::with(&[]), "tools/archivers.zzs"));
    }

    #[test]
    #[ignore = "needs openssl"]
    fn openssl_agrees() {
        let folder =
            Folder::with(&[("make.sh", include_str!("../services/tools/certificates.sh"))]);
        assert_pass(Command::new("sh").arg("make.sh").current_dir(folder.path("")));
        let options = "s_server -www -accept 127.0.0.1:0 -cert server.pem -key server.key \
                       -CAfile root.pem -Verify 1 -verify_return_error";
        let mut command = Command::new("openssl");
        command.args(options.split(' ')).current_dir(folder.path(""));
        let mut server =
            Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let mut lines = BufReader::new(server.0.stdout.take().unwrap()).lines();
        let address =
            lines.find_map(|line| Some(line.unwrap().strip_prefix("ACCEPT ")?.to_owned()));
        let url = format!("https://{}/", address.unwrap());
        assert_pass(
            testing(&folder, "tools/openssl.zzs").env("TLS_URL", url).env("no_proxy", "127.0.0.1"),
        );
    }

    fn has_the_api_of_sqlite(variable: &str, own: &str) {
        let dsn = std::env::var(variable).expect("run this under .ci/with-databases");
        let folder = Folder::with(&[]);
        for scripts in ["databases/any", own] {
            assert_pass(testing(&folder, scripts).env("TEST_DSN", &dsn));
        }
    }

    #[test]
    #[ignore = "needs a PostgreSQL server"]
    fn postgres_has_the_api_of_sqlite() {
        has_the_api_of_sqlite("TEST_POSTGRES_DSN", "databases/postgres.zzs");
    }

    #[test]
    #[ignore = "needs a MariaDB server"]
    fn mysql_has_the_api_of_sqlite() {
        has_the_api_of_sqlite("TEST_MYSQL_DSN", "databases/mysql.zzs");
    }
}
