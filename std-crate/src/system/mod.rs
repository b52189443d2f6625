//! Files, processes, the terminal, C libraries, databases and the network.

#[cfg(feature = "clib")]
pub mod clib;
#[cfg(feature = "db")]
pub mod db;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "io-socks")]
pub mod io_socks;
#[cfg(feature = "net-dns")]
pub mod net_dns;
#[cfg(feature = "net-http")]
pub mod net_http;
#[cfg(feature = "net-smtp")]
pub mod net_smtp;
#[cfg(feature = "net-url")]
pub mod net_url;
#[cfg(feature = "proc")]
pub mod proc;
#[cfg(feature = "server")]
pub mod server;
#[cfg(feature = "tui")]
pub mod tui;

pub(crate) mod arguments;
pub(crate) mod environment;
#[cfg(any(feature = "net-smtp", feature = "secure", feature = "trust"))]
pub(crate) mod issuers;
#[cfg(feature = "tls")]
pub(crate) mod tls;
#[cfg(feature = "trust")]
mod trust;
#[cfg(feature = "net-url")]
mod url_template;
