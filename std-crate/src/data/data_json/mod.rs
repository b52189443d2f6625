//! `std/data/json`

mod decode;
mod encode;
mod literals;
mod refusal;

use super::codec::class::TextFormat;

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
