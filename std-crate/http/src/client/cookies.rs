//! `CookieJar`, which follows RFC 6265.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cookie_store::{Cookie, CookieDomain, CookieStore, RawCookie};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use url::Url;
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;

use super::{date, parse_url, text};

/// The store holds text, so names and values are escaped there, to go back byte for byte.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').remove(b'\t');

/// Shared with the threads of requests in flight, since each redirect may set and need cookies.
#[derive(Clone, Default)]
pub struct Jar(Arc<Mutex<CookieStore>>);

impl Jar {
    pub fn of(value: &Value) -> Result<&Jar> {
        value.expect_native("CookieJar")
    }

    fn store(&self) -> MutexGuard<'_, CookieStore> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// As in a browser, a cookie that is malformed or is for another site is ignored.
    pub fn add(&self, url: &Url, set_cookie: &[u8]) {
        if let Some(cookie) = parse(url, set_cookie) {
            let _ = self.store().insert(cookie, url);
        }
    }

    /// The `Cookie` header for a request: longer paths first, and then by name.
    pub fn header(&self, url: &Url) -> Option<Vec<u8>> {
        let store = self.store();
        let mut cookies = store.matches(url);
        cookies.sort_by_key(|&cookie| (std::cmp::Reverse(cookie.path.len()), cookie.name()));
        let pairs: Vec<String> =
            cookies.iter().map(|cookie| format!("{}={}", cookie.name(), cookie.value())).collect();
        (!pairs.is_empty()).then(|| percent_decode_str(&pairs.join("; ")).collect())
    }
}

fn parse(url: &Url, header: &[u8]) -> Option<Cookie<'static>> {
    let header = header.trim_ascii();
    if header.iter().any(|&byte| byte.is_ascii_control() && byte != b'\t') {
        return None;
    }
    let end = header.iter().position(|&byte| byte == b';').unwrap_or(header.len());
    let (pair, attributes) =
        (percent_encode(&header[..end], ESCAPED), text::of_header(&header[end..]));
    let mut raw = RawCookie::parse(format!("{pair}{attributes}")).ok()?;
    // The crate knows only four ways to write a date.
    let named = attributes.rsplit(';').filter_map(|attribute| attribute.split_once('='));
    let mut expiries = named.filter(|(name, _)| name.trim().eq_ignore_ascii_case("expires"));
    if let Some(expiry) = expiries.find_map(|(_, value)| date::parse(value)) {
        raw.set_expires(expiry);
    }
    let mut cookie = Cookie::try_from_raw_cookie(&raw, url).ok()?;
    if matches!(&cookie.domain, CookieDomain::Suffix(domain) if is_public_suffix(domain)) {
        let is_the_host = cookie.domain.host_is_identical(url);
        cookie.domain = CookieDomain::host_only(url).ok().filter(|_| is_the_host)?;
    }
    Some(cookie)
}

/// Whether strangers can have names under a domain, as under `com`, `co.uk` and `github.io`.
fn is_public_suffix(domain: &str) -> bool {
    psl::domain_str(domain.trim_end_matches('.')).is_none()
}

/// The cookies that a UserAgent has been given, and sends back.
#[library::class]
impl CookieJar {
    /// Makes an empty jar.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        #[options(&[])] settings: Options,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let listed = settings.entries();
        let listed = listed.iter().map(|(name, value)| (name, value));
        let fields = Vec::from_iter(listed.chain(named.iter().copied()));
        class.complete(class.wrap_plain(Jar::default()), &fields)
    }

    /// Stores the cookie of a `Set-Cookie` header from `url`, unless a browser would ignore it.
    pub fn add(&self, url: &Str, set_cookie: &Data) -> Result<&Self> {
        Jar::of(self)?.add(&parse_url(url.as_str())?, &bytes_of(set_cookie)?);
        Ok(self)
    }

    /// The `Cookie` header for a request to `url`, or null if no cookie goes there.
    pub fn cookie_header(&self, url: &Str) -> Result<Option<Str>> {
        let header = Jar::of(self)?.header(&parse_url(url.as_str())?);
        Ok(header.map(|header| text::of_header(&header).into()))
    }

    /// Forgets every cookie.
    pub fn clear(&self) -> Result<&Self> {
        Jar::of(self)?.store().clear();
        Ok(self)
    }
}
