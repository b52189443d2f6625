//! Reaching a MySQL server, with TLS if it has that.

use std::path::PathBuf;

use mysql::{Conn, DriverError, Error, OptsBuilder, SslOpts};

use crate::attributes::Attributes;

/// Text is always UTF-8, so the last two change nothing.
const KEYS: [&str; 6] =
    ["socket", "ssl", "ssl_ca_file", "ssl_verify_server_cert", "enable_utf8", "enable_utf8mb4"];

pub struct Login {
    options: OptsBuilder,
    tls: Option<SslOpts>,
    needs_tls: bool,
}

impl Login {
    pub fn new(attributes: &str) -> Result<Self, String> {
        let attributes = Attributes::parse(attributes, &["mysql_", "mariadb_"], &KEYS)?;
        let options = OptsBuilder::new()
            .ip_or_hostname(attributes.text("host").or_else(|| Some("localhost".into())))
            .tcp_port(attributes.number("port")?.unwrap_or(3306))
            .socket(attributes.text("socket"))
            .db_name(attributes.text("database"))
            .user(attributes.text("user"))
            .pass(attributes.text("password"))
            .prefer_socket(false)
            // The driver keeps statements itself, so that it can forget them.
            .stmt_cache_size(0)
            .tcp_connect_timeout(attributes.connect_timeout()?);
        let flag = |key| attributes.text(key).map(|value| value != "0");
        let (ssl, verifies) = (flag("ssl"), flag("ssl_verify_server_cert"));
        let roots = attributes.text("ssl_ca_file").map(PathBuf::from);
        let needs_tls = ssl.unwrap_or(roots.is_some() || verifies == Some(true));
        let checks_name = verifies.unwrap_or(needs_tls);
        let tls = SslOpts::default()
            .with_danger_accept_invalid_certs(!checks_name && roots.is_none())
            .with_danger_skip_domain_validation(!checks_name)
            .with_root_cert_path(roots);
        Ok(Self { options, tls: (ssl != Some(false)).then_some(tls), needs_tls })
    }

    pub fn connect(self) -> mysql::Result<Conn> {
        match Conn::new(self.options.clone().ssl_opts(self.tls)) {
            Err(Error::DriverError(DriverError::TlsNotSupported)) if !self.needs_tls => {
                Conn::new(self.options)
            }
            outcome => outcome,
        }
    }
}
