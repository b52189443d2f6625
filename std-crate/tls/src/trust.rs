//! Which servers' certificates are believed.

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{self, CryptoProvider, WebPkiSupportedAlgorithms};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};

use crate::issuers;

type Certificates = [CertificateDer<'static>];

/// The certificates that a server's must lead to.
#[derive(Debug)]
pub struct Roots {
    pub system: &'static Certificates,
    /// One of these that is no authority vouches for itself alone.
    pub given: Vec<CertificateDer<'static>>,
    pub checks_name: bool,
}

#[derive(Debug)]
pub struct Trust {
    /// Without them, the connection is private but the server may be any.
    roots: Option<Roots>,
    algorithms: WebPkiSupportedAlgorithms,
}

impl Trust {
    pub fn new(roots: Option<Roots>, provider: &CryptoProvider) -> Self {
        Self { roots, algorithms: provider.signature_verification_algorithms }
    }
}

impl ServerCertVerifier for Trust {
    fn verify_server_cert(
        &self,
        leaf: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let Some(Roots { system, given, checks_name }) = &self.roots else {
            return Ok(ServerCertVerified::assertion());
        };
        let usable = given.iter().filter(|it| *it == leaf || issuers::may_issue(it, 0));
        let mut store = RootCertStore::empty();
        store.add_parsable_certificates(system.iter().chain(usable).map(|root| root[..].into()));
        let (parsed, all) = (ParsedCertificate::try_from(leaf)?, self.algorithms.all);
        match verify_server_cert_signed_by_trust_anchor(&parsed, &store, intermediates, now, all) {
            // `openssl req -x509` makes a server's certificate its own authority, which webpki refuses.
            Err(Error::InvalidCertificate(CertificateError::Other(_)))
                if given.iter().any(|root| root == leaf) => {}
            outcome => outcome?,
        }
        if *checks_name {
            verify_server_name(&parsed, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        signer: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        match self.roots {
            Some(_) => crypto::verify_tls12_signature(message, signer, signature, &self.algorithms),
            None => Ok(HandshakeSignatureValid::assertion()),
        }
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        signer: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        match self.roots {
            Some(_) => crypto::verify_tls13_signature(message, signer, signature, &self.algorithms),
            None => Ok(HandshakeSignatureValid::assertion()),
        }
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
