//! Keeps ureq from decoding a body.
//!
//! It does so if any crate of the build asks for its `charset`, `gzip` or `brotli` feature, and no
//! setting stops it. So the headers that it goes by have other names while it reads them.

use ureq::Error;
use ureq::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use ureq::http::{HeaderMap, HeaderName};
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

/// Each alias is as long as its name.
const ALIASES: [(HeaderName, &str); 2] =
    [(CONTENT_TYPE, "content~type"), (CONTENT_ENCODING, "content~encoding")];

/// Gives the headers of a reply their own names again.
pub fn restore(headers: &mut HeaderMap) {
    for (name, alias) in ALIASES {
        for value in Vec::from_iter(headers.get_all(alias).iter().cloned()) {
            headers.append(&name, value);
        }
        headers.remove(alias);
    }
}

/// Renames the headers in what has come so far, and says whether that reaches the body.
fn disguise(input: &mut [u8]) -> bool {
    let mut is_final = None;
    for line in input.split_inclusive_mut(|&byte| byte == b'\n') {
        if matches!(&*line, b"\r\n" | b"\n") {
            if is_final.take() == Some(true) {
                return true;
            }
            continue;
        }
        let status = line.get(b"HTTP/1.1 ".len()..).unwrap_or_default();
        is_final.get_or_insert(!status.starts_with(b"1"));
        let name = line.split_mut(|&byte| byte == b':').next().unwrap_or_default();
        for (hidden, alias) in ALIASES {
            if name.eq_ignore_ascii_case(hidden.as_ref()) {
                name.copy_from_slice(alias.as_bytes());
            }
        }
    }
    false
}

/// The last connector of an agent for one request.
#[derive(Debug)]
pub struct Verbatim;

impl<T: Transport> Connector<T> for Verbatim {
    type Out = Disguising<T>;

    fn connect(&self, _: &ConnectionDetails, inner: Option<T>) -> Result<Option<Self::Out>, Error> {
        Ok(inner.map(|inner| Disguising { inner, is_in_body: false }))
    }
}

#[derive(Debug)]
pub struct Disguising<T> {
    inner: T,
    is_in_body: bool,
}

impl<T: Transport> Transport for Disguising<T> {
    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        let has_more = self.inner.await_input(timeout)?;
        if !self.is_in_body {
            // ureq leaves a head in the buffer until all of it has come.
            let buffers = self.inner.buffers();
            let mut input = buffers.input().to_vec();
            self.is_in_body = disguise(&mut input);
            buffers.input_consume(input.len());
            buffers.input_append_buf()[..input.len()].copy_from_slice(&input);
            buffers.input_appended(input.len());
        }
        Ok(has_more)
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        self.inner.transmit_output(amount, timeout)
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
