//! Certificates and keys, as `std/secure` makes them and the network clients use them.

#![forbid(unsafe_code)]

pub mod issuers;
pub mod trust;

use std::sync::LazyLock;

use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use zuzu_runtime::prelude::*;

zuzu_sources::hand_over!("std-crate/tls");

/// The authorities that the operating system trusts.
pub static SYSTEM_ROOTS: LazyLock<Vec<CertificateDer<'static>>> =
    LazyLock::new(|| rustls_native_certs::load_native_certs().certs);

/// What a `TlsIdentity` holds. The chain is never empty.
pub struct Identity {
    pub chain: Vec<CertificateDer<'static>>,
    pub key: PrivateKeyDer<'static>,
}

#[allow(deprecated, reason = "aws-lc adds post-quantum keys, but is far slower to build")]
pub fn provider() -> CryptoProvider {
    rustls::crypto::ring::default_provider()
}

/// The certificates in PEM text, if it has any and is not damaged.
pub fn certificates_in(text: &str) -> Option<Vec<CertificateDer<'static>>> {
    let all = CertificateDer::pem_slice_iter(text.as_bytes()).collect::<Result<Vec<_>, _>>();
    all.ok().filter(|all| !all.is_empty())
}

/// Reads a setting that is a `Certificate`, PEM text, an Array of those, or not given.
pub fn authorities(setting: Option<Value>) -> Option<Vec<CertificateDer<'static>>> {
    let mut all = Vec::new();
    for item in setting.into_iter().flat_map(|it| it.members().unwrap_or_else(|| vec![it])) {
        match item.native::<CertificateDer>() {
            Some(certificate) => all.push(certificate.clone()),
            None => all.extend(certificates_in(item.as_str()?)?),
        }
    }
    Some(all)
}
