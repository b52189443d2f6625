//! `std/data/yaml`

mod decode;
mod encode;
mod scalar;

use zuzu_std_codec::class::TextFormat;
use zuzu_std_core::exports;

exports! {
    YAML = lazy(class),
}

static FORMAT: TextFormat =
    TextFormat { name: "YAML", flags: &[], encode: encode::encode, decode: decode::decode };

fn class() -> zuzu_runtime::Value {
    FORMAT.class()
}
