//! `TCPServer` and `UnixServer`.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;

use rustix::event::PollFlags;
use socket2::{Domain, SockAddr, Socket, Type};
use zuzu_std_core::prelude::*;

use super::endpoint::{Endpoint, Place, failed, file_address, given};
use super::streams::{Stream, TCPSocket, UnixSocket};

const DEFAULT_BACKLOG: f64 = 128.0;

struct Server {
    endpoint: Endpoint,
    /// That of a Unix socket, which is removed with it.
    file: Option<Str>,
}

impl Server {
    fn listen(address: &SockAddr, backlog: f64, file: Option<Str>) -> io::Result<Self> {
        let socket = Socket::new(address.domain(), Type::STREAM, None)?;
        socket.set_reuse_address(cfg!(unix) && file.is_none())?;
        socket.bind(address)?;
        socket.listen(backlog as i32)?;
        Ok(Self { endpoint: Endpoint::new(socket)?, file })
    }

    fn accept(&self, is_raw: bool) -> Result<Option<Stream>> {
        let accept = |socket: &Socket| Stream::new(socket.accept()?.0, is_raw);
        self.endpoint.when(PollFlags::IN, accept)?.map_err(failed("accept"))
    }

    fn close(&self) -> f64 {
        if let Some(file) = self.file.as_ref().filter(|_| self.endpoint.is_open()) {
            // It may have gone already, with its folder.
            let _ = std::fs::remove_file(file.as_str());
        }
        self.endpoint.close()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.close();
    }
}

fn backlog_of(argument: Option<&Data>) -> Result<f64> {
    given(argument).map_or(Ok(DEFAULT_BACKLOG), Value::to_num)
}

#[library::functions]
pub mod functions {
    use super::*;

    /// A server at a host and a port. By default they are `127.0.0.1` and any free port.
    #[holds_resource]
    pub fn listen_tcp(
        host: Option<&Data>,
        port: Option<&Data>,
        backlog: Option<&Data>,
    ) -> Result<TCPServer> {
        let backlog = backlog_of(backlog)?;
        let listen = |address: SocketAddr| Ok(Server::listen(&address.into(), backlog, None));
        let server = Place::new(host, port)?.first("listen_tcp", listen)?;
        Ok(TCPServer::class().wrap_opaque(server).cast())
    }

    /// A server at a socket file, which is removed when the server is closed or released.
    #[holds_resource]
    pub fn listen_unix(path: &Str, backlog: Option<&Data>) -> Result<UnixServer> {
        let address = file_address("listen_unix", path)?;
        let failure = || failed(format!("listen_unix {path}"));
        if is_abandoned(&address, path) {
            std::fs::remove_file(path.as_str()).map_err(failure())?;
        }
        let server = Server::listen(&address, backlog_of(backlog)?, Some(path.clone()));
        Ok(UnixServer::class().wrap_opaque(server.map_err(failure())?).cast())
    }
}

/// Whether a socket's file was left by a server that has gone. No other kind of file is replaced.
fn is_abandoned(address: &SockAddr, path: &Str) -> bool {
    let knock =
        |socket: Socket| socket.set_nonblocking(true).and_then(|()| socket.connect(address));
    std::fs::symlink_metadata(path.as_str()).is_ok_and(|file| is_socket(&file))
        && Socket::new(Domain::UNIX, Type::STREAM, None)
            .and_then(knock)
            .is_err_and(|error| error.kind() == ErrorKind::ConnectionRefused)
}

#[cfg(unix)]
fn is_socket(file: &std::fs::Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_socket(&file.file_type())
}

#[cfg(not(unix))]
fn is_socket(_: &std::fs::Metadata) -> bool {
    false
}

fn server(this: &Value) -> Result<&Server> {
    this.expect_native("server")
}

/// A socket that waits for TCP connections.
#[library::class(parts(ACCEPTING))]
impl TCPServer {
    /// The address that it listens at, or null if it is closed.
    pub fn host(&self) -> Result<Option<Str>> {
        Ok(server(self)?.endpoint.host(Socket::local_addr))
    }

    /// The port that it listens at, or null if it is closed.
    pub fn port(&self) -> Result<Option<f64>> {
        Ok(server(self)?.endpoint.port(Socket::local_addr))
    }
}

/// A socket file that waits for connections.
#[library::class(parts(ACCEPTING))]
impl UnixServer {
    /// The name of its file.
    pub fn path(&self) -> Result<Option<Str>> {
        Ok(server(self)?.file.clone())
    }
}

macro_rules! servers {
    ($($class:ident accepts $connection:ident;)*) => {$(
        #[library::methods(ACCEPTING)]
        impl $class {
            /// Waits for a connection, which gives only bytes if it is `raw`. It gives null if the
            /// server is closed.
            #[holds_resource]
            pub fn accept(&self, raw: Option<bool>) -> Result<Option<$connection>> {
                let stream = server(self)?.accept(raw.unwrap_or(false))?;
                Ok(stream.map(|stream| $connection::class().wrap_opaque(stream).cast()))
            }

            /// Stops listening, and gives 1 if it was open and otherwise 0.
            pub fn close(&self) -> Result<f64> {
                Ok(server(self)?.close())
            }
        }
    )*};
}

servers! {
    TCPServer accepts TCPSocket;
    UnixServer accepts UnixSocket;
}
