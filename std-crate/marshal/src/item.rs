//! The part of CBOR that blobs use.

use minicbor::data::{Tag, Type};
use minicbor::decode::{Decoder, Error};
use minicbor::encode::{self, Encode, Encoder, Write};

/// The format's own structure is about half as deep.
const MAX_DEPTH: usize = 16;

/// Whole numbers up to this are written as integers.
const MAX_INTEGER: f64 = ((1_u64 << 53) - 1) as f64;

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    List(Vec<Item>),
    /// Its entries are not kept: version 1 has no options.
    Map,
    Tagged(u64, Box<Item>),
}

impl Item {
    pub fn list(items: impl IntoIterator<Item = Item>) -> Item {
        Item::List(items.into_iter().collect())
    }

    pub fn count(count: usize) -> Item {
        Item::Number(count as f64)
    }

    pub fn read(bytes: &[u8]) -> Result<Item, String> {
        let mut cbor = Decoder::new(bytes);
        let item = read(&mut cbor, 0).map_err(|error| format!("Invalid CBOR: {error}"))?;
        if cbor.position() < bytes.len() {
            return Err("Invalid CBOR: trailing bytes after item".into());
        }
        Ok(item)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        minicbor::to_vec(self).expect("writing to a vector cannot fail")
    }
}

/// Nothing is allocated on the word of a length, only for items that are there.
fn read(cbor: &mut Decoder, depth: usize) -> Result<Item, Error> {
    let of_known_length = |len: Option<u64>| len.ok_or(Error::message("a length is left open"));
    Ok(match cbor.datatype()? {
        _ if depth == MAX_DEPTH => return Err(Error::message("items nest too deeply")),
        Type::Null => cbor.null().map(|()| Item::Null)?,
        Type::Bool => Item::Bool(cbor.bool()?),
        Type::F32 | Type::F64 => Item::Number(cbor.f64()?),
        Type::F16 => {
            let number = zuzu_std_core::half_float::read(&cbor.input()[cbor.position()..]);
            cbor.skip()?;
            Item::Number(number.ok_or_else(Error::end_of_input)?)
        }
        Type::String => Item::Text(cbor.str()?.into()),
        Type::Bytes => Item::Bytes(cbor.bytes()?.into()),
        Type::Tag => Item::Tagged(cbor.tag()?.as_u64(), read(cbor, depth + 1)?.into()),
        Type::Array => {
            let len = of_known_length(cbor.array()?)?;
            Item::List((0..len).map(|_| read(cbor, depth + 1)).collect::<Result<_, _>>()?)
        }
        Type::Map => {
            let len = of_known_length(cbor.map()?)?.saturating_mul(2);
            (0..len).try_for_each(|_| read(cbor, depth + 1).map(drop)).map(|()| Item::Map)?
        }
        _ => Item::Number(i128::from(cbor.int()?) as f64),
    })
}

impl Encode<()> for Item {
    fn encode<W: Write>(
        &self,
        cbor: &mut Encoder<W>,
        (): &mut (),
    ) -> Result<(), encode::Error<W::Error>> {
        match self {
            Item::Null => cbor.null(),
            Item::Bool(truth) => cbor.bool(*truth),
            Item::Number(number) => {
                let is_integer = (*number as i64 as f64).to_bits() == number.to_bits();
                if is_integer && number.abs() <= MAX_INTEGER {
                    cbor.i64(*number as i64)
                } else {
                    cbor.f64(*number)
                }
            }
            Item::Text(text) => cbor.str(text),
            Item::Bytes(bytes) => cbor.bytes(bytes),
            Item::List(items) => cbor.encode(items),
            Item::Map => cbor.map(0),
            Item::Tagged(tag, item) => cbor.tag(Tag::new(*tag))?.encode(item),
        }?
        .ok()
    }
}
