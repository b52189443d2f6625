//! Delivery to a server, on lettre's connection.

use std::time::Duration;

use lettre::transport::smtp::Error;
use lettre::transport::smtp::authentication::{Credentials, Mechanism};
use lettre::transport::smtp::client::{SmtpConnection, TlsParameters};
use lettre::transport::smtp::commands::Data;
use lettre::transport::smtp::extension::{ClientId, Extension};
use zuzu_runtime::prelude::*;

use super::letter::Letter;
use super::{Failure, Receipt, failure, refusal};
use crate::system::arguments::{Options, duration};

pub const MECHANISMS: [(&str, Mechanism); 3] =
    [("plain", Mechanism::Plain), ("login", Mechanism::Login), ("xoauth2", Mechanism::Xoauth2)];

const DEFAULT_TIMEOUT: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
enum Secrecy {
    None,
    FromTheStart,
    StartTls,
}

pub struct Smtp {
    host: String,
    port: u16,
    timeout: Option<Duration>,
    secrecy: Secrecy,
    server_name: String,
    verifies: bool,
    /// With the mechanisms that may be used, best first.
    login: Option<(Credentials, Vec<Mechanism>)>,
    needs_all_recipients: bool,
}

impl Smtp {
    pub fn new(settings: &Options) -> Result<Self> {
        let text = |name| settings.text(name).map(|text| text.map(|text| text.to_string()));
        let is_submission = settings.flag("submission", false)?;
        let secrecy =
            match (settings.flag("tls", false)?, settings.flag("starttls", is_submission)?) {
                (true, _) => Secrecy::FromTheStart,
                (false, true) => Secrecy::StartTls,
                (false, false) => Secrecy::None,
            };
        let port = settings.number("port")?.unwrap_or(if is_submission { 587.0 } else { 25.0 });
        if f64::from(port as u16) != port {
            return Err(refusal("connection", format_args!("{port} is not a port number")));
        }
        let login = match (text("username")?, text("password")?, text("auth")?) {
            (None, None, None) => None,
            _ if secrecy == Secrecy::None && !settings.flag("allow_insecure_auth", false)? => {
                let complaint =
                    "SMTP authentication without TLS requires allow_insecure_auth: true";
                return Err(refusal("auth", complaint));
            }
            (name, password, mechanism) => {
                let credentials =
                    Credentials::new(name.unwrap_or_default(), password.unwrap_or_default());
                Some((credentials, mechanisms(mechanism)?))
            }
        };
        let host = text("host")?.unwrap_or_else(|| "localhost".into());
        Ok(Self {
            server_name: text("tls_server_name")?.unwrap_or_else(|| host.clone()),
            host,
            port: port as u16,
            timeout: duration(settings.number("timeout")?.unwrap_or(DEFAULT_TIMEOUT)),
            secrecy,
            verifies: settings.flag("tls_verify", true)?,
            login,
            needs_all_recipients: settings.flag("reject_partial", false)?,
        })
    }

    pub fn deliver(&self, letter: &Letter) -> Result<Receipt, Failure> {
        let mut connection = self.connect()?;
        let outcome = self.hand_over(&mut connection, letter);
        // The letter's fate is settled, whatever the server says to this.
        let _ = connection.quit();
        outcome
    }

    fn connect(&self) -> Result<SmtpConnection, Failure> {
        let tls = || {
            let policy = TlsParameters::builder(self.server_name.clone());
            policy
                .dangerous_accept_invalid_certs(!self.verifies)
                .build_rustls()
                .map_err(during("tls", "TLS setup"))
        };
        let (address, hello) = ((self.host.as_str(), self.port), ClientId::default());
        let at_once = (self.secrecy == Secrecy::FromTheStart).then(tls).transpose()?;
        let mut connection =
            SmtpConnection::connect(address, self.timeout, &hello, at_once.as_ref(), None)
                .map_err(during(
                    "connection",
                    &format!("connecting to {}:{}", self.host, self.port),
                ))?;
        if self.secrecy == Secrecy::StartTls {
            connection.starttls(&tls()?, &hello).map_err(during("tls", "STARTTLS"))?;
        }
        if let Some((credentials, mechanisms)) = &self.login {
            connection.auth(mechanisms, credentials).map_err(during("auth", "AUTH"))?;
        }
        Ok(connection)
    }

    fn hand_over(
        &self,
        connection: &mut SmtpConnection,
        letter: &Letter,
    ) -> Result<Receipt, Failure> {
        let offers = |extension| connection.server_info().supports_feature(extension);
        let needs_utf8 = !letter.to.iter().chain([&letter.from]).all(|address| address.is_ascii());
        if needs_utf8 && !offers(Extension::SmtpUtfEight) {
            return Err(failure("unsupported", "SMTPUTF8 was requested but not advertised"));
        }
        let utf8 = if needs_utf8 { " SMTPUTF8" } else { "" };
        let is_8_bit = !letter.text.is_ascii() && offers(Extension::EightBitMime);
        let body = if is_8_bit { " BODY=8BITMIME" } else { "" };
        let sender = format!("MAIL FROM:<{}>{utf8}{body}\r\n", letter.from);
        connection.command(sender).map_err(during("recipient", "MAIL FROM"))?;

        let (mut accepted, mut rejected) = (Vec::new(), Vec::new());
        for address in &letter.to {
            match connection.command(format!("RCPT TO:<{address}>\r\n")) {
                Ok(_) => accepted.push(address.clone()),
                Err(refusal) if refusal.status().is_some() => rejected.push(address.clone()),
                Err(error) => return Err(during("connection", "RCPT TO")(error)),
            }
        }
        if accepted.is_empty() {
            return Err(failure("recipient", "all recipients were rejected"));
        } else if self.needs_all_recipients && !rejected.is_empty() {
            return Err(failure("recipient", "one or more recipients were rejected"));
        }
        connection.command(Data).map_err(during("data", "DATA"))?;
        let reply = connection.message(&letter.text).map_err(during("data", "message DATA"))?;
        let response = format!("{} {}", reply.code(), Vec::from_iter(reply.message()).join("\n"));
        Ok(Receipt { accepted, rejected, response })
    }
}

fn mechanisms(name: Option<String>) -> Result<Vec<Mechanism>> {
    let Some(name) = name else { return Ok(vec![Mechanism::Plain, Mechanism::Login]) };
    match MECHANISMS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)) {
        Some((_, mechanism)) => Ok(vec![mechanism]),
        None => Err(refusal("auth", format_args!("unsupported SMTP auth mechanism '{name}'"))),
    }
}

fn during(category: &str, step: &str) -> impl FnOnce(Error) -> Failure {
    move |error| failure(category, format_args!("{step} failed: {error}"))
}
