//! `std/string/base64`

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::general_purpose::{self, GeneralPurpose};
use base64::engine::{DecodePaddingMode, GeneralPurposeConfig};
use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    decode = function(decode),
    decode_urlsafe = function(decode_urlsafe),
    encode = function(encode),
    encode_urlsafe = function(encode_urlsafe),
}

const DECODER: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

fn encode(args: Args) -> Result<Value> {
    Ok(general_purpose::STANDARD.encode(bytes(args)?).into())
}

fn encode_urlsafe(args: Args) -> Result<Value> {
    Ok(general_purpose::URL_SAFE_NO_PAD.encode(bytes(args)?).into())
}

fn decode(args: Args) -> Result<Value> {
    let symbols = symbols(args)?;
    if !symbols.len().is_multiple_of(4) {
        return Err(Thrown::new("invalid base64 length"));
    }
    decode_symbols(&symbols)
}

/// Takes either alphabet, with or without padding.
fn decode_urlsafe(args: Args) -> Result<Value> {
    let mut symbols = symbols(args)?;
    for symbol in &mut symbols {
        match symbol {
            b'-' => *symbol = b'+',
            b'_' => *symbol = b'/',
            _ => {}
        }
    }
    decode_symbols(&symbols)
}

/// Padding may also come in the middle, where encoded texts have been joined.
fn decode_symbols(symbols: &[u8]) -> Result<Value> {
    let mut bytes = Vec::new();
    for text in symbols.chunk_by(|&a, &b| a != b'=' || b == b'=') {
        DECODER.decode_vec(text, &mut bytes).map_err(|error| match error {
            base64::DecodeError::InvalidLength(_) => Thrown::new("invalid base64 length"),
            _ => Thrown::new("invalid base64 character"),
        })?;
    }
    Ok(Value::bytes(bytes))
}

fn bytes<'a>(args: Args<'a>) -> Result<&'a [u8]> {
    let [value] = args.exactly()?;
    value.as_bytes().ok_or_else(|| {
        Thrown::type_error(format!("encode expects BinaryString, got {}", value.type_name()))
    })
}

/// The text to decode, without the white space that breaks it into lines.
fn symbols(args: Args) -> Result<Vec<u8>> {
    let [value] = args.exactly()?;
    let text = value.as_str().ok_or_else(|| {
        Thrown::type_error(format!("decode expects String, got {}", value.type_name()))
    })?;
    Ok(text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect())
}
