//! What all sockets share: addresses, and waiting.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::rc::Rc;
use std::sync::{Arc, Weak};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use socket2::{SockAddr, Socket};
use zuzu_runtime::prelude::*;
use zuzu_runtime::task::Cancellation;

/// How soon a wait notices that its task was cancelled or its socket closed.
const SLICE: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };

type End = fn(&Socket) -> io::Result<SockAddr>;

/// A socket that never blocks, until it is closed.
pub struct Endpoint(RefCell<Option<Arc<Socket>>>);

impl Endpoint {
    pub fn new(socket: Socket) -> io::Result<Self> {
        socket.set_nonblocking(true)?;
        Ok(Self(RefCell::new(Some(Arc::new(socket)))))
    }

    pub fn is_open(&self) -> bool {
        self.0.borrow().is_some()
    }

    /// Gives what the interpreters do: 1 if it was open, and otherwise 0.
    pub fn close(&self) -> f64 {
        self.0.take().is_some().into()
    }

    /// The host of one `end` of the socket, if it is open and has one.
    pub fn host(&self, end: End) -> Option<Str> {
        Some(self.address(end)?.ip().to_string().into())
    }

    pub fn port(&self, end: End) -> Option<f64> {
        Some(self.address(end)?.port().into())
    }

    fn address(&self, end: End) -> Option<SocketAddr> {
        end(self.0.borrow().as_deref()?).ok()?.as_socket()
    }

    /// Tries `action` until it would not block. There is no result if the socket is closed.
    pub fn when<T>(
        &self,
        readiness: PollFlags,
        mut action: impl FnMut(&Socket) -> io::Result<T>,
    ) -> Result<io::Result<Option<T>>> {
        loop {
            let Some(socket) = self.0.borrow().clone() else { return Ok(Ok(None)) };
            match action(&socket) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                outcome => return Ok(outcome.map(Some)),
            }
            let watched = Arc::downgrade(&socket);
            drop(socket);
            aside(move |cancellation| watch(&watched, readiness, cancellation))?;
        }
    }
}

fn watch(socket: &Weak<Socket>, readiness: PollFlags, cancellation: &Cancellation) {
    while let Some(socket) = socket.upgrade().filter(|_| !cancellation.is_requested()) {
        if poll(&mut [PollFd::new(&socket, readiness)], Some(&SLICE)) != Ok(0) {
            return;
        }
    }
}

/// Does something slow on another thread, while the other tasks run.
pub fn aside<T: Send + 'static>(
    job: impl FnOnce(&Cancellation) -> T + Send + 'static,
) -> Result<T> {
    let result = Rc::new(Cell::new(None));
    let slot = Rc::clone(&result);
    task::wait(&task::blocking(job, move |outcome| {
        slot.set(Some(outcome));
        Ok(Value::NULL)
    }))?;
    result.take().ok_or_else(|| Thrown::new("a wait for a socket ended with no result"))
}

pub fn failed(what: impl Display) -> impl FnOnce(io::Error) -> Thrown {
    move |error| Thrown::new(format!("{what} failed: {error}"))
}

/// A host and a port, as a script gives them.
pub struct Place(String, u16);

impl Place {
    /// Without a host, it is this machine alone. Without a port, the system chooses one.
    pub fn new(host: Option<&Value>, port: Option<&Value>) -> Result<Self> {
        let host = given(host).map_or(Ok("127.0.0.1".into()), Value::render)?;
        let number = given(port).map_or(Ok(0.0), Value::to_num)?;
        match number as u16 {
            port if f64::from(port) == number => Ok(Self(host.to_string(), port)),
            _ => Err(Thrown::new(format!("{number} is not a port number"))),
        }
    }

    /// What `action` gives for the first of its addresses that it does not fail on.
    pub fn first<T>(
        &self,
        function: &str,
        mut action: impl FnMut(SocketAddr) -> Result<io::Result<T>>,
    ) -> Result<T> {
        let (host, port) = (self.0.clone(), self.1);
        let failure = || failed(format!("{function} {}:{port}", self.0));
        let addresses = match host.parse::<IpAddr>() {
            Ok(address) => vec![(address, port).into()],
            Err(_) => aside(move |_| (host, port).to_socket_addrs())?.map_err(failure())?.collect(),
        };
        let mut last = ErrorKind::AddrNotAvailable.into();
        for address in addresses {
            match action(address)? {
                Ok(result) => return Ok(result),
                Err(error) => last = error,
            }
        }
        Err(failure()(last))
    }
}

pub fn given(argument: Option<&Value>) -> Option<&Value> {
    argument.filter(|value| !value.is_null())
}

/// The address of a Unix socket, which is a file.
pub fn file_address(function: &str, path: &Str) -> Result<SockAddr> {
    if program::is_denied("fs") {
        return Err(Thrown::new(format!("{function} is denied by runtime policy")));
    }
    SockAddr::unix(path.as_str()).map_err(failed(format!("{function} {path}")))
}

/// Text if it is UTF-8, and otherwise bytes, so that nothing is lost.
pub fn text_or_bytes(data: Vec<u8>) -> Value {
    String::from_utf8(data).map_or_else(|error| Value::bytes(error.into_bytes()), Value::from)
}
