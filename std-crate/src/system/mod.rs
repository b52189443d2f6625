//! Files, processes, databases and the network.

#[cfg(feature = "db")]
pub mod db;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "net-http")]
pub mod net_http;
#[cfg(feature = "net-url")]
pub mod net_url;
#[cfg(feature = "proc")]
pub mod proc;

#[cfg(any(feature = "db", feature = "io", feature = "net-url", feature = "proc"))]
mod arguments;
pub(crate) mod environment;
#[cfg(feature = "net-url")]
mod url_template;
