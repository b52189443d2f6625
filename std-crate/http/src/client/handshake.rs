//! TLS under ureq, whose own connector has one name and identity for all peers, and takes no verifier.

use std::io::{Read, Write};

use rustls::{ClientConnection, StreamOwned};
use ureq::Error;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, Either, LazyBuffers, NextTimeout, Transport,
    TransportAdapter,
};

use super::tls::{Policy, Server};

#[derive(Debug)]
pub struct Handshake {
    pub policy: Policy,
    /// None if the request is handed to a proxy.
    pub server: Option<Server>,
}

impl<T: Transport> Connector<T> for Handshake {
    type Out = Either<T, Secured>;

    fn connect(
        &self,
        to: &ConnectionDetails,
        inner: Option<T>,
    ) -> Result<Option<Self::Out>, Error> {
        let inner = match inner {
            Some(inner) if to.needs_tls() => inner,
            plain => return Ok(plain.map(Either::A)),
        };
        let mut session = self.policy.session(to.uri, self.server.as_ref())?;
        let mut socket = TransportAdapter::new(inner.boxed(), to.current_time.clone());
        socket.set_timeout(to.timeout);
        session.complete_io(&mut socket)?;
        let buffers =
            LazyBuffers::new(to.config.input_buffer_size(), to.config.output_buffer_size());
        Ok(Some(Either::B(Secured { buffers, stream: StreamOwned::new(session, socket) })))
    }
}

pub struct Secured {
    buffers: LazyBuffers,
    stream: StreamOwned<ClientConnection, TransportAdapter>,
}

impl std::fmt::Debug for Secured {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("Secured")
    }
}

impl Transport for Secured {
    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        self.stream.sock.set_timeout(timeout);
        self.stream.write_all(&self.buffers.output()[..amount])?;
        Ok(self.stream.flush()?)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.stream.sock.set_timeout(timeout);
        let amount = self.stream.read(self.buffers.input_append_buf())?;
        self.buffers.input_appended(amount);
        Ok(amount > 0)
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn is_open(&mut self) -> bool {
        self.stream.sock.get_mut().is_open()
    }

    fn is_tls(&self) -> bool {
        true
    }
}
