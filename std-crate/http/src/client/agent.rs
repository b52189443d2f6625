//! `UserAgent`, which has the settings that requests share, and sends them.

use std::time::Duration;

use ureq::http::{Method, StatusCode};
use zuzu_runtime::output;
use zuzu_std_core::arguments::{configured, duration};
use zuzu_std_core::prelude::*;
use zuzu_std_io::store;

use super::cookies::Jar;
use super::draft::{Draft, Headers, file_failure, file_setting};
use super::exchange::{Exchange, Reply};
use super::proxies::Proxies;
use super::{Request, Response, response, tls};

const OPTIONS: &[&str] = &[
    "agent",
    "cookie_jar",
    "default_headers",
    "max_redirect",
    "retries",
    "timeout",
    "tls_ca",
    "tls_ciphers",
    "tls_identity",
    "tls_min_version",
    "tls_server_name",
    "tls_verify",
];

const DEFAULT_MAX_REDIRECTS: f64 = 10.0;

/// Without a `timeout`, how long a server may be silent.
const DEFAULT_PATIENCE: Duration = Duration::from_secs(30);

/// Sends requests, with the settings that they share.
#[library::class(parts(METHODS))]
impl UserAgent {
    /// Makes one with settings that are in a Dict, or are named.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        #[options(OPTIONS)] settings: Options,
        #[options(OPTIONS)] named: Named,
    ) -> Result<Value> {
        configured(class, &settings, named)
    }

    /// A request to add to, and then send.
    pub fn build_request(&self, method: &Str, url: &Str) -> Request {
        Request::class().wrap(Draft::new(method, url)).cast()
    }

    /// Sends a request, and waits for the response. If none comes, the status is 599.
    pub fn send(&self, request: &Request) -> Result<Response> {
        self.perform(request.draft()?)
    }

    /// The same as `send`, as a task that gives the response.
    pub fn send_async(&self, request: &Request) -> Result<Value> {
        self.start(request.draft()?)
    }

    /// Sends a request with any method, and waits for the response.
    pub fn request(
        &self,
        method: &Str,
        url: &Str,
        body: Option<&Data>,
        headers: Option<Headers>,
    ) -> Result<Response> {
        self.perform(&draft(method, url, body, headers)?)
    }

    /// The same as `request`, as a task that gives the response.
    pub fn request_async(
        &self,
        method: &Str,
        url: &Str,
        body: Option<&Data>,
        headers: Option<Headers>,
    ) -> Result<Value> {
        self.start(&draft(method, url, body, headers)?)
    }

    pub(super) fn perform(&self, request: &Draft) -> Result<Response> {
        let (exchange, receipt) = prepare(self, request)?;
        output::flush();
        receipt.accept(exchange.perform(&task::Cancellation::default()))
    }

    pub(super) fn start(&self, request: &Draft) -> Result<Value> {
        let (exchange, receipt) = prepare(self, request)?;
        Ok(task::blocking(
            move |cancellation| exchange.perform(cancellation),
            |outcome| receipt.accept(outcome).map(Value::from),
        ))
    }
}

macro_rules! methods {
    ($($method:literal: $waiting:ident, $starting:ident $(, with $body:ident)?;)*) => {
        #[library::methods(METHODS)]
        impl UserAgent {$(
            #[doc = concat!("Sends a `", $method, "` request, and waits for the response.")]
            pub fn $waiting(
                &self,
                url: &Str,
                $($body: Option<&Data>,)?
                headers: Option<Headers>,
            ) -> Result<Response> {
                self.perform(&draft(&$method.into(), url, None$(.or($body))?, headers)?)
            }

            #[doc = concat!("A task that sends a `", $method, "` request, and gives the response.")]
            pub fn $starting(
                &self,
                url: &Str,
                $($body: Option<&Data>,)?
                headers: Option<Headers>,
            ) -> Result<Value> {
                self.start(&draft(&$method.into(), url, None$(.or($body))?, headers)?)
            }
        )*}
    };
}

methods! {
    "GET": get, get_async;
    "HEAD": head, head_async;
    "DELETE": delete, delete_async;
    "OPTIONS": options, options_async;
    "POST": post, post_async, with body;
    "PUT": put, put_async, with body;
    "PATCH": patch, patch_async, with body;
}

fn draft(method: &Str, url: &Str, body: Option<&Data>, headers: Option<Headers>) -> Result<Draft> {
    let draft = Draft::new(method, url);
    draft.settings.insert("body", body.cloned());
    headers.map_or(Ok(()), |headers| draft.add_headers(headers))?;
    Ok(draft)
}

fn prepare(agent: &UserAgent, request: &Draft) -> Result<(Exchange, Receipt)> {
    let config = agent.as_object().map(|object| object.slots()).unwrap_or_default();
    request.settings.entries().into_iter().for_each(|(name, value)| config.insert(name, value));
    let config = Options::new(Some(&config.into()));

    let timeout = config.number("timeout")?.and_then(duration);
    let exchange = Exchange {
        message: request.message(&config)?,
        timeout,
        patience: timeout.is_none().then_some(DEFAULT_PATIENCE),
        retries: config.number("retries")?.unwrap_or(0.0) as u32,
        max_redirects: config.number("max_redirect")?.unwrap_or(DEFAULT_MAX_REDIRECTS) as u32,
        jar: config.get("cookie_jar").map(|jar| Jar::of(&jar).cloned()).transpose()?,
        proxies: Proxies::from_environment(),
        tls: tls::Policy::new(&config)?,
    };
    let receipt = Receipt {
        url: exchange.message.url.to_string(),
        download_to: file_setting(&config, "download_to")?
            .filter(|_| exchange.message.method != Method::HEAD),
    };
    Ok((exchange, receipt))
}

/// What is left to do once an exchange is over.
struct Receipt {
    url: String,
    download_to: Option<String>,
}

impl Receipt {
    fn accept(self, outcome: Result<Reply, ureq::Error>) -> Result<Response> {
        let reply = match outcome {
            Ok(reply) => reply,
            Err(error) => return Ok(response::from_failure(&self.url, &error)),
        };
        if let Some(path) = self.download_to.as_ref().filter(|_| is_whole(&reply)) {
            store::write(path.as_ref(), &reply.body).map_err(file_failure("download_to", path))?;
        }
        Ok(response::from_reply(reply))
    }
}

/// Only a whole, successful body may replace a file.
fn is_whole(reply: &Reply) -> bool {
    let lacking = [StatusCode::NO_CONTENT, StatusCode::RESET_CONTENT, StatusCode::PARTIAL_CONTENT];
    reply.status.is_success() && !lacking.contains(&reply.status)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_a_timeout_a_silent_server_is_given_up() {
        let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/", silent.local_addr().unwrap());
        let request = Draft::new(&"GET".into(), &url.into());
        let agent = UserAgent::new(&[]).unwrap();
        let (mut exchange, _) = prepare(&agent, &request).unwrap();
        exchange.proxies = Proxies::default();
        exchange.patience = exchange.patience.map(|patience| patience / 300);
        let outcome = exchange.perform(&task::Cancellation::default());
        assert!(matches!(outcome, Err(ureq::Error::Timeout(_))));
    }
}
