//! Data formats, digests and cryptography.

#[cfg(feature = "data-codec")]
#[allow(dead_code, reason = "no one format uses all that the formats share")]
mod codec;
#[cfg(feature = "digest-forms")]
#[macro_use]
mod digest_forms;
#[cfg(any(feature = "data-cbor", feature = "marshal"))]
pub mod half_float;
#[cfg(any(feature = "data-codec", feature = "db"))]
pub(crate) mod integer;

#[cfg(feature = "archive")]
pub mod archive;
#[cfg(feature = "config")]
pub mod config;
#[cfg(feature = "data-cbor")]
pub mod data_cbor;
#[cfg(feature = "data-csv")]
pub mod data_csv;
#[cfg(feature = "data-ini")]
pub mod data_ini;
#[cfg(feature = "data-json")]
pub mod data_json;
#[cfg(feature = "data-toml")]
pub mod data_toml;
#[cfg(feature = "data-xml")]
pub mod data_xml;
#[cfg(feature = "data-xml-escape")]
pub mod data_xml_escape;
#[cfg(feature = "data-yaml")]
pub mod data_yaml;
#[cfg(feature = "digest-crc32")]
pub mod digest_crc32;
#[cfg(feature = "digest-md5")]
pub mod digest_md5;
#[cfg(feature = "digest-sha")]
pub mod digest_sha;
#[cfg(feature = "secure")]
pub mod secure;
