//! `CookieJar`.

use zuzu_runtime::prelude::*;
use zuzu_std::net_http::CookieJar;

use crate::script::{Script, assert_has};
use crate::server::{Server, agent};

/// Whether `reader` gets a cookie, once `writer` has set them all.
fn is_sent(writer: &str, cookies: &[&str], reader: &str) -> bool {
    let (jar, url) =
        (CookieJar::CLASS.invoke(&[]).unwrap(), |host| Value::from(format!("http://{host}/")));
    for &cookie in cookies {
        jar.run("add", &[url(writer), cookie.into()]);
    }
    !jar.run("cookie_header", &[url(reader)]).is_null()
}

#[test]
fn a_cookie_is_not_for_a_public_suffix() {
    for suffix in ["com", "test", "co.uk", "github.io", "com."] {
        let (cookie, host) =
            (format!("a=1; Domain=.{}", suffix.to_uppercase()), format!("one.{suffix}"));
        assert!(!is_sent(&host, &[&cookie], &format!("two.{suffix}")), "{suffix}");
        assert!(!is_sent(&host, &[&cookie], &host), "{suffix}");
    }
    assert!(is_sent("a.one.co.uk", &["a=1; Domain=one.co.uk"], "b.one.co.uk"));
    assert!(is_sent("127.0.0.1", &["a=1; Domain=127.0.0.1"], "127.0.0.1"));
    assert!(is_sent("localhost", &["a=1; Domain=localhost"], "localhost"));
    assert!(!is_sent("localhost", &["a=1; Domain=localhost"], "a.localhost"));
}

#[test]
fn an_expiry_date_may_be_spelt_in_many_ways() {
    let is_kept = |rest| is_sent("a.test", &["a=1", &format!("a=2; eXpires={rest}")], "a.test");
    for past in [
        "Thu, 01 Jan 1970 00:00:00 UTC",
        "Thu, 1 Jan 1970 00:00:00 GMT",
        "Thu, 01 Jan 1970 00:00:00 +0000",
        "Thursday, 01-Jan-1970 00:00:01 GMT",
        "Thu, 01-Jan-70 00:00:01 GMT",
        "Thu Jan  1 0:0:0 1970",
        "Mon, 01 JANUARY 2015 00:00:00",
        "\"Thu Jan 01 1970 00:00:00 GMT+0000 (UTC)\"",
    ] {
        assert!(!is_kept(past), "{past}");
    }
    for other in [
        "Fri, 31 Dec 9999 23:59:59 UTC",
        "30 Feb 1970 00:00:00",
        "1 Jan 1970",
        "é",
        "1 Jan 1970 00:00:00; Max-Age=99999999999999999999",
    ] {
        assert!(is_kept(other), "{other}");
    }
}

#[test]
fn a_cookie_goes_back_byte_for_byte() {
    let set =
        b"HTTP/1.1 204 X\r\nSet-Cookie: a=%41\xE9\r\nSet-Cookie: b=\"\xC3\xA0\"\r\n\r\n".to_vec();
    let (server, jar) = (Server::start([set]), CookieJar::CLASS.invoke(&[]).unwrap());
    jar.run("add", &[server.url("/"), "c=1\r\nX: 2".into()]);
    for _ in 0..2 {
        agent([("cookie_jar", jar.clone())]).run("get", &[server.url("/")]);
    }
    assert_has(&server.seen()[1], &["cookie: a=%41\\xe9; b=\"à\"\r\n"]);
}
