//! DNS, mail and sockets.

#![forbid(unsafe_code)]

#[cfg(feature = "dns")]
pub mod dns;
#[cfg(feature = "smtp")]
pub mod smtp;
#[cfg(feature = "socks")]
pub mod socks;

zuzu_sources::hand_over!("std-crate/net");
