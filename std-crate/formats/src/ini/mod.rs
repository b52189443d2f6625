//! `std/data/ini`

mod decode;
mod encode;
mod value;

use zuzu_std_codec::class::{Map, text_fields};
use zuzu_std_codec::text_format;
use zuzu_std_core::prelude::*;

module! {
    /// Reading and writing INI.
    classes: INI;
}

text_format! {
    /// A codec for INI, whose documents are Dicts of sections. The first has the empty name.
    INI {
        setup: text_fields,
        encode(Map): encode::encode,
        decode -> DictRef<DictRef>: decode::decode,
    }
}
