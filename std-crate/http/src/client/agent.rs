//! `UserAgent`, which has the settings that requests share, and sends them.

use std::time::Duration;

use ureq::http::{Method, StatusCode};
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{Options, construct_from, duration, settings};
use zuzu_std_io::store;

use super::cookies::Jar;
use super::exchange::{Exchange, Reply};
use super::message::takes_body;
use super::proxies::Proxies;
use super::request::{Request, file_failure, file_setting};
use super::{exports, response, tls};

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

const METHODS: [Method; 7] = [
    Method::GET,
    Method::HEAD,
    Method::DELETE,
    Method::OPTIONS,
    Method::POST,
    Method::PUT,
    Method::PATCH,
];

type Send = fn(agent: &Value, &Request) -> Result<Value>;

pub fn agent_class() -> Value {
    let mut class = ClassBuilder::new("UserAgent").constructor(|class, args| {
        let class = zuzu_runtime::library::class_of(class);
        construct_from(class, &settings(class, args, OPTIONS)?, Args::NONE)
    });
    for (suffix, send) in [("", send as Send), ("_async", send_async)] {
        class = class
            .method(&format!("send{suffix}"), move |this, args| {
                let [request] = args.exactly()?;
                send(this, Request::of(request)?)
            })
            .method(&format!("request{suffix}"), move |this, args| {
                let ([method, url], [body, headers]) = args.with_optional()?;
                send(this, &request(method, url, body, headers)?)
            });
        for method in METHODS {
            let name = method.as_str().to_lowercase() + suffix;
            class = class.method(&name, move |this, args| send(this, &shorthand(&method, args)?));
        }
    }
    class
        .method("build_request", |_, args| {
            let [method, url] = args.exactly()?;
            Request::new(method, url).map(Request::into_value)
        })
        .build()
}

fn request(
    method: &Value,
    url: &Value,
    body: Option<&Value>,
    headers: Option<&Value>,
) -> Result<Request> {
    let request = Request::new(method, url)?;
    request.settings.insert("body", body.cloned());
    request.add_headers(headers)?;
    Ok(request)
}

/// The request of `post(url, data?, headers?)`, `get(url, headers?)` and their like.
fn shorthand(method: &Method, args: Args) -> Result<Request> {
    let name = method.as_str().into();
    if takes_body(method) {
        args.with_optional().and_then(|([url], [body, headers])| request(&name, url, body, headers))
    } else {
        args.with_optional().and_then(|([url], [headers])| request(&name, url, None, headers))
    }
}

pub fn send(agent: &Value, request: &Request) -> Result<Value> {
    let (exchange, receipt) = prepare(agent, request)?;
    output::flush();
    receipt.accept(exchange.perform(&task::Cancellation::default()))
}

pub fn send_async(agent: &Value, request: &Request) -> Result<Value> {
    let (exchange, receipt) = prepare(agent, request)?;
    Ok(task::blocking(
        move |cancellation| exchange.perform(cancellation),
        |outcome| receipt.accept(outcome),
    ))
}

fn prepare(agent: &Value, request: &Request) -> Result<(Exchange, Receipt)> {
    let Some(object) = agent.as_object().filter(|_| exports::UserAgent.class().includes(agent))
    else {
        return Err(Thrown::type_error(format!("expected UserAgent, got {}", agent.type_name())));
    };
    let config = object.slots();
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
    fn accept(self, outcome: Result<Reply, ureq::Error>) -> Result<Value> {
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
        let request = Request::new(&"GET".into(), &url.into()).unwrap();
        let agent = exports::UserAgent.invoke(&[]).unwrap();
        let (mut exchange, _) = prepare(&agent, &request).unwrap();
        exchange.proxies = Proxies::default();
        exchange.patience = exchange.patience.map(|patience| patience / 300);
        let outcome = exchange.perform(&task::Cancellation::default());
        assert!(matches!(outcome, Err(ureq::Error::Timeout(_))));
    }
}
