//! A user agent's TLS policy.

use std::sync::{Arc, LazyLock};

use ureq::tls::{Certificate, PemItem, TlsConfig, parse_pem};
use zuzu_runtime::prelude::*;

use crate::system::arguments::Options;

/// The authorities that the operating system trusts. Only an `https` request reads them.
static SYSTEM_ROOTS: LazyLock<Vec<Certificate>> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs().certs;
    found.iter().map(|der| Certificate::from_der(der).to_owned()).collect()
});

pub struct Policy {
    verifies: bool,
    allows_tls_1_2: bool,
    /// Trusted as well as the system's.
    authorities: Vec<Certificate<'static>>,
}

impl Policy {
    /// A setting that cannot be honoured is an error, so no request is less safe than was asked.
    pub fn new(config: &Options) -> Result<Self> {
        for setting in ["tls_identity", "tls_server_name", "tls_ciphers"] {
            if config.get(setting).is_some() {
                return Err(Thrown::new(format!(
                    "std/net/http {setting} is not supported by the Rust HTTP backend"
                )));
            }
        }
        let minimum = config.text("tls_min_version")?.map(|version| version.to_lower());
        let allows_tls_1_2 = match minimum.as_ref().map(Str::as_str) {
            None | Some("tls1.2") => true,
            Some("tls1.3") => false,
            Some(_) => {
                return Err(Thrown::new(
                    "std/net/http tls_min_version must be 'tls1.2' or 'tls1.3'",
                ));
            }
        };
        let mut authorities = Vec::new();
        if let Some(bundles) = config.get("tls_ca") {
            for bundle in bundles.members().unwrap_or_else(|| vec![bundles]) {
                authorities.extend(certificates(&bundle)?);
            }
        }
        Ok(Self { verifies: config.flag("tls_verify", true)?, allows_tls_1_2, authorities })
    }

    pub fn config(&self) -> TlsConfig {
        #[allow(deprecated, reason = "aws-lc adds post-quantum keys, but is far slower to build")]
        let mut provider = rustls::crypto::ring::default_provider();
        if !self.allows_tls_1_2 {
            provider.cipher_suites.retain(|suite| suite.tls13().is_some());
        }
        TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::new(provider))
            .root_certs(SYSTEM_ROOTS.iter().chain(&self.authorities).cloned().into())
            .disable_verification(!self.verifies)
            .build()
    }
}

fn certificates(bundle: &Value) -> Result<Vec<Certificate<'static>>> {
    let mut certificates = Vec::new();
    for item in parse_pem(bundle.as_str().unwrap_or_default().as_bytes()) {
        let item =
            item.map_err(|error| Thrown::new(format!("std/net/http tls_ca failed: {error}")));
        if let PemItem::Certificate(certificate) = item? {
            certificates.push(certificate);
        }
    }
    if certificates.is_empty() {
        return Err(Thrown::new("std/net/http tls_ca expects PEM certificate text"));
    }
    Ok(certificates)
}
