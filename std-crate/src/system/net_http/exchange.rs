//! A request on the wire, with its redirects and retries. It can run on any thread.

use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use ureq::config::Config;
use ureq::http::header::{AUTHORIZATION, CONTENT_LENGTH, CONTENT_TYPE, COOKIE, HOST, LOCATION};
use ureq::http::header::{PROXY_AUTHORIZATION, SET_COOKIE};
use ureq::http::{self, HeaderMap, HeaderValue, Method, StatusCode};
use ureq::{Agent, Body, Error, Proxy};
use url::{Position, Url};
use zuzu_runtime::task::Cancellation;

use super::cookies::Jar;
use super::proxies::Proxies;
use super::{forwarding, tls};

/// A reply is held in memory, so a server must not be able to send one without end.
const MAX_BODY: u64 = 1 << 30;

/// What a request is, at one step of a chain of redirects.
#[derive(Clone)]
pub struct Message {
    pub method: Method,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: Option<Vec<u8>>,
}

pub struct Exchange {
    pub message: Message,
    /// For each attempt, from start to end.
    pub timeout: Option<Duration>,
    /// For each wait on the server.
    pub patience: Option<Duration>,
    pub retries: u32,
    pub max_redirects: u32,
    pub jar: Option<Jar>,
    pub proxies: Proxies,
    pub tls: tls::Policy,
}

