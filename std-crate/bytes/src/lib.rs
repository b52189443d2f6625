//! Base64, character encodings and digests.

#![forbid(unsafe_code)]

#[cfg(any(feature = "crc32", feature = "md5", feature = "sha"))]
#[macro_use]
mod digest_forms;

#[cfg(feature = "base64")]
pub mod base64;
#[cfg(feature = "crc32")]
pub mod crc32;
#[cfg(feature = "encode")]
pub mod encode;
#[cfg(feature = "md5")]
pub mod md5;
#[cfg(feature = "sha")]
pub mod sha;

zuzu_sources::hand_over!("std-crate/bytes");
