//! `TCPSocket` and `UnixSocket`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::net::SocketAddr;

use rustix::event::PollFlags;
use socket2::{Domain, SockAddr, Socket, Type};
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;

use super::endpoint::{Endpoint, Place, aside, failed, file_address, given, text_or_bytes};

const DEFAULT_READ: f64 = 4096.0;
/// A peer must not be able to fill memory with a line that never ends.
const LONGEST_LINE: usize = 64 << 20;

pub struct Stream {
    endpoint: Endpoint,
    /// Received, but not yet read by the script.
    pending: RefCell<VecDeque<u8>>,
    is_raw: bool,
}

#[library::functions]
pub mod functions {
    use super::*;

    /// A connection to a host and a port, which gives only bytes if it is `raw`.
    #[holds_resource]
    pub fn connect_tcp(host: &Data, port: &Data, raw: Option<bool>) -> Result<TCPSocket> {
        let connect = |address: SocketAddr| Stream::connect(address.into(), raw.unwrap_or(false));
        let stream = Place::new(Some(host), Some(port))?.first("connect_tcp", connect)?;
        Ok(TCPSocket::class().wrap_opaque(stream).cast())
    }

    /// A connection to a socket file, which gives only bytes if it is `raw`.
    #[holds_resource]
    pub fn connect_unix(path: &Str, raw: Option<bool>) -> Result<UnixSocket> {
        let stream = Stream::connect(file_address("connect_unix", path)?, raw.unwrap_or(false))?;
        let stream = stream.map_err(failed(format!("connect_unix {path}")))?;
        Ok(UnixSocket::class().wrap_opaque(stream).cast())
    }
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

    /// Up to `count` of the pending bytes, if there are any.
    fn take(&self, count: usize) -> Option<Value> {
        let mut pending = self.pending.borrow_mut();
        let count = count.min(pending.len());
        match Vec::from_iter(pending.drain(..count)) {
            data if data.is_empty() => None,
            data if self.is_raw => Some(Value::bytes(data)),
            data => Some(text_or_bytes(data)),
        }
    }

    fn read(&self, most: usize) -> Result<Option<Value>> {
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

    fn next_line(&self) -> Result<Option<Value>> {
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

    fn print(&self, values: &[&Data], ending: &str) -> Result<()> {
        let parts = values.iter().map(|value| bytes_of(value));
        let mut data = parts.collect::<Result<Vec<_>>>()?.concat();
        data.extend(ending.as_bytes());
        self.write(&data)
    }
}

fn stream(this: &Value) -> Result<&Stream> {
    this.expect_native("socket")
}

/// One end of a TCP connection.
#[library::class(parts(STREAMING))]
impl TCPSocket {
    /// The address of the other end, or null if it is closed.
    pub fn peer_host(&self) -> Result<Option<Str>> {
        Ok(stream(self)?.endpoint.host(Socket::peer_addr))
    }

    /// The port of the other end, or null if it is closed.
    pub fn peer_port(&self) -> Result<Option<f64>> {
        Ok(stream(self)?.endpoint.port(Socket::peer_addr))
    }
}

/// One end of a connection through a socket file.
#[library::class(parts(STREAMING))]
impl UnixSocket {}

macro_rules! streams {
    ($($class:ident),*) => {$(
        #[library::methods(STREAMING)]
        impl $class {
            /// Sends text or bytes, and gives the number of bytes.
            pub fn write(&self, data: &Data) -> Result<Count> {
                let data = bytes_of(data)?;
                stream(self)?.write(&data).map(|()| data.len() as Count)
            }

            /// Sends the text of each value, and the bytes of a BinaryString.
            pub fn print(&self, values: &[&Data]) -> Result<()> {
                stream(self)?.print(values, "")
            }

            /// The same as `print`, and then a line feed.
            pub fn say(&self, values: &[&Data]) -> Result<()> {
                stream(self)?.print(values, "\n")
            }

            /// Waits for up to `length` bytes, or else 4096, and gives null at the end. They are
            /// text if they are UTF-8 and the socket is not raw.
            pub fn read(&self, length: Option<&Data>) -> Result<Option<Either<Str, BytesRef>>> {
                let most = given(length).map_or(Ok(DEFAULT_READ), Value::to_num)?;
                stream(self)?.read(most.max(1.0) as usize)
            }

            /// Waits for a line, and gives it with its ending. At the end it gives null.
            pub fn next_line(&self) -> Result<Option<Either<Str, BytesRef>>> {
                stream(self)?.next_line()
            }

            /// Calls `callback` with each line, until the connection ends.
            pub fn each_line(&self, callback: Callback<Either<Str, BytesRef>>) -> Result<&Self> {
                while let Some(line) = self.next_line()? {
                    callback.call(line)?;
                }
                Ok(self)
            }

            /// Whether this end has not been closed.
            pub fn is_open(&self) -> Result<bool> {
                Ok(stream(self)?.endpoint.is_open())
            }

            /// Closes it, and gives 1 if it was open and otherwise 0.
            pub fn close(&self) -> Result<f64> {
                let stream = stream(self)?;
                stream.pending.take();
                Ok(stream.endpoint.close())
            }
        }
    )*};
}

streams!(TCPSocket, UnixSocket);
