//! A user agent's TLS policy.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use rustls::SupportedCipherSuite;
use rustls::crypto::CryptoProvider;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::sign::CertifiedKey;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::tls::{Certificate, ClientCert, PrivateKey, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    ConnectProxyConnector, ConnectionDetails, Connector, RustlsConnector, TcpConnector, Transport,
};
use ureq::{Agent, Error};
use zuzu_runtime::prelude::*;

use crate::system::arguments::Options;
use crate::system::tls::{self, Identity};

pub struct Policy {
    verifies: bool,
    provider: Arc<CryptoProvider>,
    /// Trusted as well as the system's.
    authorities: Vec<CertificateDer<'static>>,
    identity: Option<ClientCert>,
    /// The name to ask the server for, and to check, in place of the URL's.
    server_name: Option<Uri>,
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
                .map(|it| origin(it.as_str()))
                .transpose()?,
            provider: Arc::new(provider),
        })
    }

    pub fn config(&self) -> TlsConfig {
        let roots = tls::SYSTEM_ROOTS.iter().chain(&self.authorities);
        TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::clone(&self.provider))
            .root_certs(roots.map(|der| Certificate::from_der(der).to_owned()).into())
            .client_cert(self.identity.clone())
            .disable_verification(!self.verifies)
            .build()
    }

    pub fn agent(&self, config: Config, host: &str) -> Agent {
        let Some(name) = self.server_name.clone() else { return config.new_agent() };
        let secured = Renaming { host: host.into(), name, inner: RustlsConnector::default() };
        let connector = ().chain(ConnectProxyConnector::default()).chain(TcpConnector::default());
        Agent::with_parts(config, connector.chain(secured), DefaultResolver::default())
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

fn identity(given: &Value, provider: &CryptoProvider) -> Result<ClientCert> {
    let Identity { chain, key } =
        given.native().ok_or_else(|| refusal("tls_identity expects a TlsIdentity"))?;
    CertifiedKey::from_der(chain.clone(), key.clone_key(), provider)
        .map_err(|error| refusal(format_args!("tls_identity cannot be used: {error}")))?;
    // ureq takes a key only as PEM.
    let label = match key {
        PrivateKeyDer::Pkcs1(_) => "RSA PRIVATE KEY",
        PrivateKeyDer::Sec1(_) => "EC PRIVATE KEY",
        _ => "PRIVATE KEY",
    };
    let body = BASE64_STANDARD.encode(key.secret_der());
    let pem = format!("-----BEGIN {label}-----\n{body}\n-----END {label}-----\n");
    let key = PrivateKey::from_pem(pem.as_bytes()).map_err(refusal)?;
    let chain = Vec::from_iter(chain.iter().map(|der| Certificate::from_der(der).to_owned()));
    Ok(ClientCert::new_with_certs(&chain, key))
}

fn origin(name: &str) -> Result<Uri> {
    let host = if name.contains(':') { format!("[{name}]") } else { name.into() };
    let origin =
        ServerName::try_from(name).ok().and_then(|_| format!("https://{host}").parse().ok());
    origin.ok_or_else(|| refusal(format_args!("tls_server_name '{name}' is not a host name")))
}

/// Shakes hands with `host` as if it had another name. A proxy on the way keeps its own.
#[derive(Debug)]
struct Renaming {
    host: String,
    name: Uri,
    inner: RustlsConnector,
}

impl<T: Transport> Connector<T> for Renaming {
    type Out = <RustlsConnector as Connector<T>>::Out;

    fn connect(
        &self,
        to: &ConnectionDetails,
        inner: Option<T>,
    ) -> Result<Option<Self::Out>, Error> {
        let details = ConnectionDetails {
            uri: if to.needs_tls() && to.uri.host() == Some(&self.host) {
                &self.name
            } else {
                to.uri
            },
            addrs: to.addrs.clone(),
            current_time: to.current_time.clone(),
            run_connector: to.run_connector.clone(),
            register_shutdown: to.register_shutdown.clone(),
            ..*to
        };
        self.inner.connect(&details, inner)
    }
}
