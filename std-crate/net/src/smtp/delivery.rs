//! Delivery to a server, on lettre's connection.

use std::time::Duration;

use lettre::transport::smtp::Error;
use lettre::transport::smtp::authentication::{Credentials, Mechanism};
use lettre::transport::smtp::client::{Certificate, SmtpConnection, TlsParameters};
use lettre::transport::smtp::commands::Data;
use lettre::transport::smtp::extension::{ClientId, Extension};
use lettre::transport::smtp::response::{Response, Severity};
use rustls::pki_types::CertificateDer;
use zuzu_runtime::prelude::*;
use zuzu_runtime::task::Cancellation;
use zuzu_std_core::arguments::{Options, duration};
use zuzu_std_tls as tls;
use zuzu_std_tls::issuers;

use super::letter::Letter;
use super::{Failure, Receipt, Rejection, failure, refusal};

pub const MECHANISMS: [(&str, Mechanism); 3] =
    [("plain", Mechanism::Plain), ("login", Mechanism::Login), ("xoauth2", Mechanism::Xoauth2)];

const DEFAULT_TIMEOUT: f64 = 30.0;

const DONE: Severity = Severity::PositiveCompletion;
const GO_ON: Severity = Severity::PositiveIntermediate;

/// The reply of a server that is about to hang up.
const CLOSING: u16 = 421;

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
    /// Trusted as well as the system's.
    authorities: Vec<CertificateDer<'static>>,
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
            authorities: authorities(settings)?,
            login,
            needs_all_recipients: settings.flag("reject_partial", false)?,
        })
    }

    pub fn deliver(
        &self,
        letter: &Letter,
        cancellation: &Cancellation,
    ) -> Result<Receipt, Failure> {
        let mut connection = self.connect()?;
        let outcome = self.hand_over(&mut connection, letter, cancellation);
        // The letter's fate is settled, whatever the server says to this. One that has fallen
        // silent is not waited for again.
        if outcome.as_ref().err().is_none_or(|failure| failure.code.is_some()) {
            connection.abort();
        }
        outcome
    }

    fn tls(&self) -> Result<TlsParameters, Error> {
        let mut policy = TlsParameters::builder(self.server_name.clone())
            .dangerous_accept_invalid_certs(!self.verifies)
            .dangerous_accept_invalid_hostnames(!self.verifies);
        for authority in &self.authorities {
            policy = policy.add_root_certificate(Certificate::from_der(authority.to_vec())?);
        }
        policy.build_rustls()
    }

    fn connect(&self) -> Result<SmtpConnection, Failure> {
        let tls = || self.tls().map_err(during("tls", "TLS setup"));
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
        cancellation: &Cancellation,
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
        expect(DONE, connection.command(sender), "recipient", "MAIL FROM")?;

        let (mut accepted, mut rejected) = (Vec::new(), Vec::new());
        for address in letter.to.iter().cloned() {
            let reply = connection.command(format!("RCPT TO:<{address}>\r\n"));
            if let Some((code, response)) = reply.as_ref().err().and_then(rejection) {
                rejected.push(Rejection { address, code, response });
            } else {
                expect(DONE, reply, "connection", "RCPT TO")?;
                accepted.push(address);
            }
        }
        if accepted.is_empty() {
            return Err(Failure::of_recipients("all recipients were rejected", rejected));
        } else if self.needs_all_recipients && !rejected.is_empty() {
            return Err(Failure::of_recipients("one or more recipients were rejected", rejected));
        }
        expect(GO_ON, connection.command(Data), "data", "DATA")?;
        if cancellation.is_requested() {
            return Err(failure("data", "the task was cancelled"));
        }
        let response = expect(DONE, connection.message(&letter.lines()), "data", "message DATA")?;
        Ok(Receipt { accepted, rejected, response })
    }
}

/// The code and text of a reply that refuses one recipient, and leaves the others possible.
fn rejection(error: &Error) -> Option<(u16, String)> {
    let code = error.status().map(u16::from).filter(|&code| code != CLOSING)?;
    let text = std::error::Error::source(error).map(ToString::to_string).unwrap_or_default();
    Some((code, format!("{code} {text}")))
}

/// Gives the text of the reply. lettre takes any that is not an error for the one that was due.
fn expect(
    due: Severity,
    reply: Result<Response, Error>,
    category: &str,
    step: &str,
) -> Result<String, Failure> {
    let reply = reply.map_err(during(category, step))?;
    let text = format!("{} {}", reply.code(), Vec::from_iter(reply.message()).join("\n"));
    match reply.code().severity == due {
        true => Ok(text),
        false => Err(failure(category, format_args!("{step} failed: unexpected reply {text}"))),
    }
}

/// lettre would let any certificate issue others, so only authorities are taken.
fn authorities(settings: &Options) -> Result<Vec<CertificateDer<'static>>> {
    tls::authorities(settings.get("tls_ca"))
        .filter(|all| all.iter().all(|it| issuers::may_issue(it, 0)))
        .ok_or_else(|| refusal("tls", "tls_ca expects an authority's Certificate or its PEM text"))
}

fn mechanisms(name: Option<String>) -> Result<Vec<Mechanism>> {
    let Some(name) = name else { return Ok(vec![Mechanism::Plain, Mechanism::Login]) };
    match MECHANISMS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)) {
        Some((_, mechanism)) => Ok(vec![mechanism]),
        None => Err(refusal("auth", format_args!("unsupported SMTP auth mechanism '{name}'"))),
    }
}

fn during(category: &str, step: &str) -> impl FnOnce(Error) -> Failure {
    move |error| {
        failure(category, format_args!("{step} failed: {error}"))
            .with_code(error.status().map(u16::from))
    }
}
