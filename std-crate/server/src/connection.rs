//! A client's socket: noticing that the client has left or stopped reading, and closing gently.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::io;
use std::net::SocketAddr;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::Sleep;

pub struct Connection {
    stream: RefCell<TcpStream>,
    pub client: SocketAddr,
    pub server: SocketAddr,
    /// Whether a request was answered before it had all been read.
    pub is_cut_short: Cell<bool>,
}

impl Connection {
    pub fn new(stream: TcpStream, client: SocketAddr) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        let server = stream.local_addr()?;
        Ok(Self { stream: stream.into(), client, server, is_cut_short: Cell::new(false) })
    }

    /// Ready once the client is known to send no more. This makes no system call for a quiet one.
    pub fn poll_end(&self, context: &mut Context) -> Poll<()> {
        match self.stream.borrow().poll_peek(context, &mut ReadBuf::new(&mut [0])) {
            Poll::Ready(Ok(0) | Err(_)) => Poll::Ready(()),
            _ => Poll::Pending,
        }
    }

    /// Discards all that the client still sends. To close with any of it unread would reset the
    /// connection, and the client would lose its answer (RFC 9112, section 9.6).
    pub async fn drain(&self) {
        let mut space = vec![0; 16 << 10];
        let mut read = |context: &mut Context| {
            let mut buffer = ReadBuf::new(&mut space);
            let read = Pin::new(&mut *self.stream.borrow_mut()).poll_read(context, &mut buffer);
            read.map_ok(|()| buffer.filled().len())
        };
        while let Ok(1..) = poll_fn(&mut read).await {}
    }
}

/// The connection as hyper has it, which gives up on a client who has stopped reading.
pub struct Impatient {
    connection: Rc<Connection>,
    patience: Duration,
    /// Set while a write is stalled.
    deadline: Option<Pin<Box<Sleep>>>,
}

impl Impatient {
    pub fn new(connection: Rc<Connection>, patience: Duration) -> Self {
        Self { connection, patience, deadline: None }
    }
}

impl AsyncRead for Impatient {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.connection.stream.borrow_mut()).poll_read(context, buffer)
    }
}

impl AsyncWrite for Impatient {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let Self { connection, patience, deadline } = self.get_mut();
        let written = Pin::new(&mut *connection.stream.borrow_mut()).poll_write(context, bytes);
        if written.is_ready() {
            *deadline = None;
            return written;
        }
        let deadline = deadline.get_or_insert_with(|| Box::pin(tokio::time::sleep(*patience)));
        deadline.as_mut().poll(context).map(|()| Err(io::ErrorKind::TimedOut.into()))
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.connection.stream.borrow_mut()).poll_flush(context)
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.connection.stream.borrow_mut()).poll_shutdown(context)
    }
}
