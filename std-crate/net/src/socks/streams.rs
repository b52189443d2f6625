//! `TCPSocket` and `UnixSocket`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use rustix::event::PollFlags;
use socket2::{Domain, SockAddr, Socket, Type};
use zuzu_runtime::function::Definition;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::bytes_of;

use super::endpoint::{
    Endpoint, Place, aside, failed, file_address, given, text_or_bytes, with_address,
};

const DEFAULT_READ: f64 = 4096.0;
/// A peer must not be able to fill memory with a line that never ends.
const LONGEST_LINE: usize = 64 << 20;

pub static TCP_SOCKET: Definition = Definition::lazy(|| {
    let peer = |this: &Value| Ok(stream(this)?.endpoint.ask(Socket::peer_addr));
    with_address(stream_class("TCPSocket"), "peer_", peer).build()
});
pub static UNIX_SOCKET: Definition = Definition::lazy(|| stream_class("UnixSocket").build());

pub struct Stream {
    endpoint: Endpoint,
    /// Received, but not yet read by the script.
    pending: RefCell<VecDeque<u8>>,
    is_raw: bool,
}

pub fn connect_tcp(args: Args) -> Result<Value> {
    let ([host, port], [raw]) = args.with_optional()?;
    let is_raw = raw.map_or(Ok(false), Value::is_true)?;
    let connect = |address: std::net::SocketAddr| Stream::connect(address.into(), is_raw);
    Ok(TCP_SOCKET
        .class()
        .wrap_opaque(Place::new(Some(host), Some(port))?.first("connect_tcp", connect)?))
}

pub fn connect_unix(args: Args) -> Result<Value> {
    let ([path], [raw]) = args.with_optional()?;
    let (path, is_raw) = (path.render()?, raw.map_or(Ok(false), Value::is_true)?);
    let stream = Stream::connect(file_address("connect_unix", &path)?, is_raw)?;
    Ok(UNIX_SOCKET.class().wrap_opaque(stream.map_err(failed(format!("connect_unix {path}")))?))
}

impl Stream {
    pub fn new(socket: Socket, is_raw: bool) -> io::Result<Self> {
        Ok(Self { endpoint: Endpoint::new(socket)?, pending: RefCell::default(), is_raw })
    }

    fn connect(address: SockAddr, is_raw: bool) -> Result<io::Result<Self>> {
        let domain: Domain = address.domain();
        let socket = aside(move |_| {
            let socket = Socket::new(domain, Type::STREAM, None)?;
            socket.connect(&address).map(|()| socket)
        })?;
        Ok(socket.and_then(|socket| Self::new(socket, is_raw)))
    }

    /// Waits for more, and tells whether any came.
    fn receive(&self) -> Result<bool> {
        let mut chunk = vec![0; 16 << 10];
        let count = self.endpoint.when(PollFlags::IN, |mut socket| socket.read(&mut chunk))?;
        let count = count.map_err(failed("socket read"))?.unwrap_or(0);
        self.pending.borrow_mut().extend(&chunk[..count]);
        Ok(count > 0)
    }

    /// Up to `count` of the pending bytes, or null if there are none.
    fn take(&self, count: usize) -> Value {
        let mut pending = self.pending.borrow_mut();
        let count = count.min(pending.len());
        match Vec::from_iter(pending.drain(..count)) {
            data if data.is_empty() => Value::NULL,
            data if self.is_raw => Value::bytes(data),
            data => text_or_bytes(data),
        }
    }

    fn read(&self, most: usize) -> Result<Value> {
        loop {
            let count = self.readable(most);
            if count > 0 {
                return Ok(self.take(count));
            } else if !self.receive()? {
                return Ok(self.take(most));
            }
        }
    }

    /// How many pending bytes a read should give. Text is not cut in the middle of a character.
    fn readable(&self, most: usize) -> usize {
        let mut pending = self.pending.borrow_mut();
        let all = &*pending.make_contiguous();
        let wanted = &all[..most.min(all.len())];
        match std::str::from_utf8(wanted) {
            Err(cut) if !self.is_raw && cut.error_len().is_none() => match cut.valid_up_to() {
                0 => Some(wanted[0].leading_ones() as usize)
                    .filter(|&it| it <= all.len())
                    .unwrap_or(0),
                whole => whole,
            },
            _ => wanted.len(),
        }
    }

    fn next_line(&self) -> Result<Value> {
        let mut searched = 0;
        loop {
            let pending = self.pending.borrow();
            let start = searched.min(pending.len());
            let end = pending.range(start..).position(|&byte| byte == b'\n');
            searched = pending.len();
            drop(pending);
            if let Some(end) = end {
                return Ok(self.take(start + end + 1));
            } else if searched > LONGEST_LINE {
                return Err(Thrown::new("socket read failed: a line is longer than 64 MiB"));
            } else if !self.receive()? {
                return Ok(self.take(usize::MAX));
            }
        }
    }

    fn write(&self, mut data: &[u8]) -> Result<()> {
        while !data.is_empty() {
            let count = self.endpoint.when(PollFlags::OUT, |mut socket| socket.write(data))?;
            let count = count.and_then(|count| count.ok_or_else(|| ErrorKind::NotConnected.into()));
            data = &data[count.map_err(failed("socket write"))?..];
        }
        Ok(())
    }
}

fn stream(this: &Value) -> Result<&Stream> {
    this.expect_native("socket")
}

fn stream_class(name: &str) -> ClassBuilder {
    let writer = |end: &'static str| {
        move |this: &Value, args: Args| {
            args.expect(0, usize::MAX)?;
            let parts = args.positional().iter().map(|part| bytes_of(part));
            let mut data = parts.collect::<Result<Vec<_>>>()?.concat();
            data.extend(end.as_bytes());
            stream(this)?.write(&data).map(|()| Value::NULL)
        }
    };
    ClassBuilder::new(name)
        .method("write", |this, args| {
            let [data] = args.exactly()?;
            let data = bytes_of(data)?;
            stream(this)?.write(&data).map(|()| (data.len() as f64).into())
        })
        .method("print", writer(""))
        .method("say", writer("\n"))
        .method("read", |this, args| {
            let ([], [length]) = args.with_optional()?;
            stream(this)?
                .read(given(length).map_or(Ok(DEFAULT_READ), Value::to_num)?.max(1.0) as usize)
        })
        .method("next_line", |this, args| args.exactly().and_then(|[]| stream(this)?.next_line()))
        .method("each_line", |this, args| {
            let [callback] = args.exactly()?;
            while let Some(line) = given(Some(&stream(this)?.next_line()?)) {
                callback.invoke(&[line])?;
            }
            Ok(this.clone())
        })
        .method("is_open", |this, args| {
            args.exactly().and_then(|[]| Ok(stream(this)?.endpoint.is_open().into()))
        })
        .method("close", |this, args| {
            let ([], stream) = (args.exactly()?, stream(this)?);
            stream.pending.take();
            Ok(stream.endpoint.close())
        })
}
