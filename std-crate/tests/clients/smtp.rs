//! `std/net/smtp`.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

use rustls::ServerConfig;
use zuzu_runtime::prelude::*;
use zuzu_std::net_smtp::Mailer;

use crate::pki::{Issued, Stream, accept};
use crate::script::{Script, assert_has, dict};

#[derive(Default)]
struct Mock {
    tls: Option<Arc<ServerConfig>>,
    /// The replies to the lines that start in these ways, in place of the usual.
    replies: &'static [(&'static str, &'static str)],
}

impl Mock {
    /// Gives all that it heard, with `(TLS)` at the place of the handshake.
    fn serve(&self, socket: &TcpStream, is_tls_first: bool) -> String {
        let mut heard = String::new();
        if (is_tls_first || self.converse(&mut &*socket, true, &mut heard))
            && let Some(mut secured) = accept(self.tls.as_ref().unwrap(), socket)
        {
            heard += "(TLS)";
            self.converse(&mut secured, is_tls_first, &mut heard);
        }
        heard
    }

    /// Says whether it ended in STARTTLS.
    fn converse(&self, stream: &mut dyn Stream, greets: bool, heard: &mut String) -> bool {
        let usual = [
            ("EHLO", "250-hello\r\n250-STARTTLS\r\n250 AUTH PLAIN"),
            ("STARTTLS", "220 go on"),
            ("AUTH", "235 welcome"),
            ("DATA", "354 go on"),
            ("", "250 ok"),
        ];
        let (mut stream, mut is_in_data) = (BufReader::new(stream), false);
        if greets {
            write!(stream.get_mut(), "220 ready\r\n").unwrap();
        }
        loop {
            let mut line = String::new();
            if stream.read_line(&mut line).unwrap_or(0) == 0 {
                return false;
            }
            *heard += &line;
            if is_in_data && line != ".\r\n" {
                continue;
            }
            let (_, reply) =
                self.replies.iter().chain(&usual).find(|it| line.starts_with(it.0)).unwrap();
            let _ = stream.get_mut().write_all(format!("{reply}\r\n").as_bytes());
            is_in_data = reply.starts_with("354");
            if line.starts_with("STARTTLS") {
                return true;
            }
        }
    }

    fn send(self, to: &[&str], body: &str, options: &[(&str, Value)]) -> (Result<Value>, String) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = f64::from(listener.local_addr().unwrap().port());
        let is_tls_first = options.iter().any(|(name, _)| *name == "tls");
        let server = thread::spawn(move || self.serve(&listener.accept().unwrap().0, is_tls_first));
        let mailer =
            Mailer::CLASS.invoke(&[&dict([("host", "127.0.0.1".into()), ("port", port.into())])]);
        let arguments = [
            "from@a.test".into(),
            to.iter().copied().map(Value::from).collect::<Array>().into(),
            PairList::default().into(),
            Value::bytes(body.as_bytes()),
            Dict::from_iter(options.iter().cloned()).into(),
        ];
        (mailer.unwrap().attempt("send", &arguments), server.join().unwrap())
    }
}

fn replying(replies: &'static [(&'static str, &'static str)]) -> Mock {
    Mock { tls: None, replies }
}

#[test]
fn every_line_ends_in_cr_lf_so_that_a_dot_keeps_its_meaning() {
    let (outcome, heard) = Mock::default().send(&["to"], "a\n.b\n.\nc\r.d\r\n\n", &[]);
    outcome.unwrap();
    assert_has(&heard, &["DATA\r\n\r\na\r\n..b\r\n..\r\nc\r\n..d\r\n\r\n.\r\nQUIT"]);
}

#[test]
fn tls_checks_the_issuer_and_the_name_unless_told_not_to() {
    let root = Issued::authority("root", None, |_| ());
    let (trust, name) = (("tls_ca", root.pem()), ("tls_server_name", Value::from("mail.test")));
    for mode in ["tls", "starttls"] {
        for (settings, is_sent) in [
            (vec![trust.clone(), name.clone()], true),
            (vec![trust.clone()], false),
            (vec![name.clone()], false),
            (vec![("tls_verify", false.into())], true),
        ] {
            let mock = Mock { tls: Some(root.leaf("mail.test").server(&root)), replies: &[] };
            let login =
                vec![(mode, true.into()), ("username", "u".into()), ("password", "p".into())];
            let (outcome, heard) = mock.send(&["to"], "body", &[login, settings].concat());
            let (clear, secret) = heard.split_once("(TLS)").unwrap_or((&heard, ""));
            assert!(!clear.contains("AUTH") && !clear.contains("MAIL"), "{heard}");
            if is_sent {
                outcome.unwrap();
                assert_has(secret, &["AUTH PLAIN AHUAcA==\r\n", "\r\nbody\r\n"]);
            } else {
                assert_has(&outcome.unwrap_err().to_string(), &["certificate"]);
                assert_eq!(secret, "");
            }
        }
    }
}

#[test]
fn tls_ca_is_an_authority() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let settings = dict([
        ("host", "127.0.0.1".into()),
        ("port", f64::from(listener.local_addr().unwrap().port()).into()),
        ("tls_ca", Issued::new("a.test", None, |_| ()).pem()),
    ]);
    let letter = ["from".into(), "to".into(), PairList::default().into(), Value::bytes([])];
    let mailer = Mailer::CLASS.invoke(&[&settings]).unwrap();
    assert_has(&mailer.error("send", &letter), &["mail.tls", "an authority's"]);
}

const REFUSALS: &[(&str, &str)] =
    &[("RCPT TO:<grey", "451 4.7.1 later"), ("RCPT TO:<gone", "550 5.1.1 unknown")];

#[test]
fn a_rejected_recipient_has_its_reply() {
    let result = replying(REFUSALS).send(&["to", "grey", "gone"], "", &[]).0.unwrap();
    assert_eq!(result.json_at("rejected"), r#"["grey","gone"]"#);
    let rejections = result.run("rejections", &[]).members().unwrap();
    let facts = |it: &Value| {
        ["address", "code", "temporary", "response"].map(|key| it.json_at(key)).join(" ")
    };
    assert_eq!(
        Vec::from_iter(rejections.iter().map(facts)),
        [r#""grey" 451 true "451 4.7.1 later""#, r#""gone" 550 false "550 5.1.1 unknown""#]
    );
}

#[test]
fn a_failure_says_whether_to_try_later() {
    for (replies, to, text, facts) in [
        (REFUSALS, &["gone"][..], "<gone> 550 5.1.1 unknown", "550 false"),
        (REFUSALS, &["gone", "grey"], "<grey> 451 4.7.1 later", "451 true"),
        (&[("MAIL", "452 full")], &["to"], "full", "452 true"),
        (&[("RCPT TO:<b", "421 closing")], &["a", "b"], "mail.connection", "421 true"),
        (&[(".", "554 spam")], &["to"], "mail.data", "554 false"),
        (&[(".", "354 more")], &["to"], "unexpected reply 354", "null false"),
    ] {
        let thrown = replying(replies).send(to, "", &[]).0.unwrap_err();
        assert_has(&thrown.to_string(), &[text]);
        assert_eq!(
            ["code", "temporary"].map(|key| thrown.thrown_value().json_at(key)).join(" "),
            facts
        );
    }
}

#[test]
fn a_body_is_sent_only_when_it_is_asked_for() {
    let (outcome, heard) = replying(&[("DATA", "250 ok")]).send(&["to"], "RSET\r\n", &[]);
    assert_has(&outcome.unwrap_err().to_string(), &["mail.data", "unexpected reply 250"]);
    assert!(!heard.contains("RSET"), "{heard}");
}
