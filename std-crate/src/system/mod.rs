//! Files, processes, databases and the network.

#[cfg(feature = "io")]
pub mod io;

#[cfg(feature = "io")]
mod arguments;
