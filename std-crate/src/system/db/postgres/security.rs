//! TLS for PostgreSQL, by libpq's `sslmode` and `sslrootcert`.

use std::io;
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, ClientConnection, DigitallySignedStruct, Error, RootCertStore,
    SignatureScheme, StreamOwned,
};

use crate::system::db::attributes::Attributes;
use crate::system::{environment, tls};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

enum Roots {
    /// The certificate is not checked.
    Any,
    System,
    File(PathBuf),
}

pub struct Security {
    pub mode: Mode,
    roots: Roots,
}

impl Security {
    pub fn new(attributes: &Attributes) -> Result<Self, String> {
        let variable = |name: &str| environment::get(name).filter(|value| !value.is_empty());
        let file = attributes.text("sslrootcert").or_else(|| variable("PGSSLROOTCERT"));
        let mode = match attributes.text("sslmode").or_else(|| variable("PGSSLMODE")).as_deref() {
            Some("disable") => Mode::Disable,
            Some("allow") => Mode::Allow,
            Some("prefer") => Mode::Prefer,
            Some("require") => Mode::Require,
            Some("verify-ca") => Mode::VerifyCa,
            Some("verify-full") => Mode::VerifyFull,
            Some(_) => {
                return Err(
                    "sslmode must be disable, allow, prefer, require, verify-ca or verify-full"
                        .into(),
                );
            }
            None if file.is_some() => Mode::VerifyCa,
            None => Mode::Prefer,
        };
        let usual_file = || {
            let file = match cfg!(windows) {
                true => Path::new(&variable("APPDATA")?).join("postgresql/root.crt"),
                false => Path::new(&variable("HOME")?).join(".postgresql/root.crt"),
            };
            (mode >= Mode::Require && file.exists()).then_some(file)
        };
        let roots = match file.map(PathBuf::from).or_else(usual_file) {
            Some(file) if file == Path::new("system") => Roots::System,
            Some(file) => Roots::File(file),
            None if mode >= Mode::VerifyCa => Roots::System,
            None => Roots::Any,
        };
        Ok(Self { mode, roots })
    }

    pub fn secure(
        &self,
        host: &str,
        socket: TcpStream,
    ) -> io::Result<StreamOwned<ClientConnection, TcpStream>> {
        let roots = match &self.roots {
            Roots::Any => None,
            Roots::System => Some(tls::SYSTEM_ROOTS.clone()),
            Roots::File(file) => {
                Some(CertificateDer::pem_file_iter(file).and_then(Iterator::collect).map_err(
                    |error| io::Error::other(format!("cannot read sslrootcert: {error}")),
                )?)
            }
        };
        let provider = tls::provider();
        let verifier = Verifier {
            roots,
            // Anyone can get a certificate from a public authority, so that alone proves nothing.
            checks_name: self.mode == Mode::VerifyFull || matches!(self.roots, Roots::System),
            algorithms: provider.signature_verification_algorithms,
        };
        let config = ClientConfig::builder_with_provider(Arc::new(provider))
            .with_safe_default_protocol_versions()
            .map_err(io::Error::other)?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier))
            .with_no_client_auth();
        let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
        let connection = ClientConnection::new(Arc::new(config), name).map_err(io::Error::other)?;
        Ok(StreamOwned::new(connection, socket))
    }
}

#[derive(Debug)]
struct Verifier {
    /// Without them, the connection is private but the server may be any.
    roots: Option<Vec<CertificateDer<'static>>>,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if let Some(roots) = &self.roots {
            let (parsed, mut store) =
                (ParsedCertificate::try_from(certificate)?, RootCertStore::empty());
            store.add_parsable_certificates(roots.iter().cloned());
            let all = self.algorithms.all;
            match verify_server_cert_signed_by_trust_anchor(
                &parsed,
                &store,
                intermediates,
                now,
                all,
            ) {
                // PostgreSQL's manual has a server use a certificate that is its own authority.
                Err(Error::InvalidCertificate(CertificateError::Other(_)))
                    if roots.iter().any(|root| root == certificate) => {}
                outcome => outcome?,
            }
            if self.checks_name {
                verify_server_name(&parsed, name)?;
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        match self.roots {
            Some(_) => verify_tls12_signature(message, certificate, signed, &self.algorithms),
            None => Ok(HandshakeSignatureValid::assertion()),
        }
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        match self.roots {
            Some(_) => verify_tls13_signature(message, certificate, signed, &self.algorithms),
            None => Ok(HandshakeSignatureValid::assertion()),
        }
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
