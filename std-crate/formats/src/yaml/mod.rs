//! `std/data/yaml`

mod decode;
mod encode;
mod scalar;

use zuzu_std_codec::class::text_fields;
use zuzu_std_codec::text_format;
use zuzu_std_core::prelude::*;

module! {
    /// Reading and writing YAML.
    classes: YAML;
}

text_format! {
    /// A codec for one YAML document, which it writes in block style.
    YAML {
        setup: text_fields,
        encode(&Data): encode::encode,
        decode -> Value: decode::decode,
    }
}
