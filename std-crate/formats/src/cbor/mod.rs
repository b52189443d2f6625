//! `std/data/cbor`

mod decode;
mod encode;

use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::{Options, with_options};
use zuzu_std_codec::file::File;
use zuzu_std_core::exports;

exports! {
    CBOR = lazy(codec),
    TaggedValue = lazy(tagged_value),
}

/// The RFC gives this tag to text and tag 1 to seconds, but ZuzuScript puts its seconds here.
const TIME_TAG: u64 = 0;
const SET_TAG: u64 = 258;

/// The slots of a TaggedValue's fields.
const TAG: usize = 0;
const VALUE: usize = 1;

fn tagged_value() -> Value {
    let tag = Field::new("tag").typed(Type::Number);
    with_options("TaggedValue").field(tag).field(Field::new("value")).build()
}

fn codec() -> Value {
    with_options("CBOR")
        .field(Field::new("pairlists").initially(false))
        .method("encode", |_, args| {
            let [value] = args.exactly()?;
            encode::encode(value).map(Value::bytes)
        })
        .method("decode", |this, args| {
            let [raw] = args.exactly()?;
            decode::decode(zuzu_std_codec::expect_bytes(raw, "CBOR.decode")?, Options::of(this)?)
        })
        .method("encode_binarystring", |this, args| this.send(name!("encode"), args))
        .method("decode_binarystring", |this, args| this.send(name!("decode"), args))
        .method("load", |this, args| {
            let [path] = args.exactly()?;
            let file = File::named(path, "CBOR.load")?;
            let bytes = Value::bytes(file.read()?);
            this.call(name!("decode"), &[&bytes]).map_err(|thrown| file.blame(thrown))
        })
        .method("dump", |this, args| {
            let [path, value] = args.exactly()?;
            let file = File::named(path, "CBOR.dump")?;
            let encoded = this.call(name!("encode"), &[value])?;
            file.write(zuzu_std_codec::expect_bytes(&encoded, "CBOR.dump")?)?;
            Ok(path.clone())
        })
        .build()
}
