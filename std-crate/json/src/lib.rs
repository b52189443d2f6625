//! `std/data/json`

#![forbid(unsafe_code)]

mod decode;
mod encode;
mod literals;
mod refusal;

use zuzu_std_codec::class::text_fields;
use zuzu_std_codec::text_format;
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/json");

module! {
    /// Reading and writing JSON.
    classes: JSON;
}

text_format! {
    /// A codec for JSON. `pretty` indents it, `canonical` sorts its keys, and `pairlists` reads its
    /// objects as PairLists.
    JSON {
        setup: setup,
        encode(&Data): encode::encode,
        decode -> Value: decode::decode,
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    text_fields(class).field(Field::new("pairlists").initially(false))
}
