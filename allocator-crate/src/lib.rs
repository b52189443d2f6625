//! Makes mimalloc the allocator of the executable that names this crate.
//!
//! Every allocation passes through code that is compiled where the allocator is declared. The
//! command's own crate is not optimised, so it is declared here.

zuzu_runtime_core::use_mimalloc!();
