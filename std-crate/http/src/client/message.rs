//! What a request is at one step of a chain of redirects, and how it changes at the next.

use std::io;

use percent_encoding::{CONTROLS, percent_encode};
use ureq::Error;
use ureq::http::header::{self, HeaderName, LOCATION};
use ureq::http::{HeaderMap, Method, StatusCode};
use url::Url;

/// The headers that say what is wanted or sent, and not who is asking. Any other may be a secret.
const IMPERSONAL: [HeaderName; 16] = [
    header::ACCEPT,
    header::ACCEPT_CHARSET,
    header::ACCEPT_ENCODING,
    header::ACCEPT_LANGUAGE,
    header::CACHE_CONTROL,
    header::CONTENT_ENCODING,
    header::CONTENT_LANGUAGE,
    header::CONTENT_RANGE,
    header::CONTENT_TYPE,
    header::IF_MATCH,
    header::IF_MODIFIED_SINCE,
    header::IF_NONE_MATCH,
    header::IF_RANGE,
    header::IF_UNMODIFIED_SINCE,
    header::RANGE,
    header::USER_AGENT,
];

#[derive(Clone)]
pub struct Message {
    pub method: Method,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: Option<Vec<u8>>,
    /// Whether it has only been to the origin that the script named.
    pub is_at_home: bool,
}

pub fn takes_body(method: &Method) -> bool {
    matches!(*method, Method::POST | Method::PUT | Method::PATCH)
}

impl Message {
    /// Where a reply sends it next.
    pub fn redirection(&self, status: StatusCode, headers: &HeaderMap) -> Option<Url> {
        let is_redirect = matches!(status.as_u16(), 301..=303 | 307 | 308);
        let location = headers.get(LOCATION).filter(|_| is_redirect)?.as_bytes();
        let location = str::from_utf8(location)
            .map_or_else(|_| percent_encode(location, CONTROLS).to_string(), String::from);
        self.url.join(&location).ok()
    }

    /// The method changes as in a browser. Nothing that may be secret goes to another origin.
    pub fn redirect(&mut self, status: StatusCode, mut target: Url) -> Result<(), Error> {
        let becomes_get = match status.as_u16() {
            301 | 302 => self.method == Method::POST,
            303 => self.method != Method::HEAD,
            _ => false,
        };
        if becomes_get {
            (self.method, self.body) = (Method::GET, None);
            self.keep_headers(|name| {
                !name.as_str().starts_with("content-") && name != header::TRANSFER_ENCODING
            });
        }
        let has_body = self.body.as_ref().is_some_and(|body| !body.is_empty());
        if has_body && self.url.scheme() == "https" && target.scheme() != "https" {
            let origin = target.origin().ascii_serialization();
            let complaint = format!("a redirect to {origin} would send the body without TLS");
            return Err(io::Error::other(complaint).into());
        }
        if !is_same_party(&self.url, &target) {
            self.is_at_home = false;
            self.keep_headers(|name| IMPERSONAL.contains(name));
        }
        if target.fragment().is_none() {
            target.set_fragment(self.url.fragment());
        }
        self.url = target;
        Ok(())
    }

    fn keep_headers(&mut self, is_kept: impl Fn(&HeaderName) -> bool) {
        let kept = self.headers.iter().filter(|(name, _)| is_kept(name));
        self.headers = kept.map(|(name, value)| (name.clone(), value.clone())).collect();
    }
}

/// The same origin, or the step from a host's usual port for HTTP to that for HTTPS.
fn is_same_party(from: &Url, to: &Url) -> bool {
    let is_upgrade = to.scheme() == "https" && from.port().or(to.port()).is_none();
    from.origin() == to.origin() || is_upgrade && from.host() == to.host()
}
