//! Certificates that are made for one test, and the server's side of a handshake.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use rcgen::{BasicConstraints, CertificateParams, DnType, IsCa, Issuer, KeyPair};
use rustls::pki_types::PrivateKeyDer;
use rustls::server::WebPkiClientVerifier;
use rustls::{RootCertStore, ServerConfig, ServerConnection, StreamOwned};
use zuzu_runtime::prelude::*;
use zuzu_std::secure::TlsIdentity;

use crate::script::Script;

pub struct Issued {
    certificate: rcgen::Certificate,
    issuer: Issuer<'static, KeyPair>,
}

impl Issued {
    /// Without a `parent`, it signs itself.
    pub fn new(
        name: &str,
        parent: Option<&Self>,
        change: impl FnOnce(&mut CertificateParams),
    ) -> Self {
        let mut params = CertificateParams::new([name.to_owned()]).unwrap();
        params.distinguished_name.push(DnType::CommonName, name);
        params.is_ca = IsCa::ExplicitNoCa;
        change(&mut params);
        let key = KeyPair::generate().unwrap();
        let certificate = match parent {
            Some(parent) => params.signed_by(&key, &parent.issuer),
            None => params.self_signed(&key),
        };
        Self { certificate: certificate.unwrap(), issuer: Issuer::new(params, key) }
    }

    pub fn authority(
        name: &str,
        parent: Option<&Self>,
        change: impl FnOnce(&mut CertificateParams),
    ) -> Self {
        Self::new(name, parent, |params| {
            params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
            change(params);
        })
    }

    pub fn leaf(&self, host: &str) -> Self {
        Self::new(host, Some(self), |_| ())
    }

    pub fn pem(&self) -> Value {
        self.certificate.pem().into()
    }

    pub fn identity(&self) -> Value {
        TlsIdentity::CLASS
            .value()
            .run("from_pem", &[self.pem(), self.issuer.key().serialize_pem().into()])
    }

    /// It asks for a certificate from `clients`, and goes on without one.
    #[allow(deprecated, reason = "it is the provider that the library has")]
    pub fn server(&self, clients: &Self) -> Arc<ServerConfig> {
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let mut roots = RootCertStore::empty();
        roots.add(clients.certificate.der().clone()).unwrap();
        let verifier = WebPkiClientVerifier::builder_with_provider(roots.into(), provider.clone());
        let key = PrivateKeyDer::Pkcs8(self.issuer.key().serialize_der().into());
        let config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_client_cert_verifier(verifier.allow_unauthenticated().build().unwrap())
            .with_single_cert(vec![self.certificate.der().clone()], key);
        Arc::new(config.unwrap())
    }
}

pub trait Stream: Read + Write {}

impl<T: Read + Write> Stream for T {}

/// None if the client breaks off.
pub fn accept<'a>(
    config: &Arc<ServerConfig>,
    mut socket: &'a TcpStream,
) -> Option<StreamOwned<ServerConnection, &'a TcpStream>> {
    let mut session = ServerConnection::new(config.clone()).unwrap();
    session.complete_io(&mut socket).ok()?;
    Some(StreamOwned::new(session, socket))
}
