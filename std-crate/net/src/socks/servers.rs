//! `TCPServer` and `UnixServer`.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;

use rustix::event::PollFlags;
use socket2::{Domain, SockAddr, Socket, Type};
use zuzu_runtime::function::Definition;
use zuzu_runtime::prelude::*;

use super::endpoint::{Endpoint, Place, failed, file_address, given, with_address};
use super::streams::{Stream, TCP_SOCKET, UNIX_SOCKET};

const DEFAULT_BACKLOG: f64 = 128.0;

static TCP_SERVER: Definition = Definition::lazy(|| {
    let own = |this: &Value| Ok(server(this)?.endpoint.ask(Socket::local_addr));
    with_address(server_class("TCPServer", &TCP_SOCKET), "", own).build()
});
static UNIX_SERVER: Definition = Definition::lazy(|| {
    let path = |this: &Value, args: Args| {
        args.exactly().and_then(|[]| Ok(server(this)?.file.clone().into()))
    };
    server_class("UnixServer", &UNIX_SOCKET).method("path", path).build()
});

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

    fn close(&self) -> Value {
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

fn backlog(argument: Option<&Value>) -> Result<f64> {
    given(argument).map_or(Ok(DEFAULT_BACKLOG), Value::to_num)
}

pub fn listen_tcp(args: Args) -> Result<Value> {
    let ([], [host, port, waiting]) = args.with_optional()?;
    let backlog = backlog(waiting)?;
    let listen = |address: SocketAddr| Ok(Server::listen(&address.into(), backlog, None));
    Ok(TCP_SERVER.class().wrap_opaque(Place::new(host, port)?.first("listen_tcp", listen)?))
}

pub fn listen_unix(args: Args) -> Result<Value> {
    let ([path], [waiting]) = args.with_optional()?;
    let path = path.render()?;
    let address = file_address("listen_unix", &path)?;
    if is_abandoned(&address, &path) {
        std::fs::remove_file(path.as_str()).map_err(failed(format!("listen_unix {path}")))?;
    }
    let server = Server::listen(&address, backlog(waiting)?, Some(path.clone()));
    Ok(UNIX_SERVER.class().wrap_opaque(server.map_err(failed(format!("listen_unix {path}")))?))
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

fn server_class(name: &str, connection: &'static Definition) -> ClassBuilder {
    ClassBuilder::new(name)
        .method("accept", move |this, args| {
            let ([], [raw]) = args.with_optional()?;
            let is_raw = raw.map_or(Ok(false), Value::is_true)?;
            let accept = |socket: &Socket| Stream::new(socket.accept()?.0, is_raw);
            let stream =
                server(this)?.endpoint.when(PollFlags::IN, accept)?.map_err(failed("accept"))?;
            Ok(stream.map(|stream| connection.class().wrap_opaque(stream)).into())
        })
        .method("close", |this, args| {
            let [] = args.exactly()?;
            Ok(server(this)?.close())
        })
}
