//! A user agent's TLS policy.

use std::sync::Arc;

use rustls::crypto::CryptoProvider;
use rustls::pki_types::{CertificateDer, ServerName};
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use rustls::{ClientConfig, ClientConnection, SupportedCipherSuite};
use ureq::Error;
use ureq::http::Uri;
use ureq::unversioned::transport::{ConnectProxyConnector, Connector, TcpConnector};
use url::Url;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;
use zuzu_std_tls::trust::{Roots, Trust};
use zuzu_std_tls::{self as tls, Identity};

use super::handshake::Handshake;

#[derive(Clone, Debug)]
pub struct Policy {
    verifies: bool,
    provider: Arc<CryptoProvider>,
    /// Trusted as well as the system's.
    authorities: Vec<CertificateDer<'static>>,
    identity: Option<Arc<SingleCertAndKey>>,
    /// The name to ask the server for, and to check, in place of the URL's.
    server_name: Option<ServerName<'static>>,
}

/// The far end of a request, which a redirect may have made another than the script named.
#[derive(Debug)]
pub struct Server {
    pub url: Url,
    pub is_named_host: bool,
    pub is_at_home: bool,
}

fn refusal(complaint: impl std::fmt::Display) -> Thrown {
    Thrown::new(format!("std/net/http {complaint}"))
}

impl Policy {
    /// A setting that cannot be honoured is an error, so no request is less safe than was asked.
    pub fn new(config: &Options) -> Result<Self> {
        let provider = provider(config)?;
        Ok(Self {
            verifies: config.flag("tls_verify", true)?,
            authorities: tls::authorities(config.get("tls_ca"))
                .ok_or_else(|| refusal("tls_ca expects PEM certificate text or a Certificate"))?,
            identity: config.get("tls_identity").map(|it| identity(&it, &provider)).transpose()?,
            server_name: config
                .text("tls_server_name")?
                .map(|it| server_name(it.as_str()))
                .transpose()?,
            provider: Arc::new(provider),
        })
    }

    pub fn connector(&self, server: Option<Server>) -> impl Connector + use<> {
        let plain = ().chain(ConnectProxyConnector::default()).chain(TcpConnector::default());
        plain.chain(Handshake { policy: self.clone(), server })
    }

    /// The identity and the name are for the server that the script named, and not for a proxy on the
    /// way or a stranger that it redirects to.
    pub fn session(&self, peer: &Uri, server: Option<&Server>) -> Result<ClientConnection, Error> {
        let server = server.filter(|Server { url, .. }| {
            peer.host() == url.host_str() && peer.port_u16() == url.port()
        });
        let roots = || Roots {
            system: &tls::SYSTEM_ROOTS,
            given: self.authorities.clone(),
            checks_name: true,
        };
        let trust = Trust::new(self.verifies.then(roots), &self.provider);
        let config = ClientConfig::builder_with_provider(Arc::clone(&self.provider))
            .with_safe_default_protocol_versions()?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(trust));
        let config = match self.identity.clone().filter(|_| server.is_some_and(|it| it.is_at_home))
        {
            Some(identity) => config.with_client_cert_resolver(identity),
            None => config.with_no_client_auth(),
        };
        let name =
            match self.server_name.clone().filter(|_| server.is_some_and(|it| it.is_named_host)) {
                Some(name) => name,
                None => {
                    ServerName::try_from(peer.host().unwrap_or_default().trim_matches(['[', ']']))
                        .map_err(|_| Error::Tls("the host's name cannot be in a certificate"))?
                        .to_owned()
                }
            };
        Ok(ClientConnection::new(Arc::new(config), name)?)
    }
}

fn provider(config: &Options) -> Result<CryptoProvider> {
    let mut provider = tls::provider();
    if let Some(list) = config.text("tls_ciphers")? {
        provider.cipher_suites = chosen(list.as_str(), &provider.cipher_suites)?;
    }
    match config.text("tls_min_version")?.map(|it| it.to_lower()).as_ref().map(Str::as_str) {
        None | Some("tls1.2") => {}
        Some("tls1.3") => provider.cipher_suites.retain(|suite| suite.tls13().is_some()),
        Some(_) => return Err(refusal("tls_min_version must be 'tls1.2' or 'tls1.3'")),
    }
    match provider.cipher_suites.is_empty() {
        true => Err(refusal("tls_ciphers leaves no cipher suite to use")),
        false => Ok(provider),
    }
}

fn chosen(list: &str, offered: &[SupportedCipherSuite]) -> Result<Vec<SupportedCipherSuite>> {
    let name_of =
        |suite: &SupportedCipherSuite| format!("{:?}", suite.suite()).replace("TLS13", "TLS");
    let find = |name: &str| {
        offered.iter().copied().find(|suite| name_of(suite) == name).ok_or_else(|| {
            let known = offered.iter().map(name_of).collect::<Vec<_>>().join(", ");
            refusal(format_args!("tls_ciphers has '{name}', which is not one of {known}"))
        })
    };
    list.split([':', ',', ' ']).filter(|name| !name.is_empty()).map(find).collect()
}

fn identity(given: &Value, provider: &CryptoProvider) -> Result<Arc<SingleCertAndKey>> {
    let Identity { chain, key } =
        given.native().ok_or_else(|| refusal("tls_identity expects a TlsIdentity"))?;
    CertifiedKey::from_der(chain.clone(), key.clone_key(), provider)
        .map(|key| Arc::new(key.into()))
        .map_err(|error| refusal(format_args!("tls_identity cannot be used: {error}")))
}

fn server_name(name: &str) -> Result<ServerName<'static>> {
    ServerName::try_from(name.to_owned())
        .map_err(|_| refusal(format_args!("tls_server_name '{name}' is not a host name")))
}
