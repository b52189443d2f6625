//! `std/io/socks`: TCP, UDP and Unix sockets. A task that waits for one lets the others run.

mod datagrams;
mod endpoint;
mod servers;
mod streams;

use zuzu_std_core::prelude::*;

module! {
    /// TCP, UDP and Unix sockets. A task that waits for one lets the others run.
    functions: servers::functions, streams::functions, datagrams::functions;
    hidden: servers::TCPServer, servers::UnixServer, streams::TCPSocket, streams::UnixSocket,
        datagrams::UDPSocket;
}
