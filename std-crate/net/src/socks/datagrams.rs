//! `UDPSocket`.

use std::io::{self, ErrorKind, Read};
use std::net::SocketAddr;

use rustix::event::PollFlags;
use socket2::{Domain, SockAddr, Socket, Type};
use zuzu_runtime::function::Definition;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::bytes_of;

use super::endpoint::{Endpoint, Place, failed, given, text_or_bytes, with_address};

const LONGEST: f64 = 65536.0;

static UDP_SOCKET: Definition = Definition::lazy(|| {
    let class = ClassBuilder::new("UDPSocket")
        .method("send", send)
        .method("recv", receive)
        .method("is_open", |this, args| {
            args.exactly().and_then(|[]| Ok(endpoint(this)?.is_open().into()))
        })
        .method("close", |this, args| {
            let [] = args.exactly()?;
            Ok(endpoint(this)?.close())
        });
    with_address(class, "", |this| Ok(endpoint(this)?.ask(Socket::local_addr))).build()
});

pub fn bind_udp(args: Args) -> Result<Value> {
    let ([], [host, port, _raw]) = args.with_optional()?;
    open("bind_udp", Place::new(host, port)?, Socket::bind)
}

pub fn connect_udp(args: Args) -> Result<Value> {
    let ([host, port], [_raw]) = args.with_optional()?;
    open("connect_udp", Place::new(Some(host), Some(port))?, Socket::connect)
}

fn open(
    function: &str,
    place: Place,
    attach: fn(&Socket, &SockAddr) -> io::Result<()>,
) -> Result<Value> {
    let open = |address: SocketAddr| {
        let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
        attach(&socket, &address.into()).and_then(|()| Endpoint::new(socket))
    };
    Ok(UDP_SOCKET.class().wrap_opaque(place.first(function, |address| Ok(open(address)))?))
}

fn endpoint(this: &Value) -> Result<&Endpoint> {
    this.expect_native("UDPSocket")
}

fn send(this: &Value, args: Args) -> Result<Value> {
    let ([data], [host, port]) = args.with_optional()?;
    let (endpoint, data) = (endpoint(this)?, bytes_of(data)?);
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
    Ok((count as f64).into())
}

fn receive(this: &Value, args: Args) -> Result<Value> {
    let ([], [length, _raw]) = args.with_optional()?;
    let length = given(length).map_or(Ok(LONGEST), Value::to_num)?.clamp(1.0, LONGEST);
    let mut data = vec![0; length as usize];
    let count = endpoint(this)?.when(PollFlags::IN, |mut socket| socket.read(&mut data))?;
    Ok(count.map_err(failed("recv"))?.map(|count| text_or_bytes(data[..count].to_vec())).into())
}