pub struct Reply {
    pub status: StatusCode,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Exchange {
    /// Only a server's own error is tried again: after any other failure, nobody knows whether the
    /// request has had its effect.
    pub fn perform(&self, cancellation: &Cancellation) -> Result<Reply, Error> {
        let mut reply = self.attempt()?;
        for _ in 0..self.retries {
            if !reply.status.is_server_error() || cancellation.is_requested() {
                break;
            }
            reply = self.attempt()?;
        }
        Ok(reply)
    }

    /// Redirects are followed here and not by ureq, so that the cookie jar sees each of them.
    fn attempt(&self) -> Result<Reply, Error> {
        let deadline = self.timeout.map(|timeout| Instant::now() + timeout);
        let mut message = self.message.clone();
        for _ in 0..=self.max_redirects {
            let (head, body) = self.send(&message, deadline)?.into_parts();
            if let Some(jar) = &self.jar {
                for cookie in head.headers.get_all(SET_COOKIE) {
                    jar.add(&message.url, &String::from_utf8_lossy(cookie.as_bytes()));
                }
            }
            match redirection(&head, &message.url).filter(|_| self.max_redirects > 0) {
                Some(target) => message.redirect(head.status, target),
                None => {
                    let body = body.into_with_config().limit(MAX_BODY).read_to_vec()?;
                    let (status, headers) = (head.status, head.headers);
                    return Ok(Reply { status, url: message.url, headers, body });
                }
            }
        }
        Err(Error::TooManyRedirects)
    }

    fn send(
        &self,
        message: &Message,
        deadline: Option<Instant>,
    ) -> Result<http::Response<Body>, Error> {
        let (url, mut headers) = (&message.url, self.headers(message)?);
        let authority = &url[Position::BeforeHost..Position::AfterPort];
        let mut origin = format!("{}://{authority}", url.scheme());
        let agent = match self.proxies.of(url)? {
            Some(proxy) if url.scheme() == "http" => {
                headers.entry(HOST).or_insert(header_value(authority.as_bytes())?);
                if let Some(user) = proxy.username() {
                    let credentials = format!("{user}:{}", proxy.password().unwrap_or_default());
                    headers.entry(PROXY_AUTHORIZATION).or_insert(basic(credentials.as_bytes())?);
                }
                let scheme = proxy.uri().scheme_str().unwrap_or("http");
                let target = origin;
                origin = format!("{scheme}://{}:{}", proxy.host(), proxy.port());
                forwarding::agent(self.config(&origin, None, deadline), target)
            }
            proxy => {
                let host = url.host_str().unwrap_or_default();
                self.tls.agent(self.config(&origin, proxy, deadline), host)
            }
        };

        let mut request = http::Request::new(());
        let uri = origin + &url[Position::BeforePath..Position::AfterQuery];
        *request.method_mut() = message.method.clone();
        *request.uri_mut() = uri.parse().map_err(http::Error::from)?;
        *request.headers_mut() = headers;
        match &message.body {
            Some(body) => agent.run(request.map(|()| body.as_slice())),
            None if takes_body(&message.method) => agent.run(request.map(|()| "")),
            None => agent.run(request),
        }
    }

    /// The message's own, with the jar's cookies and the credentials in the URL.
    fn headers(&self, Message { url, headers, .. }: &Message) -> Result<HeaderMap, Error> {
        let mut headers = headers.clone();
        if let Some(cookies) = self.jar.as_ref().and_then(|jar| jar.header(url)) {
            let own = headers.get(COOKIE).map(HeaderValue::as_bytes);
            let all = Vec::from_iter(own.into_iter().chain([cookies.as_bytes()])).join(&b"; "[..]);
            headers.insert(COOKIE, header_value(&all)?);
        }
        if !url.username().is_empty() || url.password().is_some() {
            let credentials = format!("{}:{}", url.username(), url.password().unwrap_or_default());
            let credentials = Vec::from_iter(percent_decode_str(&credentials));
            headers.entry(AUTHORIZATION).or_insert(basic(&credentials)?);
        }
        Ok(headers)
    }

    fn config(&self, origin: &str, tunnel: Option<Proxy>, deadline: Option<Instant>) -> Config {
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .allow_non_standard_methods(true)
            .max_redirects(0)
            .user_agent(concat!("zz2rs/", env!("CARGO_PKG_VERSION")))
            // A host can turn on ureq's decompression, which must not change what is asked for.
            .accept_encoding("")
            .timeout_global(deadline.map(|end| end.saturating_duration_since(Instant::now())))
            .timeout_connect(self.patience)
            .timeout_per_read(self.patience)
            .timeout_per_write(self.patience)
            .proxy(tunnel);
        if origin.starts_with("https:") { config.tls_config(self.tls.config()) } else { config }
            .build()
    }
}

fn header_value(bytes: &[u8]) -> Result<HeaderValue, http::Error> {
    Ok(HeaderValue::from_bytes(bytes)?)
}

fn basic(credentials: &[u8]) -> Result<HeaderValue, http::Error> {
    header_value(format!("Basic {}", BASE64_STANDARD.encode(credentials)).as_bytes())
}

pub fn takes_body(method: &Method) -> bool {
    matches!(*method, Method::POST | Method::PUT | Method::PATCH)
}

fn redirection(head: &http::response::Parts, base: &Url) -> Option<Url> {
    let is_redirect = matches!(head.status.as_u16(), 301..=303 | 307 | 308);
    let location = head.headers.get(LOCATION).filter(|_| is_redirect)?;
    base.join(&String::from_utf8_lossy(location.as_bytes())).ok()
}

impl Message {
    /// Follows the rules of browsers. Credentials never go to another origin.
    fn redirect(&mut self, status: StatusCode, target: Url) {
        let becomes_get = match status.as_u16() {
            301 | 302 => self.method == Method::POST,
            303 => self.method != Method::HEAD,
            _ => false,
        };
        if becomes_get {
            (self.method, self.body) = (Method::GET, None);
            self.remove_headers([CONTENT_TYPE, CONTENT_LENGTH]);
        }
        if target.origin() != self.url.origin() {
            self.remove_headers([AUTHORIZATION, PROXY_AUTHORIZATION, COOKIE, HOST]);
        }
        self.url = target;
    }

    fn remove_headers<const N: usize>(&mut self, names: [http::HeaderName; N]) {
        for name in names {
            self.headers.remove(name);
        }
    }
}
