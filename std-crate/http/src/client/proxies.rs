//! Which proxy a URL goes through, by the variables that curl reads.

use std::net::IpAddr;

use ipnet::IpNet;
use ureq::{Error, Proxy, ProxyProtocol};
use url::{Host, Url};
use zuzu_std_core::environment;

#[derive(Default)]
pub struct Proxies {
    http: Option<String>,
    https: Option<String>,
    exceptions: String,
}

impl Proxies {
    /// `HTTP_PROXY` is left out, since under CGI a request's own `Proxy` header would set it.
    pub fn from_environment() -> Self {
        let first = |names: &[&str]| {
            names.iter().filter_map(|name| environment::get(name)).find(|it| !it.is_empty())
        };
        Self {
            http: first(&["http_proxy", "all_proxy", "ALL_PROXY"]),
            https: first(&["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"]),
            exceptions: first(&["no_proxy", "NO_PROXY"]).unwrap_or_default().to_lowercase(),
        }
    }

    /// A proxy that cannot be used is an error, so that no request goes round it.
    pub fn of(&self, url: &Url) -> Result<Option<Proxy>, Error> {
        let mut exceptions = self.exceptions.split([',', ' ']).filter(|it| !it.is_empty());
        let is_excepted = url.host().is_some_and(|host| exceptions.any(|it| covers(it, &host)));
        let address = if url.scheme() == "https" { &self.https } else { &self.http };
        let Some(address) = address.as_ref().filter(|_| !is_excepted) else { return Ok(None) };
        let proxy = Proxy::new(address)?;
        match proxy.protocol() {
            ProxyProtocol::Http | ProxyProtocol::Https => Ok(Some(proxy)),
            other => Err(Error::ConnectProxyFailed(format!("{other} proxies are not supported"))),
        }
    }
}

/// An exception is `*`, a domain with all that is under it, an address or a network.
fn covers(exception: &str, host: &Host<&str>) -> bool {
    let has_address = |address: IpAddr| {
        exception.trim_matches(['[', ']']).parse() == Ok(address)
            || exception.parse::<IpNet>().is_ok_and(|network| network.contains(&address))
    };
    match *host {
        _ if exception == "*" => true,
        Host::Ipv4(address) => has_address(address.into()),
        Host::Ipv6(address) => has_address(address.into()),
        Host::Domain(name) => {
            let above = name.trim_end_matches('.').strip_suffix(exception.trim_matches('.'));
            above.is_some_and(|above| above.is_empty() || above.ends_with('.'))
        }
    }
}
