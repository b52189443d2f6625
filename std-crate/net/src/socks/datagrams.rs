//! `UDPSocket`.

use std::io::{self, ErrorKind, Read};
use std::net::SocketAddr;

use rustix::event::PollFlags;
use socket2::{Domain, SockAddr, Socket, Type};
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;

use super::endpoint::{Endpoint, Place, failed, given, text_or_bytes};

const LONGEST: f64 = 65536.0;

#[library::functions]
pub mod functions {
    use super::*;

    /// A UDP socket at a host and a port. By default they are `127.0.0.1` and any free port.
    #[holds_resource]
    pub fn bind_udp(
        host: Option<&Data>,
        port: Option<&Data>,
        _raw: Option<&Data>,
    ) -> Result<UDPSocket> {
        open("bind_udp", Place::new(host, port)?, Socket::bind)
    }

    /// A UDP socket that sends to one host and port.
    #[holds_resource]
    pub fn connect_udp(host: &Data, port: &Data, _raw: Option<&Data>) -> Result<UDPSocket> {
        open("connect_udp", Place::new(Some(host), Some(port))?, Socket::connect)
    }
}

fn open(
    function: &str,
    place: Place,
    attach: fn(&Socket, &SockAddr) -> io::Result<()>,
) -> Result<UDPSocket> {
    let open = |address: SocketAddr| {
        let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
        attach(&socket, &address.into()).and_then(|()| Endpoint::new(socket))
    };
    Ok(UDPSocket::class().wrap_opaque(place.first(function, |address| Ok(open(address)))?).cast())
}

/// A socket that sends and receives datagrams.
#[library::class]
impl UDPSocket {
    /// Sends one datagram to a host and a port, or else to where it is connected. It gives the
    /// number of bytes.
    pub fn send(&self, data: &Data, host: Option<&Data>, port: Option<&Data>) -> Result<Count> {
        let (endpoint, data) = (self.endpoint()?, bytes_of(data)?);
        let send = |to: Option<SocketAddr>| {
            let sent = endpoint.when(PollFlags::OUT, |socket| match to {
                Some(to) => socket.send_to(&data, &to.into()),
                None => socket.send(&data),
            })?;
            Ok(sent.and_then(|count| count.ok_or_else(|| ErrorKind::NotConnected.into())))
        };
        let count = match given(host) {
            Some(_) => Place::new(host, port)?.first("send to", |address| send(Some(address)))?,
            None => send(None)?.map_err(failed("send"))?,
        };
        Ok(count as Count)
    }

    /// Waits for a datagram, and gives up to `length` bytes of it: as text if they are UTF-8. It
    /// gives null if the socket is closed.
    pub fn recv(
        &self,
        length: Option<&Data>,
        _raw: Option<&Data>,
    ) -> Result<Option<Either<Str, BytesRef>>> {
        let length = given(length).map_or(Ok(LONGEST), Value::to_num)?.clamp(1.0, LONGEST);
        let mut data = vec![0; length as usize];
        let count = self.endpoint()?.when(PollFlags::IN, |mut socket| socket.read(&mut data))?;
        Ok(count.map_err(failed("recv"))?.map(|count| text_or_bytes(data[..count].to_vec())))
    }

    /// The address that it is bound to, or null if it is closed.
    pub fn host(&self) -> Result<Option<Str>> {
        Ok(self.endpoint()?.host(Socket::local_addr))
    }

    /// The port that it is bound to, or null if it is closed.
    pub fn port(&self) -> Result<Option<f64>> {
        Ok(self.endpoint()?.port(Socket::local_addr))
    }

    /// Whether it has not been closed.
    pub fn is_open(&self) -> Result<bool> {
        Ok(self.endpoint()?.is_open())
    }

    /// Closes it, and gives 1 if it was open and otherwise 0.
    pub fn close(&self) -> Result<f64> {
        Ok(self.endpoint()?.close())
    }

    fn endpoint(&self) -> Result<&Endpoint> {
        self.expect_native("UDPSocket")
    }
}
