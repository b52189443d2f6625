//! Reaching a PostgreSQL server, and logging in.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use postgres_protocol::authentication::md5_hash;
use postgres_protocol::authentication::sasl::{ChannelBinding, SCRAM_SHA_256, ScramSha256};
use postgres_protocol::message::backend::Message;
use postgres_protocol::message::frontend;
use socket2::{SockRef, Socket};

use super::security::{Mode, Security};
use super::wire::{Failure, Stream, Wire};
use crate::attributes::Attributes;

/// The SQLSTATE of a connection that no line of `pg_hba.conf` admits.
const NOT_ADMITTED: &str = "28000";

pub struct Login {
    host: String,
    port: u16,
    user: String,
    password: Option<String>,
    /// For the session, by the names that the server has for them.
    parameters: Vec<(&'static str, String)>,
    timeout: Option<Duration>,
    security: Security,
}

impl Login {
    pub fn new(attributes: &str) -> Result<Self, String> {
        let own_keys = ["options", "application_name", "sslmode", "sslrootcert"];
        let attributes = Attributes::parse(attributes, &[], &own_keys)?;
        let given = |key| Some((key, attributes.text(key)?));
        Ok(Self {
            host: attributes.text("host").unwrap_or_else(|| "localhost".into()),
            port: attributes.number("port")?.unwrap_or(5432),
            user: (attributes.text("user").or_else(|| whoami::username().ok()))
                .ok_or("the DSN has no user")?,
            password: attributes.text("password"),
            parameters: ["database", "options", "application_name"]
                .into_iter()
                .filter_map(given)
                .collect(),
            timeout: attributes.connect_timeout()?,
            security: Security::new(&attributes)?,
        })
    }

    /// Under `allow` and `prefer`, a connection that the server does not admit is tried the other way.
    pub fn connect(&self) -> Result<Wire, Failure> {
        #[cfg(unix)]
        if self.host.starts_with('/') {
            let path = format!("{}/.s.PGSQL.{}", self.host, self.port);
            let socket = std::os::unix::net::UnixStream::connect(path)?;
            let handle = SockRef::from(&socket).try_clone()?;
            return self.within_time(&handle, || self.log_in(Box::new(socket)));
        }
        let mode = self.security.mode;
        let asks_for_tls = mode >= Mode::Prefer;
        match self.over_tcp(asks_for_tls) {
            Err(first)
                if first.code == NOT_ADMITTED && matches!(mode, Mode::Allow | Mode::Prefer) =>
            {
                self.over_tcp(!asks_for_tls)
                    .map_err(|second| if second.code == NOT_ADMITTED { first } else { second })
            }
            outcome => outcome,
        }
    }

    fn over_tcp(&self, asks_for_tls: bool) -> Result<Wire, Failure> {
        let socket = self.reach()?;
        socket.set_nodelay(true)?;
        let handle = SockRef::from(&socket).try_clone()?;
        handle.set_keepalive(true)?;
        self.within_time(&handle, || {
            self.log_in(if asks_for_tls { self.negotiate(socket)? } else { Box::new(socket) })
        })
    }

    fn reach(&self) -> io::Result<TcpStream> {
        let mut outcome = Err(io::Error::other("the host has no address"));
        for address in (&*self.host, self.port).to_socket_addrs()? {
            outcome = outcome.or_else(|_| match self.timeout {
                Some(limit) => TcpStream::connect_timeout(&address, limit),
                None => TcpStream::connect(address),
            });
        }
        outcome
    }

    /// A server that accepts a connection may still never answer.
    fn within_time(
        &self,
        socket: &Socket,
        log_in: impl FnOnce() -> Result<Wire, Failure>,
    ) -> Result<Wire, Failure> {
        socket.set_read_timeout(self.timeout)?;
        let wire = log_in()?;
        socket.set_read_timeout(None)?;
        Ok(wire)
    }

    fn negotiate(&self, mut socket: TcpStream) -> Result<Box<dyn Stream>, Failure> {
        let (mut request, mut answer) = (BytesMut::new(), [0]);
        frontend::ssl_request(&mut request);
        socket.write_all(&request)?;
        // Any byte beyond this one would be taken as if it had come through TLS.
        socket.read_exact(&mut answer)?;
        match &answer {
            b"S" => Ok(Box::new(self.security.secure(&self.host, socket)?)),
            b"N" if self.security.mode < Mode::Require => Ok(Box::new(socket)),
            b"N" => Err(Failure::saying("TLS is required, and the server does not have it")),
            _ => Err(Failure::saying("the server does not answer as PostgreSQL does")),
        }
    }

    fn log_in(&self, stream: Box<dyn Stream>) -> Result<Wire, Failure> {
        let mut wire = Wire::new(stream);
        // Before version 12, a server rounds floats unless it is asked for more digits.
        let fixed =
            [("user", &*self.user), ("client_encoding", "UTF8"), ("extra_float_digits", "3")];
        let given = self.parameters.iter().map(|(key, value)| (*key, &**value));
        frontend::startup_message(fixed.into_iter().chain(given), &mut wire.outbox)?;
        let password = || {
            let missing = || Failure::saying("the server wants a password, and the DSN has none");
            self.password.as_ref().map(String::as_bytes).ok_or_else(missing)
        };
        let out_of_order =
            || Failure::saying("the server has not proved that it knows the password");
        let mut scram = None;
        loop {
            wire.send()?;
            let (message, out) = (wire.receive()?, &mut wire.outbox);
            match message {
                Message::AuthenticationCleartextPassword => {
                    frontend::password_message(password()?, out)?
                }
                Message::AuthenticationMd5Password(body) => {
                    let hash = md5_hash(self.user.as_bytes(), password()?, body.salt());
                    frontend::password_message(hash.as_bytes(), out)?;
                }
                Message::AuthenticationSasl(body)
                    if body.mechanisms().any(|name| Ok(name == SCRAM_SHA_256))? =>
                {
                    let scram =
                        scram.insert(ScramSha256::new(password()?, ChannelBinding::unsupported()));
                    frontend::sasl_initial_response(SCRAM_SHA_256, scram.message(), out)?;
                }
                Message::AuthenticationSaslContinue(body) => {
                    let scram = scram.as_mut().ok_or_else(out_of_order)?;
                    scram.update(body.data())?;
                    frontend::sasl_response(scram.message(), out)?;
                }
                Message::AuthenticationSaslFinal(body) => {
                    scram.take().ok_or_else(out_of_order)?.finish(body.data())?;
                }
                Message::ErrorResponse(body) => return Err(Failure::of(&body)),
                Message::ReadyForQuery(_) if scram.is_some() => return Err(out_of_order()),
                Message::ReadyForQuery(_) => return Ok(wire),
                Message::AuthenticationOk
                | Message::BackendKeyData(_)
                | Message::NoticeResponse(_)
                | Message::ParameterStatus(_) => {}
                _ => {
                    return Err(Failure::saying(
                        "the server wants a way of logging in other than a password",
                    ));
                }
            }
        }
    }
}
