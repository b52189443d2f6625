//! CBOR to values. Nothing is allocated on the word of a length, only for bytes that are there.

use minicbor::data::Type as Item;
use minicbor::decode::{Decoder, Error};
use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::nesting::Depth;
use zuzu_std_codec::{malformed, shape};
use zuzu_std_core::{half_float, integer};
use zuzu_std_time::exports::Time;

use super::{SET_TAG, TAG, TIME_TAG, TaggedValue, VALUE};

pub fn decode(bytes: &[u8], options: Options) -> Result<Value> {
    let mut reader = Reader { cbor: Decoder::new(bytes), pairlists: options.pairlists };
    let value = reader.value(Depth::default())?;
    if reader.cbor.position() < bytes.len() {
        return Err(Thrown::new("Trailing bytes after CBOR value"));
    }
    Ok(value)
}

struct Reader<'a> {
    cbor: Decoder<'a>,
    pairlists: bool,
}

impl<'a> Reader<'a> {
    fn read<T>(&mut self, part: impl FnOnce(&mut Decoder<'a>) -> Result<T, Error>) -> Result<T> {
        part(&mut self.cbor).map_err(|error| match error.is_end_of_input() {
            true => malformed("the CBOR data ends in the middle of a value"),
            false => malformed(error),
        })
    }

    fn value(&mut self, depth: Depth) -> Result<Value> {
        let deeper = || depth.deeper().map_err(malformed);
        match self.read(|cbor| cbor.datatype())? {
            Item::Array | Item::ArrayIndef => {
                let (len, depth) = (self.read(Decoder::array)?, deeper()?);
                self.repeat(len, |reader| reader.value(depth)).map(Array::of)
            }
            Item::Map | Item::MapIndef => self.map(deeper()?),
            Item::Tag => tagged(self.read(Decoder::tag)?.as_u64(), self.value(deeper()?)?),
            item => self.read(|cbor| scalar(cbor, item)),
        }
    }

    /// Reads `len` parts, or as many as come before a break.
    fn repeat<T>(
        &mut self,
        len: Option<u64>,
        part: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut parts = Vec::new();
        while len != Some(parts.len() as u64) {
            if len.is_none() && self.read(|cbor| cbor.datatype())? == Item::Break {
                self.cbor.set_position(self.cbor.position() + 1);
                break;
            }
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn map(&mut self, depth: Depth) -> Result<Value> {
        let len = self.read(Decoder::map)?;
        let pairs = self.repeat(len, |reader| {
            let is_text =
                matches!(reader.read(|cbor| cbor.datatype())?, Item::String | Item::StringIndef);
            Ok((key_name(&reader.value(depth)?)?, is_text, reader.value(depth)?))
        })?;
        if self.pairlists {
            return Ok(pairs
                .into_iter()
                .map(|(key, _, value)| (key, value))
                .collect::<PairList>()
                .into());
        }
        // A repeated key is how a PairList is written, and its first value holds. But `1` and `"1"`
        // are two keys.
        let (dict, has_other_keys) =
            (Dict::default(), pairs.iter().any(|(_, is_text, _)| !is_text));
        for (key, _, value) in pairs {
            if !dict.contains(&key) {
                dict.insert(key, value);
            } else if has_other_keys {
                return Err(malformed(format!(
                    "two keys of a map become {key:?}; use pairlists: true"
                )));
            }
        }
        Ok(dict.into())
    }
}

fn key_name(key: &Value) -> Result<Str> {
    shape::text(key)?.map_err(|what| malformed(format!("a key cannot be {what}")))
}

fn tagged(tag: u64, value: Value) -> Result<Value> {
    match (tag, value.kind()) {
        (TIME_TAG, Kind::Num(_)) => Time::CLASS.invoke(&[&value]),
        (SET_TAG, Kind::Array(items)) => Ok(Set::of(items.iter())),
        _ if integer::is_long(tag.into()) => Err(malformed(format!("the tag {tag} is too large"))),
        _ => TaggedValue::CLASS.value().instantiate([(TAG, (tag as f64).into()), (VALUE, value)]),
    }
}

fn scalar(cbor: &mut Decoder, item: Item) -> Result<Value, Error> {
    Ok(match item {
        Item::Null | Item::Undefined => cbor.skip()?.into(),
        Item::Bool => cbor.bool()?.into(),
        Item::F16 => {
            let number = half_float::read(&cbor.input()[cbor.position()..]);
            cbor.skip()?;
            number.ok_or_else(Error::end_of_input)?.into()
        }
        Item::F32 | Item::F64 => cbor.f64()?.into(),
        Item::Bytes | Item::BytesIndef => {
            Value::bytes(cbor.bytes_iter()?.collect::<Result<Vec<_>, _>>()?.concat())
        }
        Item::String | Item::StringIndef => cbor.str_iter()?.collect::<Result<String, _>>()?.into(),
        Item::Simple | Item::Break | Item::Unknown(_) => {
            return Err(Error::message(format!("unexpected {item}")).at(cbor.position()));
        }
        _ => integer::value(cbor.int()?.into()),
    })
}
