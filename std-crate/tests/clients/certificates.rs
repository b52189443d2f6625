//! Who may vouch for a host.

use rcgen::{BasicConstraints, CertificateParams, IsCa, KeyUsagePurpose};
use zuzu_runtime::prelude::*;
use zuzu_std::secure::Certificate;

use crate::pki::Issued;
use crate::script::{Script, dict};
use crate::server::{IDENTIFIED, Server, agent, reply, set_variable, tunnel_to};

fn reason(chain: &[&Issued], root: &Issued) -> String {
    let chain = chain.iter().map(|it| Certificate::CLASS.value().run("parse", &[it.pem()]));
    let options = dict([("roots", root.pem()), ("hostname", "a.test".into())]);
    let report =
        Certificate::CLASS.value().run("verify_chain", &[Array::from_iter(chain).into(), options]);
    report.json_at("reason").replace('"', "")
}

#[test]
fn only_an_authority_issues() {
    let changes: [fn(&mut CertificateParams); 3] = [
        |it| it.is_ca = IsCa::ExplicitNoCa,
        |it| it.is_ca = IsCa::NoCa,
        |it| it.key_usages = vec![KeyUsagePurpose::DigitalSignature],
    ];
    let root = Issued::authority("root", None, |_| ());
    for change in changes {
        let pinned = Issued::authority("b.test", None, change);
        assert_eq!(reason(&[&pinned.leaf("a.test")], &pinned), "invalid-chain");
        let middle = Issued::authority("middle", Some(&root), change);
        assert_eq!(reason(&[&middle.leaf("a.test"), &middle], &root), "invalid-chain");
    }
    let middle = Issued::authority("middle", Some(&root), |_| ());
    assert_eq!(reason(&[&middle.leaf("a.test"), &middle], &root), "ok");
    let pinned = Issued::new("a.test", None, |_| ());
    assert_eq!(reason(&[&pinned], &pinned), "ok");
}

#[test]
fn a_root_limits_the_length_of_a_chain() {
    let root =
        Issued::authority("root", None, |it| it.is_ca = IsCa::Ca(BasicConstraints::Constrained(0)));
    let middle = Issued::authority("middle", Some(&root), |_| ());
    assert_eq!(reason(&[&root.leaf("a.test")], &root), "ok");
    assert_eq!(reason(&[&middle.leaf("a.test"), &middle], &root), "invalid-chain");
}

fn status<const N: usize>(shown: &Issued, settings: [(&str, Value); N]) -> String {
    let server = Server::with(Some(shown.server(shown)), [reply(200, &[], "")]);
    agent(settings).run("get", &[server.url("/")]).text("status")
}

#[test]
fn a_pinned_server_vouches_for_itself_alone() {
    let pinned = Issued::new("a.test", None, |_| ());
    let settings = |name: &str| [("tls_ca", pinned.pem()), ("tls_server_name", name.into())];
    assert_eq!(status(&pinned, settings("a.test")), "200");
    assert_eq!(status(&pinned, settings("b.test")), "599");
    assert_eq!(status(&pinned.leaf("b.test"), settings("b.test")), "599");
}

#[test]
fn a_stranger_is_believed_only_without_verification() {
    let stranger = Issued::new("127.0.0.1", None, |_| ());
    assert_eq!(status(&stranger, []), "599");
    let expired =
        Issued::new("127.0.0.1", None, |it| it.not_after = rcgen::date_time_ymd(2000, 1, 1));
    assert_eq!(status(&expired, [("tls_ca", expired.pem())]), "599");
    let settings = [("tls_verify", false.into()), ("tls_server_name", "a.test".into())];
    assert_eq!(status(&expired, settings), "200");
}

#[test]
fn a_handshake_goes_through_a_proxy() {
    let root = Issued::authority("root", None, |_| ());
    let answer = reply(200, &["Content-Type: text/plain; charset=latin1"], b"caf\xE9");
    let server = Server::with(Some(root.leaf("shop.test").server(&root)), [answer]);
    set_variable("https_proxy", &tunnel_to(&server));
    let agent = agent([("tls_ca", root.pem()), ("tls_identity", root.leaf("me.test").identity())]);
    assert_eq!(agent.run("get", &["https://shop.test/".into()]).text("content"), "café");
    assert!(server.seen()[0].starts_with(IDENTIFIED));
}
