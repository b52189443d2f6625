//! `std/data/cbor`

mod decode;
mod encode;

use zuzu_std_codec::class::Options as Flags;
use zuzu_std_codec::file::{File, Target};
use zuzu_std_core::arguments::configured;
use zuzu_std_core::prelude::*;

module! {
    /// Reading and writing CBOR.
    classes: CBOR, TaggedValue;
}

/// The RFC gives this tag to text and tag 1 to seconds, but ZuzuScript puts its seconds here.
const TIME_TAG: u64 = 0;
const SET_TAG: u64 = 258;

/// The slots of a TaggedValue's fields.
const TAG: usize = 0;
const VALUE: usize = 1;

/// A `value` with a `tag` that says what it means.
#[library::class(setup = tagged_fields)]
impl TaggedValue {
    /// Makes one of a `tag` and a `value`, by name or in a Dict.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        #[options(&[])] options: Options,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        configured(class, &options, named)
    }
}

fn tagged_fields(class: ClassBuilder) -> ClassBuilder {
    class.field(Field::new("tag").typed(Type::Number)).field(Field::new("value"))
}

// What it encodes is not `Data`, as the `epoch` of a `Time` in it may be a script's own.
/// A codec for CBOR. `pairlists` reads its maps as PairLists.
#[library::class(setup = codec_fields)]
impl CBOR {
    /// Makes a codec, with options by name or in a Dict.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        #[options(&[])] options: Options,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        configured(class, &options, named)
    }

    /// The bytes that stand for a value.
    pub fn encode(&self, value: &Value) -> Result<BytesRef> {
        encode::encode(value).map(BytesRef::new)
    }

    /// The value that some bytes stand for.
    pub fn decode(&self, bytes: &[u8]) -> Result<Value> {
        decode::decode(bytes, Flags::of(self)?)
    }

    /// The same as `encode`.
    pub fn encode_binarystring(&self, value: &Value) -> Result<Value> {
        self.call(name!("encode"), &[value])
    }

    /// The same as `decode`.
    pub fn decode_binarystring(&self, bytes: &Data) -> Result<Value> {
        self.call(name!("decode"), &[bytes])
    }

    /// Reads a file, and decodes it.
    pub fn load(&self, path: File) -> Result<Value> {
        let bytes = Value::bytes(path.read()?);
        self.call(name!("decode"), &[&bytes]).map_err(|thrown| path.blame(thrown))
    }

    /// Replaces a file with the bytes of a value, and gives back the Path.
    pub fn dump(&self, path: Target, value: &Value) -> Result<Value> {
        let encoded = self.call(name!("encode"), &[value])?;
        path.file.write(Parameter::take(&encoded, "CBOR.dump")?)?;
        Ok(path.given.clone())
    }
}

fn codec_fields(class: ClassBuilder) -> ClassBuilder {
    class.field(Field::new("pairlists").initially(false))
}
