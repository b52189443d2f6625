//! `std/data/ini`

mod decode;
mod encode;
mod value;

use zuzu_std_codec::class::TextFormat;
use zuzu_std_core::exports;

exports! {
    INI = lazy(class),
}

static FORMAT: TextFormat =
    TextFormat { name: "INI", flags: &[], encode: encode::encode, decode: decode::decode };

fn class() -> zuzu_runtime::Value {
    FORMAT.class()
}
