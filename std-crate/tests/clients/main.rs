//! The network clients, against servers that these tests start on the loopback address.

#![cfg(all(feature = "net-http", feature = "net-smtp", feature = "proc", feature = "secure"))]

mod bodies;
mod certificates;
mod cookies;
mod http;
mod pki;
mod redirects;
mod script;
mod server;
mod smtp;
