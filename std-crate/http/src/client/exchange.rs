//! A request on the wire, with its redirects and retries. It can run on any thread.

use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use ureq::config::Config;
use ureq::http::header::{AUTHORIZATION, COOKIE, HOST, PROXY_AUTHORIZATION, SET_COOKIE};
use ureq::http::{self, HeaderMap, HeaderValue, StatusCode};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::Connector;
use ureq::{Agent, Body, Error, Proxy};
use url::{Position, Url};
use zuzu_runtime::task::Cancellation;

use super::cookies::Jar;
use super::message::{Message, takes_body};
use super::proxies::Proxies;
use super::{compression, forwarding, retry, tls, verbatim};

/// A reply is held in memory, so a server must not be able to send one without end.
pub const MAX_BODY: u64 = 1 << 30;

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
    /// The target of a redirect that is to be followed.
    next: Option<Url>,
}

impl Exchange {
    /// Redirects are followed here and not by ureq, so that the cookie jar sees each of them. Only
    /// the step that failed is tried again, since those before it have had their effect.
    pub fn perform(&self, cancellation: &Cancellation) -> Result<Reply, Error> {
        let from_now = || self.timeout.map(|timeout| Instant::now() + timeout);
        let (mut message, mut deadline) = (self.message.clone(), from_now());
        let (mut redirected, mut retried) = (0, 0);
        loop {
            let outcome = self.step(&message, deadline);
            if let Ok(Reply { status, next: Some(target), .. }) = outcome {
                if redirected == self.max_redirects {
                    return Err(Error::TooManyRedirects);
                }
                message.redirect(status, target)?;
                redirected += 1;
            } else if retried < self.retries
                && retry::delay(&message, &outcome, retried)
                    .is_some_and(|delay| retry::wait(delay, cancellation))
            {
                (deadline, retried) = (from_now(), retried + 1);
            } else {
                return outcome;
            }
        }
    }

    fn step(&self, message: &Message, deadline: Option<Instant>) -> Result<Reply, Error> {
        let (head, body) = self.send(message, deadline)?.into_parts();
        let (status, mut headers) = (head.status, head.headers);
        verbatim::restore(&mut headers);
        if let Some(jar) = &self.jar {
            for cookie in headers.get_all(SET_COOKIE) {
                jar.add(&message.url, cookie.as_bytes());
            }
        }
        let next = message.redirection(status, &headers).filter(|_| self.max_redirects > 0);
        let body = match next {
            Some(_) => Vec::new(),
            None => body.into_with_config().limit(MAX_BODY).read_to_vec()?,
        };
        let mut reply = Reply { status, url: message.url.clone(), headers, body, next };
        compression::expand(&mut reply, &message.headers)?;
        Ok(reply)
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
                let connector = self.tls.connector(None).chain(forwarding::Forwarder(target));
                agent(self.config(None, deadline), connector)
            }
            proxy => {
                let server = tls::Server {
                    url: url.clone(),
                    is_named_host: url.host() == self.message.url.host(),
                    is_at_home: message.is_at_home,
                };
                agent(self.config(proxy, deadline), self.tls.connector(Some(server)))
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
        let kept = self.jar.as_ref().and_then(|jar| jar.header(url));
        let own = headers.get_all(COOKIE).iter().map(HeaderValue::as_bytes);
        let cookies = Vec::from_iter(own.chain(kept.as_deref())).join(&b"; "[..]);
        if !cookies.is_empty() {
            headers.insert(COOKIE, header_value(&cookies)?);
        }
        if !url.username().is_empty() || url.password().is_some() {
            let credentials = format!("{}:{}", url.username(), url.password().unwrap_or_default());
            let credentials = Vec::from_iter(percent_decode_str(&credentials));
            headers.entry(AUTHORIZATION).or_insert(basic(&credentials)?);
        }
        Ok(headers)
    }

    fn config(&self, tunnel: Option<Proxy>, deadline: Option<Instant>) -> Config {
        Agent::config_builder()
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
            .proxy(tunnel)
            .build()
    }
}

fn agent(config: Config, connector: impl Connector) -> Agent {
    Agent::with_parts(config, connector.chain(verbatim::Verbatim), DefaultResolver::default())
}

fn header_value(bytes: &[u8]) -> Result<HeaderValue, http::Error> {
    Ok(HeaderValue::from_bytes(bytes)?)
}

fn basic(credentials: &[u8]) -> Result<HeaderValue, http::Error> {
    header_value(format!("Basic {}", BASE64_STANDARD.encode(credentials)).as_bytes())
}
