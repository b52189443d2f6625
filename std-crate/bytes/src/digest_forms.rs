//! The three forms in which every digest is offered: raw, hexadecimal and Base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use zuzu_runtime::prelude::*;

/// Exports each `fn(name, Args) -> Result<Vec<u8>>` under its three names.
macro_rules! digests {
    ($($raw:ident $hex:ident $b64:ident = $digest:expr,)*) => {
        zuzu_std_core::exports! { $($raw = function($raw), $hex = function($hex), $b64 = function($b64),)* }
        $(
            digests!(@form $raw, raw, $digest);
            digests!(@form $hex, hex, $digest);
            digests!(@form $b64, b64, $digest);
        )*
    };
    (@form $name:ident, $form:ident, $digest:expr) => {
        fn $name(args: Args) -> Result<Value> {
            $digest(stringify!($name), args).map(|digest| super::digest_forms::$form(&digest))
        }
    };
}

pub fn raw(digest: &[u8]) -> Value {
    Value::bytes(digest)
}

pub fn hex(digest: &[u8]) -> Value {
    let digits = digest.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect::<String>().into()
}

pub fn b64(digest: &[u8]) -> Value {
    STANDARD_NO_PAD.encode(digest).into()
}

/// The data to digest, which is the first argument, or the key, which is the second.
pub fn input<'a>(function: &str, args: Args<'a>, index: usize) -> Result<&'a [u8]> {
    args.positional().get(index).and_then(|value| value.as_bytes()).ok_or_else(|| {
        let role = if index == 0 { "" } else { " key" };
        let found = args.get(index).type_name();
        Thrown::type_error(format!("{function} expects BinaryString{role}, got {found}"))
    })
}
