//! Data formats and digests.

#[cfg(feature = "data-codec")]
#[allow(dead_code, reason = "no one format uses all that the formats share")]
mod codec;

#[cfg(feature = "data-json")]
pub mod data_json;
#[cfg(feature = "data-xml")]
pub mod data_xml;
#[cfg(feature = "data-xml-escape")]
pub mod data_xml_escape;
