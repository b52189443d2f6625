//! Combining and timing asynchronous tasks.

#[cfg(feature = "task")]
pub mod task;
