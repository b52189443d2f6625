//! Plain HTTP through a proxy.
//!
//! ureq would ask for a tunnel, which most proxies allow only to port 443. So the request is made as
//! if to the proxy itself, and the real origin is put into its first line on the way out.

use ureq::Error;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

/// Has the origin of the one request that goes through it.
#[derive(Debug)]
pub struct Forwarder(pub String);

impl<T: Transport> Connector<T> for Forwarder {
    type Out = Forwarding<T>;

    fn connect(&self, _: &ConnectionDetails, inner: Option<T>) -> Result<Option<Self::Out>, Error> {
        Ok(inner.map(|inner| Forwarding { inner, origin: Some(self.0.clone()) }))
    }
}

#[derive(Debug)]
pub struct Forwarding<T> {
    inner: T,
    /// Until it has been sent.
    origin: Option<String>,
}

impl<T: Transport> Transport for Forwarding<T> {
    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let Some(origin) = self.origin.take() else {
            return self.inner.transmit_output(amount, timeout);
        };
        let output = self.inner.buffers().output();
        let path = output[..amount].iter().position(|&byte| byte == b'/').unwrap_or(amount);
        let head = [&output[..path], origin.as_bytes(), &output[path..amount]].concat();
        head.chunks(output.len()).try_for_each(|part| {
            self.inner.buffers().output()[..part.len()].copy_from_slice(part);
            self.inner.transmit_output(part.len(), timeout)
        })
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.inner.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
