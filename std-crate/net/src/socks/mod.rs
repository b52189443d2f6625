//! `std/io/socks`: TCP, UDP and Unix sockets. A task that waits for one lets the others run.

mod datagrams;
mod endpoint;
mod servers;
mod streams;

use datagrams::{bind_udp, connect_udp};
use servers::{listen_tcp, listen_unix};
use streams::{connect_tcp, connect_unix};
use zuzu_std_core::exports;

exports! {
    listen_tcp = function(listen_tcp),
    connect_tcp = function(connect_tcp),
    bind_udp = function(bind_udp),
    connect_udp = function(connect_udp),
    listen_unix = function(listen_unix),
    connect_unix = function(connect_unix),
}
