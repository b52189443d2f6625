//! `std/data/json`

#![forbid(unsafe_code)]

mod decode;
mod encode;
mod literals;
mod refusal;

use zuzu_std_codec::class::TextFormat;
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/json");

exports! {
    JSON = lazy(class),
}

static FORMAT: TextFormat = TextFormat {
    name: "JSON",
    flags: &["pairlists"],
    encode: encode::encode,
    decode: decode::decode,
};

fn class() -> zuzu_runtime::Value {
    FORMAT.class()
}
