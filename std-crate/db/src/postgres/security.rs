//! TLS for PostgreSQL, by libpq's `sslmode` and `sslrootcert`.

use std::io;
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName};
use rustls::{ClientConfig, ClientConnection, StreamOwned};
use zuzu_std_core::environment;
use zuzu_std_tls as tls;
use zuzu_std_tls::trust::{self, Trust};

use crate::attributes::Attributes;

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
            // Anyone can get a certificate from a public authority, so that alone proves nothing.
            Roots::System => Some(trust::Roots {
                system: &tls::SYSTEM_ROOTS,
                given: Vec::new(),
                checks_name: true,
            }),
            Roots::File(file) => {
                let given = CertificateDer::pem_file_iter(file).and_then(Iterator::collect);
                let given = given.map_err(|error| {
                    io::Error::other(format!("cannot read sslrootcert: {error}"))
                })?;
                Some(trust::Roots {
                    system: &[],
                    given,
                    checks_name: self.mode == Mode::VerifyFull,
                })
            }
        };
        let provider = tls::provider();
        let verifier = Trust::new(roots, &provider);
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
