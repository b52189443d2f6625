//! Combining and timing asynchronous tasks.

#[cfg(feature = "task")]
pub mod task;
#[cfg(feature = "worker")]
pub mod worker;
