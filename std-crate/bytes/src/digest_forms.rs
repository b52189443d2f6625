//! The three forms in which every digest is offered: raw, hexadecimal and Base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use zuzu_runtime::prelude::*;

/// Declares `mod functions`, with each digest under its three names.
macro_rules! digests {
    ($($what:literal: $raw:ident $hex:ident $b64:ident $parameters:tt = $digest:expr;)*) => {
        #[library::functions]
        pub mod functions {
            use super::*;
            $(
                #[doc = concat!("The ", $what, " of a BinaryString, as bytes.")]
                pub fn $raw $parameters -> Result<BytesRef> {
                    Ok(BytesRef::new(&$digest[..]))
                }

                #[doc = concat!("The ", $what, " of a BinaryString, in lower-case hexadecimal.")]
                pub fn $hex $parameters -> Result<Str> {
                    Ok(crate::digest_forms::hex(&$digest))
                }

                #[doc = concat!("The ", $what, " of a BinaryString, in Base64 without padding.")]
                pub fn $b64 $parameters -> Result<Str> {
                    Ok(crate::digest_forms::b64(&$digest))
                }
            )*
        }
    };
}

pub fn hex(digest: &[u8]) -> Str {
    let digits = digest.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect::<String>().into()
}

pub fn b64(digest: &[u8]) -> Str {
    STANDARD_NO_PAD.encode(digest).into()
}
