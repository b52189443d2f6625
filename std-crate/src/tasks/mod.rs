//! Combining and timing asynchronous tasks.
