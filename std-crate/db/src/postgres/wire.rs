//! Messages to and from a PostgreSQL server.

use std::io::{self, Read, Write};

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use postgres_protocol::message::backend::{ErrorResponseBody, Message};

pub trait Stream: Read + Write {}

impl<T: Read + Write> Stream for T {}

pub struct Wire {
    /// None once it has failed, as the next message could then belong to any request.
    stream: Option<Box<dyn Stream>>,
    /// What the next `send` sends.
    pub outbox: BytesMut,
    inbox: BytesMut,
}

impl Wire {
    pub fn new(stream: Box<dyn Stream>) -> Self {
        Self { stream: Some(stream), outbox: BytesMut::new(), inbox: BytesMut::new() }
    }

    fn using<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut dyn Stream) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut stream = self.stream.take().ok_or_else(lost)?;
        let result = work(self, &mut *stream)?;
        self.stream = Some(stream);
        Ok(result)
    }

    pub fn send(&mut self) -> io::Result<()> {
        let bytes = self.outbox.split();
        self.using(|_, stream| stream.write_all(&bytes).and_then(|()| stream.flush()))
    }

    pub fn receive(&mut self) -> io::Result<Message> {
        self.using(|wire, stream| {
            loop {
                if let Some(message) = Message::parse(&mut wire.inbox)? {
                    return Ok(message);
                }
                let mut chunk = [0; 16 * 1024];
                match stream.read(&mut chunk) {
                    Ok(0) => return Err(lost()),
                    Ok(length) => wire.inbox.extend_from_slice(&chunk[..length]),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
        })
    }
}

fn lost() -> io::Error {
    io::Error::other("the connection has been lost")
}

/// Why a request has failed.
#[derive(Default)]
pub struct Failure {
    /// The SQLSTATE, if the server has refused it.
    pub code: String,
    pub message: String,
    /// The function of the server that raised it.
    pub routine: String,
}

impl Failure {
    /// The detail is left out, as it may repeat a row's values.
    pub fn of(body: &ErrorResponseBody) -> Self {
        let (mut failure, mut fields) = (Self::default(), body.fields());
        while let Ok(Some(field)) = fields.next() {
            let text = String::from_utf8_lossy(field.value_bytes()).into_owned();
            match field.type_() {
                b'C' => failure.code = text,
                b'M' => failure.message = text,
                b'R' => failure.routine = text,
                _ => {}
            }
        }
        failure
    }

    pub fn saying(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::WouldBlock => Self::saying("the server did not answer in time"),
            _ => Self::saying(error.to_string()),
        }
    }
}

impl From<Failure> for String {
    fn from(Failure { code, message, .. }: Failure) -> String {
        if code.is_empty() { message } else { format!("[{code}] {message}") }
    }
}
