//! `std/string/base64`

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::general_purpose::{self, GeneralPurpose};
use base64::engine::{DecodePaddingMode, GeneralPurposeConfig};
use zuzu_std_core::prelude::*;

module! {
    /// Bytes as Base64 text.
    functions: functions;
}

const DECODER: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

#[library::functions]
pub mod functions {
    use super::*;

    /// The bytes in Base64, with padding and on one line.
    pub fn encode(bytes: &[u8]) -> Result<Str> {
        Ok(general_purpose::STANDARD.encode(bytes).into())
    }

    /// The bytes in the Base64 of URLs, which has `-` and `_`, and no padding.
    pub fn encode_urlsafe(bytes: &[u8]) -> Result<Str> {
        Ok(general_purpose::URL_SAFE_NO_PAD.encode(bytes).into())
    }

    /// The bytes that padded Base64 stands for. White space is ignored.
    pub fn decode(text: &str) -> Result<BytesRef> {
        let symbols = symbols(text);
        if !symbols.len().is_multiple_of(4) {
            return Err(Thrown::new("invalid base64 length"));
        }
        decode_symbols(&symbols)
    }

    /// The bytes that Base64 stands for, in either alphabet, with or without padding.
    pub fn decode_urlsafe(text: &str) -> Result<BytesRef> {
        let mut symbols = symbols(text);
        for symbol in &mut symbols {
            match symbol {
                b'-' => *symbol = b'+',
                b'_' => *symbol = b'/',
                _ => {}
            }
        }
        decode_symbols(&symbols)
    }
}

/// Padding may also come in the middle, where encoded texts have been joined.
fn decode_symbols(symbols: &[u8]) -> Result<BytesRef> {
    let mut bytes = Vec::new();
    for text in symbols.chunk_by(|&a, &b| a != b'=' || b == b'=') {
        DECODER.decode_vec(text, &mut bytes).map_err(|error| match error {
            base64::DecodeError::InvalidLength(_) => Thrown::new("invalid base64 length"),
            _ => Thrown::new("invalid base64 character"),
        })?;
    }
    Ok(BytesRef::new(bytes))
}

/// The text to decode, without the white space that breaks it into lines.
fn symbols(text: &str) -> Vec<u8> {
    text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect()
}
